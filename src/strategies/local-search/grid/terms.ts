// Flattens the cells of the costs into two layers of tables, so that a change is costed without queues or branches.
//
// A *tally* adds up what the variables' values give a cell, and a table turns it into a signal. A *term* adds up the
// signals of its tallies, and a table turns that into a cost. Small costs over the same tallies share one term.
import { CellDetail, respond, Response, ShapeField, Stride } from '../../../engines/incremental/layout.js';
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import { SourceKind, type Sources } from '../../../engines/incremental/sources.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Reach } from './feeds.js';

const LONGEST_TABLE = 4096;
/** A cost with no more combinations of signals than this may share a term, of up to so many. */
const SMALL_COST = 32;
const LONGEST_SHARED = 1024;
const LARGEST_CONE = 64;

/** A cell that variables feed. */
export interface Tally {
  readonly cell: number;
  /** The least that the variables can give it, or 0. */
  readonly least: number;
  /** From `least` on. */
  readonly signals: readonly number[];
}

export interface Term {
  readonly tallies: readonly Tally[];
  /** By the sum of the signals. */
  readonly costs: readonly number[];
}

export interface Terms {
  readonly terms: readonly Term[];
  /** By cell: the cost of each unit that the variables give it, apart from the terms. */
  readonly rates: Float64Array;
}

/** What the variables pass on through a cell: its output, or if cells feed it too, their part of its sum. */
interface Leaf {
  readonly cell: number;
  readonly least: number;
  /** By the variables' part of the sum, from `least` on. */
  readonly outputs: readonly number[];
  readonly distinct: readonly number[];
}

/** A weighted cell, with its cost for each combination of its leaves' outputs. The first leaf counts fastest. */
interface Cost {
  readonly leaves: readonly Leaf[];
  readonly table: readonly number[];
}

const combinations = (leaves: Iterable<Leaf>): number =>
  [...leaves].reduce((product, { distinct }) => product * distinct.length, 1);

/** Gives nothing if some cost is too wide for a table. The layout must have no trackers. */
export function* flattenCosts(
  evaluator: Evaluator,
  sources: Sources,
  reach: Reach,
  barriers: readonly number[],
  barrierWeight: number,
): Steps<Terms | undefined> {
  const weights = new Float64Array(evaluator.layout.cellCount);
  for (const cell of evaluator.layout.costCells) weights[cell] = evaluator.weightOf(cell);
  for (const cell of barriers) weights[cell] = barrierWeight;
  return yield* new Flattener(evaluator, sources, reach).run(weights);
}

class Flattener {
  private readonly terms: Term[] = [];
  private readonly leaves = new Map<number, Leaf | undefined>();
  /** Costs that will share a term, by each of their leaves. */
  private readonly sharing = new Map<Leaf, Set<Cost>>();
  private readonly groups = new Set<Set<Cost>>();
  /** By cell: room for a leaf's output while a table is filled. */
  private readonly given: Float64Array;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly sources: Sources,
    private readonly reach: Reach,
  ) {
    this.given = new Float64Array(evaluator.layout.cellCount);
  }

  /** The weight of a plain sum is passed down to its parts. */
  *run(weights: Float64Array): Steps<Terms | undefined> {
    const { cellCount, order } = this.evaluator.layout;
    const { first, items, amounts } = this.sources;
    const rates = new Float64Array(cellCount);
    const pace = new Pace();
    for (let at = order.length - 1; at >= 0; at--) {
      const cell = order[at];
      if (weights[cell] === 0) continue;
      if (this.isPlainSum(cell)) {
        rates[cell] = weights[cell];
        for (let index = first[cell]; index < first[cell + 1]; index++)
          if ((items[index] & 3) === SourceKind.Cell) weights[items[index] >> 2] += weights[cell] * amounts[index];
      } else if (!this.add(cell, weights[cell])) return undefined;
      if (pace.due(512)) yield;
    }
    for (const group of this.groups) {
      const term = fuse([...group]);
      this.terms.push(term);
      if (pace.due(8 * group.size * term.costs.length)) yield;
    }
    return { terms: this.terms, rates };
  }

  private responseOf(cell: number): number {
    return this.evaluator.layout.details[Stride.Cell * cell + CellDetail.Response];
  }

  private respond(cell: number, added: number): number {
    const { responses, constants } = this.evaluator.layout;
    const output = respond(responses, this.responseOf(cell), constants[cell] + added);
    // A sum that no whole assignment gives may lie outside the cell's table.
    return Number.isFinite(output) ? output : 0;
  }

  private isPlainSum(cell: number): boolean {
    const { responses } = this.evaluator.layout;
    const response = this.responseOf(cell);
    const field = (offset: ShapeField): number => responses[(response >> 2) + offset];
    return (
      (response & 3) === Response.Shape &&
      field(ShapeField.Below) === -1 &&
      field(ShapeField.Above) === 1 &&
      field(ShapeField.Low) === field(ShapeField.High) &&
      field(ShapeField.Jump) === field(ShapeField.Inside)
    );
  }

  /** Sources list variables before cells. */
  private isFedByVariables(cell: number): boolean {
    const { first, items } = this.sources;
    return first[cell] < first[cell + 1] && (items[first[cell]] & 3) !== SourceKind.Cell;
  }

  private isFedByCells(cell: number): boolean {
    const { first, items } = this.sources;
    return first[cell] < first[cell + 1] && (items[first[cell + 1] - 1] & 3) === SourceKind.Cell;
  }

  private leafOf(cell: number): Leaf | undefined {
    if (!this.leaves.has(cell)) this.leaves.set(cell, this.readLeaf(cell));
    return this.leaves.get(cell);
  }

  private readLeaf(cell: number): Leaf | undefined {
    const [least, most] = [this.reach.least[cell], this.reach.most[cell]];
    if (most - least >= LONGEST_TABLE) return undefined;
    const isMixed = this.isFedByCells(cell);
    const outputs: number[] = [];
    for (let sum = least; sum <= most; sum++) outputs.push(isMixed ? sum : this.respond(cell, sum));
    return { cell, least, outputs, distinct: [...new Set(outputs)] };
  }

  /** Visits the cell and those below it, and says whether they were few enough. */
  private collect(cell: number, cone: Set<number>): boolean {
    const { first, items } = this.sources;
    cone.add(cell);
    for (let index = first[cell + 1] - 1; index >= first[cell] && (items[index] & 3) === SourceKind.Cell; index--) {
      const source = items[index] >> 2;
      if (cone.size > LARGEST_CONE || (!cone.has(source) && !this.collect(source, cone))) return false;
    }
    return true;
  }

  private outputOf(cell: number): number {
    const { first, items, amounts } = this.sources;
    if (!this.isFedByCells(cell) && this.isFedByVariables(cell)) return this.given[cell];
    let sum = this.given[cell];
    for (let index = first[cell + 1] - 1; index >= first[cell] && (items[index] & 3) === SourceKind.Cell; index--)
      sum += amounts[index] * this.outputOf(items[index] >> 2);
    return this.respond(cell, sum);
  }

  private add(cell: number, weight: number): boolean {
    const cone = new Set<number>();
    const leaves: Leaf[] = [];
    let size = this.collect(cell, cone) ? 1 : Infinity;
    for (const member of cone) {
      if (size > LONGEST_TABLE || !this.isFedByVariables(member)) continue;
      const leaf = this.leafOf(member);
      if (leaf === undefined) return false;
      leaves.push(leaf);
      size *= leaf.distinct.length;
    }
    if (size > SMALL_COST && this.addStar(cell, weight)) return true;
    if (size > LONGEST_TABLE) return false;
    const table: number[] = [];
    for (let combination = 0; combination < size; combination++) {
      let rest = combination;
      for (const { cell: member, distinct } of leaves) {
        this.given[member] = distinct[rest % distinct.length];
        rest = Math.floor(rest / distinct.length);
      }
      table.push(weight * this.outputOf(cell));
    }
    this.share({ leaves, table });
    return true;
  }

  /** A cell that only variables and leaves feed needs no table of combinations: its own sum will do. */
  private addStar(cell: number, weight: number): boolean {
    const { first, items, amounts } = this.sources;
    const parts: [number, number][] = this.isFedByVariables(cell) ? [[cell, 1]] : [];
    for (let index = first[cell]; index < first[cell + 1]; index++)
      if ((items[index] & 3) === SourceKind.Cell) parts.push([items[index] >> 2, amounts[index]]);
    const tallies: Tally[] = [];
    let [least, span] = [0, 0];
    for (const [part, factor] of parts) {
      const leaf = part === cell || !this.isFedByCells(part) ? this.leafOf(part) : undefined;
      if (leaf === undefined) return false;
      const added = leaf.outputs.map((output, offset) => (part === cell ? leaf.least + offset : factor * output));
      const lowest = Math.min(...added);
      tallies.push({ cell: part, least: leaf.least, signals: added.map((amount) => amount - lowest) });
      least += lowest;
      span += Math.max(...added) - lowest;
    }
    if (!(span < LONGEST_TABLE)) return false;
    const costs = Array.from({ length: span + 1 }, (_, sum) => weight * this.respond(cell, least + sum));
    this.terms.push({ tallies, costs });
    return true;
  }

  private share(cost: Cost): void {
    const { sharing, groups } = this;
    const group = new Set([cost]);
    let leaves = new Set(cost.leaves);
    for (const leaf of cost.leaves) {
      const other = sharing.get(leaf);
      if (other === undefined || !groups.has(other)) continue;
      const joined = new Set(leaves);
      for (const member of other) for (const each of member.leaves) joined.add(each);
      if (combinations(joined) > LONGEST_SHARED) continue;
      leaves = joined;
      groups.delete(other);
      for (const member of other) group.add(member);
    }
    groups.add(group);
    for (const leaf of leaves) sharing.set(leaf, group);
  }
}

function fuse(group: readonly Cost[]): Term {
  const strides = new Map<Leaf, number>();
  let size = 1;
  for (const leaf of group.flatMap(({ leaves }) => leaves).sort((one, other) => one.cell - other.cell)) {
    if (strides.has(leaf)) continue;
    strides.set(leaf, size);
    size *= leaf.distinct.length;
  }
  const costs = new Array<number>(size).fill(0);
  for (const { leaves, table } of group) {
    const own = leaves.map((leaf) => strides.get(leaf) as number);
    for (let combination = 0; combination < size; combination++) {
      let index = 0;
      for (let at = leaves.length - 1; at >= 0; at--) {
        const { length } = leaves[at].distinct;
        index = index * length + (((combination / own[at]) | 0) % length);
      }
      costs[combination] += table[index];
    }
  }
  const tallies = Array.from(strides, ([{ cell, least, outputs, distinct }, stride]) => ({
    cell,
    least,
    signals: outputs.map((output) => stride * distinct.indexOf(output)),
  }));
  return { tallies, costs };
}
