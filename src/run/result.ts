// How a run ended.
import type { StoppedBy } from './clock.js';
import type { Solution } from './solution.js';

/** `'optimal'` and `'infeasible'` are proofs. */
export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

/** What a run counted. Strategies add counters of their own, such as `moves`. */
export interface Stats {
  readonly elapsedMs: number;
  /** The part of `elapsedMs` before the search began. */
  readonly compileMs: number;
  /** The work that `maxSteps` limits. */
  readonly steps: number;
  /** How many solutions were checked and passed on. */
  readonly solutions: number;
  readonly [counter: string]: number | undefined;
}

/** How a run ended. */
export interface Result {
  readonly status: Status;
  /** The best solution, if there is one. */
  readonly best: Solution | undefined;
  /** Without a `best`: the assignment that broke the fewest hard rules, if any was seen. */
  readonly closest: Solution | undefined;
  /** The optimum's `cost` is at least this. Absent if there is no solution, or the run ended before it compiled. */
  readonly bound: number | undefined;
  readonly stoppedBy: StoppedBy;
  readonly stats: Stats;
}
