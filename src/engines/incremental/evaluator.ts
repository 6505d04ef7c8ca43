// An assignment with its violations and costs, kept up to date as variables change.
//
// A move is any number of `set` calls, then `settleHard` or `settle` to learn what it does, then `commit` or `undo`.
// More changes may follow a settling. Nothing here allocates once its logs have grown.
import { positionOf, valueAt, type Domain } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import type { Kinds } from '../kind.js';
import { SparseSet } from '../sparse-set.js';
import { buildLayout } from './build.js';
import { Cells } from './cells.js';
import { CellDetail, CellNumber, respond, Response, Stage, Stride, type Layout } from './layout.js';
import { loadCells } from './load.js';

/** A change is a variable with its old and new position, and beside it the old and new value. */
const enum Change {
  Variable,
  From,
  To,
  Stride,
}

const enum Feed {
  Slopes = 1,
  Watchers = 2,
}

export class Evaluator {
  /** By variable, the move under trial included. Read only. */
  readonly values: Float64Array;
  /** By variable. Meaningless where a domain has more than 2^31 values. */
  readonly positions: Int32Array;
  /** By level, as of the last commit. */
  readonly costs: Float64Array;
  /** The hard cells whose output is not 0, as of the last commit. */
  readonly broken: SparseSet;
  readonly cells: Cells;
  /** How many `set` calls of this move changed something. */
  changeCount = 0;

  private readonly domains: readonly Domain[];

  /** By `2 * variable + stage`: a bit for each way in which it feeds cells of that stage. */
  private readonly feeds: Uint8Array;
  private changes = new Int32Array(Change.Stride * 64);
  private changedValues = new Float64Array(2 * 64);
  private hardApplied = 0;
  private softApplied = 0;
  private hardRise = 0;
  private softRise = 0;

  /** `isOmitted` marks, by constraint, those that the caller keeps true itself. Call `load` next. */
  static *create(problem: Problem, kinds: Kinds, isOmitted?: Uint8Array): Steps<Evaluator> {
    return new Evaluator(problem, yield* buildLayout(problem, kinds, isOmitted));
  }

  private constructor(
    problem: Problem,
    readonly layout: Layout,
  ) {
    this.domains = problem.domains;
    this.values = new Float64Array(problem.variableCount);
    this.positions = new Int32Array(problem.variableCount);
    this.costs = new Float64Array(layout.costOffsets.length);
    this.broken = new SparseSet(layout.cellCount);
    this.cells = new Cells(layout);

    this.feeds = new Uint8Array(2 * problem.variableCount).map((_, key) => {
      const has = ({ first }: { first: Int32Array }, bit: Feed): number => (first[key] < first[key + 1] ? bit : 0);
      return has(layout.slopes, Feed.Slopes) | has(layout.watchers, Feed.Watchers);
    });
  }

  /** Starts from an assignment, all of whose values lie in their domains. */
  *load(assignment: ArrayLike<number>): Steps {
    const { layout, values, positions, costs } = this;
    const loaded = Float64Array.from(assignment);
    this.undo();
    values.set(loaded);
    values.forEach((value, variable) => (positions[variable] = positionOf(this.domains[variable], value)));
    yield* loadCells(layout, values, positions);
    this.broken.clear();
    for (const cell of layout.hardCells) if (this.outputOf(cell) !== 0) this.broken.add(cell);
    costs.set(layout.costOffsets);
    for (const cell of layout.costCells) costs[layout.levelOf[cell]] += this.priceOf(cell) * this.outputOf(cell);
  }

  /** The value must lie in the variable's domain. */
  set(variable: number, value: number): void {
    const domain = this.domains[variable];
    this.place(variable, domain.values === undefined ? (value - domain.lower) | 0 : positionOf(domain, value), value);
  }

  setPosition(variable: number, position: number): void {
    this.place(variable, position, valueAt(this.domains[variable], position));
  }

  /** As `set`, for a caller that knows both. */
  place(variable: number, position: number, value: number): void {
    const { values, positions } = this;
    if (values[variable] === value) return;
    if (2 * this.changeCount === this.changedValues.length) this.growChanges();
    const { changes, changedValues } = this;
    const change = this.changeCount++;
    changes[Change.Stride * change + Change.Variable] = variable;
    changes[Change.Stride * change + Change.From] = positions[variable];
    changes[Change.Stride * change + Change.To] = position;
    changedValues[2 * change] = values[variable];
    changedValues[2 * change + 1] = value;
    values[variable] = value;
    positions[variable] = position;
  }

  /** The variable of one of this move's changes. */
  changedVariable(change: number): number {
    return this.changes[Change.Stride * change + Change.Variable];
  }

  /** The value that one of this move's changes replaced. */
  formerValue(change: number): number {
    return this.changedValues[2 * change];
  }

  /** How much the move raises the weighted violation. The costs are not looked at yet.
   * After a result above `limit`, which may be only part of the rise, the move can only be undone. */
  settleHard(limit = Infinity): number {
    const isFirst = this.hardApplied === 0;
    for (; this.hardApplied < this.changeCount; this.hardApplied++) this.apply(this.hardApplied, Stage.Hard);
    // While nothing is broken, the rise can only grow.
    const isRising = this.broken.size === 0 && isFirst;
    return (this.hardRise += this.cells.settle(0, this.layout.firstSoftRank, isRising ? limit : Infinity));
  }

  /** How much the move raises the weighted violation and the weighted costs together. */
  settle(): number {
    if (this.hardApplied < this.changeCount) this.settleHard();
    return this.hardRise + this.settleSoft();
  }

  /** How much the move raises the weighted costs. Unless `layout.areStagesApart`, that needs `settleHard` first. */
  settleSoft(): number {
    for (; this.softApplied < this.changeCount; this.softApplied++) this.apply(this.softApplied, Stage.Soft);
    return (this.softRise += this.cells.settle(this.layout.firstSoftRank, this.layout.rankCount, Infinity));
  }

  /** Writes the costs that the move would give, by level, and returns how many hard cells it would leave broken. */
  preview(costs: Float64Array): number {
    this.settle();
    const { numbers, constraintOf, levelOf } = this.layout;
    const { log, saved, logLength } = this.cells;
    let brokenCount = this.broken.size;
    if (costs !== this.costs) costs.set(this.costs);
    for (let entry = 0; entry < logLength; entry++) {
      const at = log[entry];
      const before = saved[2 * entry + 1];
      const after = numbers[at + CellNumber.Output];
      if (before === after) continue;
      const cell = at >> 2;
      const price = numbers[at + CellNumber.Price];
      if (price !== 0) costs[levelOf[cell]] = costs[levelOf[cell]] - price * before + price * after;
      else if (constraintOf[cell] >= 0) brokenCount += +(before === 0) - +(after === 0);
    }
    return brokenCount;
  }

  commit(): void {
    this.preview(this.costs);
    const { numbers, constraintOf } = this.layout;
    const { log, saved, logLength } = this.cells;
    for (let entry = 0; entry < logLength; entry++) {
      const isMet = numbers[log[entry] + CellNumber.Output] === 0;
      if (isMet === (saved[2 * entry + 1] === 0) || constraintOf[log[entry] >> 2] < 0) continue;
      if (isMet) this.broken.delete(log[entry] >> 2);
      else this.broken.add(log[entry] >> 2);
    }
    this.cells.clear();
    this.endMove();
  }

  undo(): void {
    const { changes, changedValues, values, positions } = this;
    for (let change = this.changeCount - 1; change >= 0; change--) {
      const variable = changes[Change.Stride * change + Change.Variable];
      positions[variable] = changes[Change.Stride * change + Change.From];
      values[variable] = changedValues[2 * change];
    }
    if (this.hardApplied + this.softApplied > 0) this.cells.undo();
    this.endMove();
  }

  /** A guess at what taking a position would add to the weighted total, from the cells that it feeds directly. */
  appraise(variable: number, position: number): number {
    const { firstSlot, entries, numbers, details, responses } = this.layout;
    if (firstSlot[variable] < 0) return 0;
    const key = 2 * (firstSlot[variable] + position);
    let rise = 0;
    for (let entry = entries.first[key], end = entries.first[key + 2]; entry < end; entry++) {
      const at = entries.targets[entry];
      const weight = numbers[at + CellNumber.Weight];
      const response = details[at + CellDetail.Response];
      if (weight === 0 || (response & 3) !== Response.Shape) continue;
      rise +=
        weight *
        (respond(responses, response, numbers[at + CellNumber.Sum] + entries.amounts[entry]) -
          numbers[at + CellNumber.Output]);
    }
    return rise;
  }

  sumOf(cell: number): number {
    return this.layout.numbers[Stride.Cell * cell + CellNumber.Sum];
  }

  outputOf(cell: number): number {
    return this.layout.numbers[Stride.Cell * cell + CellNumber.Output];
  }

  priceOf(cell: number): number {
    return this.layout.numbers[Stride.Cell * cell + CellNumber.Price];
  }

  /** A hard cell starts at one for each of its units, and a cost cell at its price. */
  weightOf(cell: number): number {
    return this.layout.numbers[Stride.Cell * cell + CellNumber.Weight];
  }

  /** Only between moves. */
  setWeight(cell: number, weight: number): void {
    this.layout.numbers[Stride.Cell * cell + CellNumber.Weight] = weight;
  }

  private apply(change: number, stage: Stage): void {
    const { cells, changes, layout } = this;
    const variable = changes[Change.Stride * change + Change.Variable];
    const from = changes[Change.Stride * change + Change.From];
    const to = changes[Change.Stride * change + Change.To];
    const firstSlot = layout.firstSlot[variable];
    if (firstSlot >= 0) {
      const { first, targets, amounts } = layout.entries;
      const left = 2 * (firstSlot + from) + stage;
      for (let entry = first[left], end = first[left + 1]; entry < end; entry++)
        cells.add(targets[entry], -amounts[entry]);
      const entered = 2 * (firstSlot + to) + stage;
      for (let entry = first[entered], end = first[entered + 1]; entry < end; entry++)
        cells.add(targets[entry], amounts[entry]);
    }
    const key = 2 * variable + stage;
    if (this.feeds[key] & Feed.Slopes) this.applySlopes(key, change, to - from);
    if (this.feeds[key] & Feed.Watchers) this.applyWatchers(key, change, to);
  }

  private applySlopes(key: number, change: number, positionStep: number): void {
    const { first, targets, amounts, perPosition } = this.layout.slopes;
    const step = this.changedValues[2 * change + 1] - this.changedValues[2 * change];
    for (let slope = first[key], end = first[key + 1]; slope < end; slope++) {
      this.cells.add(targets[slope], amounts[slope] * step + perPosition[slope] * positionStep);
    }
  }

  private applyWatchers(key: number, change: number, position: number): void {
    const { watchers, responses } = this.layout;
    const { first, items } = watchers;
    for (let at = Stride.Watcher * first[key], end = Stride.Watcher * first[key + 1]; at < end; at += Stride.Watcher) {
      const table = items[at + 2];
      this.cells.notify(
        items[at],
        items[at + 1],
        table < 0 ? this.changedValues[2 * change + 1] : responses[table + position],
      );
    }
  }

  private endMove(): void {
    this.changeCount = this.hardApplied = this.softApplied = 0;
    this.hardRise = this.softRise = 0;
  }

  private growChanges(): void {
    const { changes, changedValues } = this;
    (this.changes = new Int32Array(2 * changes.length)).set(changes);
    (this.changedValues = new Float64Array(2 * changedValues.length)).set(changedValues);
  }
}
