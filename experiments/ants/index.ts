// The experiments on ant colonies.
import type { Experiment } from '../experiment.js';
import { changingColouring } from './changing.js';
import { density2016, density2018, evaporation2018 } from './sweeps.js';
import { ties2018, work2018 } from './work.js';

export const ANT_EXPERIMENTS: readonly Experiment[] = [
  density2016,
  density2018,
  work2018,
  ties2018,
  evaporation2018,
  changingColouring,
];
