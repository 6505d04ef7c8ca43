// The best that any search of a run has found or proven. The run checks a solution before anyone else sees it.
import { compareCosts } from '../problem/problem.js';

export interface Found {
  /** A value for each variable. It is never written to again. */
  readonly values: Float64Array;
  readonly costs: readonly number[];
  readonly strategy: string;
}

export class Incumbent {
  /** A new object with each improvement. */
  best: Found | undefined = undefined;
  /** While there is no `best`: the assignment that broke the fewest constraints. */
  closest: { readonly values: Float64Array; readonly broken: number; readonly strategy: string } | undefined =
    undefined;
  /** By level: no optimal solution costs less there. */
  readonly bounds: number[];

  constructor(bounds: readonly number[]) {
    this.bounds = [...bounds];
  }

  /** Whether the best has met the bound at every level. */
  get isOptimal(): boolean {
    return this.best !== undefined && this.best.costs.every((cost, level) => cost <= this.bounds[level]);
  }

  improves(costs: ArrayLike<number>): boolean {
    return this.best === undefined || compareCosts(costs, this.best.costs) < 0;
  }

  /** Copies a solution if it is better than the best, and says whether it was. Its costs must be exact. */
  offer(values: ArrayLike<number>, costs: ArrayLike<number>, strategy: string): boolean {
    if (!this.improves(costs)) return false;
    this.best = { values: new Float64Array(values), costs: Array.from(costs), strategy };
    this.closest = undefined;
    return true;
  }

  isCloser(broken: number): boolean {
    return this.best === undefined && broken < (this.closest?.broken ?? Infinity);
  }

  /** Copies a complete assignment that breaks `broken` constraints, if none so far broke as few. */
  offerClosest(values: ArrayLike<number>, broken: number, strategy: string): void {
    if (this.isCloser(broken)) this.closest = { values: new Float64Array(values), broken, strategy };
  }

  /** The bound must be proven: a wrong one would become a false "optimal". */
  raiseBound(level: number, bound: number): void {
    this.bounds[level] = Math.max(this.bounds[level], bound);
  }
}
