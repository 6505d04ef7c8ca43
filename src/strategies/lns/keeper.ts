// Holds the part of a solution that is not freed, as assumptions. Tasks keep their order, not their times, so that
// room made in one place can shorten the whole.
import type { Encoder, Ordering } from '../../engines/propagation/encoder.js';
import { Premises } from '../../engines/propagation/lists.js';
import type { Searcher } from '../../engines/propagation/searcher.js';
import type { SparseSet } from '../../engines/sparse-set.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { inputsOf, kindOf } from '../../problem/problem.js';

export class Keeper {
  private readonly kept = new Premises();
  private readonly isStart: Uint8Array;
  private values: Float64Array = new Float64Array(0);
  /** The orders that the solution has. */
  private orders: Ordering[] = [];
  /** The views of the starts, forwards in time, and then their opposites, backwards. */
  private sweep: number[] = [];
  /** The starts of tasks on a resource whose users have no orders. */
  private readonly sharing = new Set<number>();

  constructor(
    private readonly encoder: Encoder,
    private readonly searcher: Searcher,
  ) {
    const { problem } = encoder;
    const { intervals, variableCount } = problem;
    this.isStart = new Uint8Array(variableCount);
    for (let at = 0; at < intervals.length; at += INTERVAL_PARTS) this.isStart[intervals[at]] = 1;
    const ordered = new Set(encoder.orderings.map(({ earlier }) => earlier));
    for (let node = variableCount; node < problem.nodeCount; node++) {
      const kind = kindOf(problem, node);
      if (kind !== 'cumulative' && kind !== 'noOverlap') continue;
      for (const input of inputsOf(problem, node))
        if (this.isStart[input] === 1 && (kind === 'cumulative' || !ordered.has(input))) this.sharing.add(input);
    }
  }

  /** This solution must be the target of the solver's branching. */
  centreOn(values: Float64Array): void {
    const gapOf = ({ earlier, later }: Ordering): number => values[later] - values[earlier];
    this.values = values;
    this.orders = this.encoder.orderings.filter(
      (ordering) => gapOf(ordering) > 0 && this.searcher.branching.targetOf(ordering.condition) === 1,
    );
    const forwards = [...values.keys()]
      .filter((variable) => this.isStart[variable] === 1)
      .sort((first, second) => values[first] - values[second])
      .map((start) => this.encoder.views[start]);
    this.sweep = forwards.concat(forwards.map((view) => view ^ 1).reverse());
    this.searcher.solver.trail.work += 10 * this.encoder.orderings.length + 50 * forwards.length;
  }

  keepAllBut(freed: SparseSet): void {
    const { kept, values, isStart } = this;
    const { views, solver } = this.encoder;
    kept.size = 0;
    values.forEach((value, variable) => {
      if (isStart[variable] === 1 || freed.has(variable)) return;
      kept.push(views[variable], value);
      kept.push(views[variable] ^ 1, 1 - value);
    });
    for (const { condition, earlier, later } of this.orders)
      if (!freed.has(earlier) && !freed.has(later)) kept.push(condition, 1);
    solver.trail.work += 10 * (values.length + this.orders.length);
    // Without orders to keep, a task may start earlier but no later.
    for (const start of this.sharing) if (!freed.has(start)) kept.push(views[start] ^ 1, 1 - values[start]);
    this.searcher.assumeJointly(kept, this.sweep);
  }
}
