// The experiments of the papers on agents.
import type { Experiment } from '../experiment.js';
import { csaaAgainstBreakout } from './csaa-against-breakout.js';
import { dibtOrderings } from './dibt-orderings.js';
import { dracChecks } from './drac-checks.js';

export const AGENT_EXPERIMENTS: readonly Experiment[] = [dibtOrderings, dracChecks, csaaAgainstBreakout];
