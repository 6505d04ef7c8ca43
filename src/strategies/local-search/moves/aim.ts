// Follows a broken or costly cell back to a change of one variable that would ease it.
import { CellDetail, Response, ShapeField, Stride, type Layout } from '../../../engines/incremental/layout.js';
import { SourceKind, type Sources } from '../../../engines/incremental/sources.js';
import type { Board } from './move.js';

export const ANY_POSITION = -1;
const DEEPEST = 64;
/** A need of unknown size and direction. */
const ANY_CHANGE = 0;

export class Aim {
  /** The suggestion: a variable, and a position for it, or else a step (0 for any other value). */
  variable = 0;
  position = ANY_POSITION;
  step = 0.5;
  private readonly layout: Layout;
  /** The cost cells that could fall, as of the last survey. */
  private readonly costly: Int32Array;
  private costlyCount = 0;
  private nextCell = 0;
  private nextNeed = 0.5;

  constructor(
    private readonly board: Board,
    readonly sources: Sources,
  ) {
    this.layout = board.evaluator.layout;
    this.costly = new Int32Array(this.layout.costCells.length);
  }

  survey(): void {
    this.costlyCount = 0;
    for (const cell of this.layout.costCells)
      if (!Number.isNaN(this.costNeed(cell))) this.costly[this.costlyCount++] = cell;
  }

  /** Aims at a broken rule, or if `brokenShare` says so, or none is broken, at a cost. */
  atTrouble(brokenShare: number): boolean {
    const { evaluator, random } = this.board;
    const { broken } = evaluator;
    this.board.extraSteps++;
    if (broken.size > 0 && (this.costlyCount === 0 || random.next() < brokenShare))
      return this.atBroken(broken.items[random.below(broken.size)]);
    if (this.costlyCount === 0) return false;
    const first = this.costly[random.below(this.costlyCount)];
    const second = this.costly[random.below(this.costlyCount)];
    const cell =
      Math.abs(evaluator.weightOf(first) * evaluator.outputOf(first)) >=
      Math.abs(evaluator.weightOf(second) * evaluator.outputOf(second))
        ? first
        : second;
    return this.descend(cell, this.costNeed(cell));
  }

  /** It suggests no variable that is already on trial. */
  atBroken(cell: number): boolean {
    return this.descend(cell, this.sumNeed(cell, -this.board.evaluator.outputOf(cell)));
  }

  /** Makes the suggested change. */
  apply(): void {
    const { board, variable } = this;
    if (this.position !== ANY_POSITION) board.place(variable, this.position);
    else if (this.step !== 0) board.shift(variable, this.step);
    else if (board.menu.optionCount(variable) > 2)
      board.place(variable, board.random.next() < 0.7 ? board.openOption(variable) : board.goodOption(variable, 4));
    else board.change(variable);
  }

  private costNeed(cell: number): number {
    const { evaluator } = this.board;
    return this.sumNeed(cell, -Math.sign(evaluator.priceOf(cell)) * Math.max(1, Math.abs(evaluator.outputOf(cell))));
  }

  /** How the cell's sum must change to move its output by about `wanted`; NaN if it cannot move that way. */
  private sumNeed(cell: number, wanted: number): number {
    const { details, responses } = this.layout;
    const response = details[Stride.Cell * cell + CellDetail.Response];
    if (wanted === ANY_CHANGE || (response & 3) === Response.Tracker) return wanted;
    if ((response & 3) === Response.Table)
      return wanted < 0 && this.board.evaluator.outputOf(cell) === 0 ? NaN : ANY_CHANGE;
    const at = response >> 2;
    const sum = this.board.evaluator.sumOf(cell);
    const low = responses[at + ShapeField.Low];
    const high = responses[at + ShapeField.High];
    if (responses[at + ShapeField.Below] === -1 && responses[at + ShapeField.Above] === 1) return wanted;
    const onLeaving =
      responses[at + ShapeField.Jump] -
      responses[at + ShapeField.Inside] +
      responses[at + ShapeField.Below] +
      responses[at + ShapeField.Above];
    if (low <= sum && sum <= high)
      return onLeaving * wanted <= 0 ? NaN : sum - low < high - sum ? low - 1 - sum : high + 1 - sum;
    const toRange = (sum < low ? low : high) - sum;
    if (onLeaving * wanted < 0) return toRange;
    return responses[at + ShapeField.Below] === 0 && responses[at + ShapeField.Above] === 0 ? NaN : -toRange;
  }

  private descend(top: number, topNeed: number): boolean {
    const { first } = this.sources;
    const { random } = this.board;
    this.nextCell = top;
    this.nextNeed = topNeed;
    for (let depth = 0; depth < DEEPEST && !Number.isNaN(this.nextNeed); depth++) {
      const cell = this.nextCell;
      const need = this.nextNeed;
      const count = first[cell + 1] - first[cell];
      const response = this.layout.details[Stride.Cell * cell + CellDetail.Response];
      const tracker = (response & 3) === Response.Tracker ? this.layout.trackers[response >> 2] : undefined;
      const leader = tracker?.leader !== undefined && random.next() < 0.8 ? tracker.leader() : -1;
      const stride = random.bits() < 0 ? 1 : count - 1;
      let tried = 0;
      for (
        let offset = random.below(count);
        tried < count;
        tried++, offset += offset + stride >= count ? stride - count : stride
      ) {
        const index = first[cell] + offset;
        if (
          tracker === undefined
            ? this.trySource(index, need, this.sources.amounts[index])
            : this.tryInput(index, leader, need)
        )
          break;
      }
      this.board.extraSteps += tried >> 6;
      if (tried === count) return false;
      if (this.nextCell === cell) return true;
    }
    return false;
  }

  private tryInput(index: number, leader: number, need: number): boolean {
    if (leader < 0) return this.trySource(index, ANY_CHANGE, 1);
    return this.sources.amounts[index] === leader && this.trySource(index, need, 1);
  }

  /** Either fills in the suggestion, or sets the next cell to look at. */
  private trySource(index: number, need: number, amount: number): boolean {
    const source = this.sources.items[index];
    if ((source & 3) === SourceKind.Slot) return this.trySlot(source >> 2, need * amount);
    if ((source & 3) !== SourceKind.Cell) return this.tryVariable(source >> 2, amount === 0 ? 0 : need / amount);
    const sumNeed = this.sumNeed(source >> 2, need / amount);
    if (Number.isNaN(sumNeed)) return false;
    this.nextCell = source >> 2;
    this.nextNeed = sumNeed;
    return true;
  }

  private trySlot(slot: number, help: number): boolean {
    const { board } = this;
    const variable = this.sources.variableOfSlot[slot];
    const position = slot - this.layout.firstSlot[variable];
    const isHeld = board.positions[variable] === position;
    if ((isHeld ? help > 0 : help < 0 || !board.menu.isOption(variable, position)) || !this.isFree(variable))
      return false;
    this.variable = variable;
    this.position = isHeld ? ANY_POSITION : position;
    this.step = 0;
    return true;
  }

  private tryVariable(variable: number, step: number): boolean {
    const { problem, evaluator, random } = this.board;
    const value = evaluator.values[variable];
    const isStuck = step > 0 ? value === problem.upper[variable] : step < 0 && value === problem.lower[variable];
    if (isStuck || !this.isFree(variable)) return false;
    this.variable = variable;
    this.position = ANY_POSITION;
    // An enum's order means nothing. Falling just short is sometimes the only way to land between two bounds.
    this.step =
      problem.labels[variable] !== undefined ? 0 : Math.abs(step) > 1 && random.next() < 0.2 ? Math.trunc(step) : step;
    return true;
  }

  private isFree(variable: number): boolean {
    const { evaluator, menu } = this.board;
    for (let change = 0; change < evaluator.changeCount; change++)
      if (evaluator.changedVariable(change) === variable) return false;
    return menu.optionCount(variable) !== 1;
  }
}
