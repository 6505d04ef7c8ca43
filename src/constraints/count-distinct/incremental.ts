// Counts how often each value occurs: in a cell for each value over small variables, and else in a tracker.
import { flagShape, IDENTITY, type IncrementalForm, type Shape, type Tracker } from '../../engines/incremental/form.js';
import type { Network } from '../../engines/incremental/network.js';
import { hull } from '../../expressions/arithmetic.js';
import { inputsOf } from '../../problem/problem.js';

/** The most entries that one node's cells may need. */
const MOST_ENTRIES = 2 ** 17;
const WIDEST_ARRAY = 2 ** 16;

/** For each value that at least `sharers` inputs can take, a cell that counts those that do. */
export function addValueCounts(network: Network, node: number, shape: Shape, sharers: number): number[] | undefined {
  const inputs = [...inputsOf(network.problem, node)];
  const takers = new Map<number, number[]>();
  let entries = 0;
  for (const input of inputs) {
    const view = network.viewOf(input);
    if (view === undefined || (entries += view.table.length) > MOST_ENTRIES) return undefined;
    for (let position = 0; position < view.table.length; position++) {
      const list = takers.get(view.table[position]) ?? [];
      if (list.push(view.variable, position) === 2) takers.set(view.table[position], list);
    }
  }
  return [...takers.values()]
    .filter((list) => list.length >= 2 * sharers)
    .map((list) => {
      const cell = network.addCell(shape);
      for (let at = 0; at < list.length; at += 2) network.wiring.addEntry(cell, list[at], list[at + 1], 1);
      return cell;
    });
}

/** Its output is `base + sign *` the number of different inputs. */
class DistinctTracker implements Tracker {
  private readonly counts: Int32Array | undefined;
  private readonly sparseCounts = new Map<number, number>();
  private distinct = 0;

  constructor(
    private readonly inputs: Float64Array,
    private readonly lower: number,
    width: number,
    private readonly base: number,
    private readonly sign: number,
  ) {
    this.counts = width <= WIDEST_ARRAY + 16 * inputs.length ? new Int32Array(width) : undefined;
  }

  reset(): void {
    this.counts?.fill(0);
    this.sparseCounts.clear();
    this.distinct = 0;
    for (const value of this.inputs) if (this.count(value, 1) === 1) this.distinct++;
  }

  change(index: number, previous: number): void {
    if (this.count(previous, -1) === 0) this.distinct--;
    if (this.count(this.inputs[index], 1) === 1) this.distinct++;
  }

  output(): number {
    return this.base + this.sign * this.distinct;
  }

  private count(value: number, step: number): number {
    if (this.counts !== undefined) return (this.counts[(value - this.lower) | 0] += step);
    const count = (this.sparseCounts.get(value) ?? 0) + step;
    if (count === 0) this.sparseCounts.delete(value);
    else this.sparseCounts.set(value, count);
    return count;
  }
}

export function trackDistinct(network: Network, node: number, cell: number, base: number, sign: number): void {
  const { problem } = network;
  const nodes = inputsOf(problem, node);
  const { lower, upper } = hull(
    Array.from(nodes, (input) => ({ lower: problem.lower[input], upper: problem.upper[input] })),
  );
  network.track(cell, nodes, (inputs) => new DistinctTracker(inputs, lower, upper - lower + 1, base, sign));
}

function feedCounts(network: Network, node: number, cell: number, factor: number): boolean {
  const counts = addValueCounts(network, node, flagShape(1, Infinity), 1);
  for (const count of counts ?? []) network.link(cell, count, factor);
  return counts !== undefined;
}

export const countDistinctForm: IncrementalForm = {
  feed: (network, node, cell, factor) => network.uses[node] === 1 && feedCounts(network, node, cell, factor),
  value(network, node, cell) {
    network.wiring.setShape(cell, IDENTITY);
    if (!feedCounts(network, node, cell, 1)) trackDistinct(network, node, cell, 0, 1);
    return true;
  },
};
