// What a built-in search is given, and what it gives back.
import type { Random } from '../engines/random.js';
import type { Venue } from '../messaging/venue.js';
import type { Problem } from '../problem/problem.js';
import type { Incumbent } from './incumbent.js';

/**
 * A search is a generator. It yields the steps that it has taken since it last did (nothing, while it sets up), at
 * least about once a millisecond, and never reads a clock: the run decides when to pause it and when to drop it.
 * A step is about the work of evaluating one simple move.
 *
 * It returns `'proof'` once it has shown that nothing is better than the incumbent, or that there is no solution.
 * Whatever it holds outside the heap it frees in a `finally` block.
 */
export type Search = Generator<number | void, 'proof' | void, void>;

export interface Budget {
  /** How much of the run's time or steps is spent, from 0 to 1; nothing if neither is limited. */
  progress(): number | undefined;
  /** A search sizes its last batch by this, so that `maxSteps` is met exactly where it can be. */
  stepsLeft(): number;
}

export interface SearchContext {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly random: Random;
  readonly budget: Budget;
  /** The warm start, by variable: a value in its domain, or NaN. */
  readonly hints: Float64Array;
  /** What earlier runs over this plan have learnt, under each strategy's own key. Empty for a run on its own. */
  readonly memory: Map<string, unknown>;
  /** In a worker: which of the run's workers it is, from 0, so that a portfolio can give each other members. */
  readonly seat?: { readonly index: number; readonly count: number };
  /** For an engine that `spreads`, when the run has workers: where its agents' hosts go. */
  readonly venue?: Venue;
  /** The name of the user's variable that a variable is, or is part of. */
  nameOf(variable: number): string;
  /** Adds to a counter of `result.stats`. */
  count(counter: string, amount: number): void;
}

/** How a worker makes the same engine: it calls the exported strategy of this name with these plain options. */
export interface Recipe {
  readonly name: string;
  readonly options?: unknown;
}

export interface Engine {
  readonly name: string;
  /** Whether it ends by itself, given time. */
  readonly isComplete: boolean;
  /** Needed if it has options, or another name than the function that makes it. */
  readonly recipe?: Recipe;
  /** Whether it stays with the caller and spreads agents over the workers. Otherwise each worker runs all of it. */
  readonly spreads?: boolean;
  search(context: SearchContext): Search;
}
