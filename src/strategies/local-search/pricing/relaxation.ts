// The cheapest way through a row when its totals are charged for instead of enforced: a Lagrangian relaxation.
import type { Ledger } from './ledger.js';
import { Arc, type Layer } from './paths.js';
import type { Sum } from './sums.js';

/** A charge's stride grows while it keeps its direction, and shrinks when it turns. */
const GROWTH = 1.4;
const SHRINKAGE = 0.5;

/** A row with what has been learnt about it. */
export class Course {
  /** By offset in the row, and one more for the end. */
  readonly firstNode: Int32Array;
  /** By total: what one unit is charged, and the last change to that. */
  readonly charges: Float64Array;
  readonly strides: Float64Array;
  readonly arcCount: number;
  /** How often a beam has found nothing where much was possible. */
  doubts = 0;
  /** How often it has been priced since the users' functions last agreed with a beam. */
  refusals = 0;

  constructor(
    readonly firstPlace: number,
    readonly layers: readonly Layer[],
    readonly totals: readonly Sum[],
    stride: number,
  ) {
    this.firstNode = new Int32Array(layers.length + 1);
    layers.forEach(({ first }, offset) => (this.firstNode[offset + 1] = this.firstNode[offset] + first.length - 1));
    this.charges = new Float64Array(totals.length);
    this.strides = new Float64Array(totals.length).fill(stride);
    this.arcCount = layers.reduce((count, { arcs }) => count + arcs.length, 0);
  }
}

/** It works on one course at a time. Its choices count from that row's first. */
export class Relaxation {
  /** By choice: the cost with the links' prices, and with the totals' charges too. */
  readonly costs: Float64Array;
  readonly prices: Float64Array;
  /** By node: the least price from there to the end, and the arc that starts that way. */
  values = new Float64Array(0);
  bestArcs = new Int32Array(0);
  /** By total: what the cheapest way adds up to. */
  readonly uses: Float64Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly leastStride: number,
  ) {
    const { firstChoice, rows, totals } = ledger;
    const choices = totals.reduce(
      (most, _, row) => Math.max(most, firstChoice[rows.first[row + 1]] - firstChoice[rows.first[row]]),
      0,
    );
    this.costs = new Float64Array(choices);
    this.prices = new Float64Array(choices);
    this.uses = new Float64Array(totals.reduce((most, { length }) => Math.max(most, length), 0));
  }

  /** `extras` are further costs, by the ledger's choice. */
  open({ firstPlace, layers, firstNode }: Course, linkPrices: Float64Array, extras: Float64Array): void {
    const { costs, ledger } = this;
    const { first, sums, amounts } = ledger.linkUses;
    const from = ledger.firstChoice[firstPlace];
    for (let choice = from, to = ledger.firstChoice[firstPlace + layers.length]; choice < to; choice++) {
      let cost = ledger.costs[choice] + extras[choice];
      for (let use = first[choice]; use < first[choice + 1]; use++) cost += linkPrices[sums[use]] * amounts[use];
      costs[choice - from] = cost;
    }
    if (this.values.length > firstNode[layers.length]) return;
    this.values = new Float64Array(2 * firstNode[layers.length] + 1);
    this.bestArcs = new Int32Array(this.values.length);
  }

  /** Returns what the charges on the totals' limits come to: the least price less this bounds the row's cost. */
  solve(course: Course): number {
    const { charges, totals } = course;
    this.charge(course);
    this.sweep(course);
    this.trace(course);
    let rebate = 0;
    for (let total = 0; total < totals.length; total++) {
      if (charges[total] !== 0)
        rebate += charges[total] * (charges[total] > 0 ? totals[total].high : totals[total].low);
    }
    return rebate;
  }

  /** Moves each charge the way that would bring its total to its limit. */
  adjust({ charges, strides, totals }: Course): void {
    for (let total = 0; total < totals.length; total++) {
      const { low, high, below, above } = totals[total];
      const charge = charges[total];
      const use = this.uses[total];
      const excess = use - (charge > 0 ? high : charge < 0 ? low : Math.max(low, Math.min(high, use)));
      if (Math.abs(excess) < 1e-9) continue;
      const size = Math.abs(strides[total]) * (excess * strides[total] > 0 ? GROWTH : SHRINKAGE);
      const moved = charge + Math.sign(excess) * Math.max(this.leastStride, size);
      charges[total] = moved * charge < 0 ? 0 : Math.max(-below, Math.min(above, moved));
      if (charges[total] === moved) strides[total] = moved - charge;
    }
  }

  private charge({ firstPlace, layers, charges }: Course): void {
    const { costs, prices, ledger } = this;
    const { first, sums, amounts } = ledger.totalUses;
    const from = ledger.firstChoice[firstPlace];
    for (let choice = from, to = ledger.firstChoice[firstPlace + layers.length]; choice < to; choice++) {
      let price = costs[choice - from];
      for (let use = first[choice], end = first[choice + 1]; use < end; use++)
        price += charges[sums[use]] * amounts[use];
      prices[choice - from] = price;
    }
  }

  private sweep({ firstPlace, layers, firstNode }: Course): void {
    const { prices, values, bestArcs } = this;
    const { firstChoice } = this.ledger;
    values[firstNode[layers.length]] = 0;
    for (let offset = layers.length - 1; offset >= 0; offset--) {
      const { first, arcs } = layers[offset];
      const choices = firstChoice[firstPlace + offset] - firstChoice[firstPlace];
      const nodes = firstNode[offset];
      const targets = firstNode[offset + 1];
      for (let node = nodes, at = 0; node < targets; node++) {
        let least = Infinity;
        let best = 0;
        for (const end = first[node - nodes + 1]; at < end; at++) {
          const arc = arcs[at];
          const value = prices[choices + (arc & Arc.ChoiceMask)] + values[targets + (arc >> Arc.Shift)];
          if (value < least) {
            least = value;
            best = arc;
          }
        }
        values[node] = least;
        bestArcs[node] = best;
      }
    }
  }

  private trace({ firstPlace, layers, firstNode }: Course): void {
    const { uses, bestArcs, ledger } = this;
    const { first, sums, amounts } = ledger.totalUses;
    uses.fill(0);
    for (let offset = 0, node = 0; offset < layers.length; offset++) {
      const arc = bestArcs[firstNode[offset] + node];
      const choice = ledger.firstChoice[firstPlace + offset] + (arc & Arc.ChoiceMask);
      for (let use = first[choice]; use < first[choice + 1]; use++) uses[sums[use]] += amounts[use];
      node = arc >> Arc.Shift;
    }
  }
}
