// Flattens the cells of the costs into two layers of tables, so that a change is costed without queues or branches.
//
// A *tally* adds up what the variables' values give a cell, and a table turns it into a signal. A *term* adds up the
// signals of its tallies, and a table turns that into a cost. Small costs over the same tallies share one term.
import { CellDetail, respond, Response, ShapeField, Stride } from '../../../engines/incremental/layout.js';
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import { SourceKind, type Sources } from '../../../engines/incremental/sources.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Reach } from './feeds.js';
import { fuseCosts, type Cost, type Leaf, type Tally, type Term } from './fusing.js';

const LONGEST_TABLE = 4096;
/** A cost with more combinations of its leaves' outputs than this is tabulated by its own sum, if it can be. */
const SMALL_COST = 32;
const LARGEST_CONE = 64;

export interface Terms {
  readonly terms: readonly Term[];
  /** By cell: the cost of each unit that the variables give it, apart from the terms. */
  readonly rates: Float64Array;
}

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
  private readonly costs: Cost[] = [];
  /** By cell, and by what decides a leaf's outputs. */
  private readonly leaves = new Map<number, Leaf>();
  private readonly models = new Map<string, Leaf>();
  /** By cell: room for its output, and for its leaf's, while a table is filled. */
  private readonly outputs: Float64Array;
  private readonly given: Float64Array;
  private work = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly sources: Sources,
    private readonly reach: Reach,
  ) {
    this.outputs = new Float64Array(evaluator.layout.cellCount);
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
      if (pace.due(256 + this.work)) yield;
      this.work = 0;
    }
    return { terms: this.terms.concat(yield* fuseCosts(this.costs)), rates };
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

  /** Gives nothing if the variables can give the cell too many sums. */
  private leafOf(cell: number): Leaf | undefined {
    const least = this.reach.least[cell];
    const most = this.reach.most[cell];
    if (this.leaves.has(cell) || most - least >= LONGEST_TABLE) return this.leaves.get(cell);
    const isMixed = this.isFedByCells(cell);
    const key = `${least} ${most} ${isMixed} ${this.responseOf(cell)} ${this.evaluator.layout.constants[cell]}`;
    let model = this.models.get(key);
    if (model === undefined) {
      const digitOf = new Map<number, number>();
      const digits = Array.from({ length: most - least + 1 }, (_, offset) => {
        const output = isMixed ? least + offset : this.respond(cell, least + offset);
        return digitOf.get(output) ?? digitOf.set(output, digitOf.size).size - 1;
      });
      this.models.set(key, (model = { cell, least, digits, outputs: [...digitOf.keys()] }));
    }
    this.work += 4 * model.digits.length;
    this.leaves.set(cell, { cell, least, digits: model.digits, outputs: model.outputs });
    return this.leaves.get(cell);
  }

  /** Lists the cells below one and then itself, and says whether they were few enough. */
  private collect(cell: number, cone: number[], depth: number): boolean {
    const { first, items } = this.sources;
    for (let index = first[cell + 1] - 1; index >= first[cell] && (items[index] & 3) === SourceKind.Cell; index--) {
      const source = items[index] >> 2;
      if (depth > LARGEST_CONE || (!cone.includes(source) && !this.collect(source, cone, depth + 1))) return false;
    }
    return cone.push(cell) <= LARGEST_CONE;
  }

  /** The output of a cone's last cell, once its leaves are `given`. */
  private evaluate(cone: readonly number[]): number {
    const { first, items, amounts } = this.sources;
    const { outputs, given } = this;
    for (let at = 0; at < cone.length; at++) {
      const cell = cone[at];
      let sum = given[cell];
      let index = first[cell + 1] - 1;
      for (; index >= first[cell] && (items[index] & 3) === SourceKind.Cell; index--)
        sum += amounts[index] * outputs[items[index] >> 2];
      const isLeafAlone = index >= first[cell] && index === first[cell + 1] - 1;
      outputs[cell] = isLeafAlone ? sum : this.respond(cell, sum);
    }
    return outputs[cone[cone.length - 1]];
  }

  private add(cell: number, weight: number): boolean {
    const cone: number[] = [];
    const leaves: Leaf[] = [];
    let size = this.collect(cell, cone, 0) ? 1 : Infinity;
    for (let at = 0; at < cone.length && size <= LONGEST_TABLE; at++) {
      if (!this.isFedByVariables(cone[at])) continue;
      const leaf = this.leafOf(cone[at]);
      if (leaf === undefined) return false;
      leaves.push(leaf);
      size *= leaf.outputs.length;
    }
    if (size > SMALL_COST && this.addStar(cell, weight)) return true;
    if (size > LONGEST_TABLE) return false;
    const table: number[] = [];
    for (let combination = 0; combination < size; combination++) {
      for (let at = 0, rest = combination; at < leaves.length; at++) {
        const { outputs } = leaves[at];
        this.given[leaves[at].cell] = outputs[rest % outputs.length];
        rest = (rest / outputs.length) | 0;
      }
      table.push(weight * this.evaluate(cone));
    }
    this.work += 8 * size * cone.length;
    this.costs.push({ leaves, table });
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
      const added = leaf.digits.map((digit, offset) =>
        part === cell ? leaf.least + offset : factor * leaf.outputs[digit],
      );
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
}
