// A way of searching that suits some structure.
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import type { Search, SearchContext } from '../search.js';

/** What `solution.strategy` shows for every method. */
export const LOCAL_SEARCH = 'localSearch';

export interface Plan {
  search(context: SearchContext): Search;
  /** The part of the steps that it should get, from 0 to 1. Annealing, which suits any model, gets the rest. */
  readonly share: number;
}

/** Looks for its structure in a problem, and gives nothing, quickly, if that is not there. */
export type Method = (problem: Problem) => Steps<Plan | undefined>;
