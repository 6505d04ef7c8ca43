// Every society, for a host that is told by name which one to run.
import { breakoutSociety } from './breakout/breakout.js';
import { csaaSociety } from './csaa/hosts.js';
import { dibtSociety } from './dibt/dibt.js';
import { dracSociety } from './drac/drac.js';
import type { Society } from './society.js';

export const SOCIETIES: readonly Society<unknown, unknown>[] = [dibtSociety, breakoutSociety, dracSociety, csaaSociety];
