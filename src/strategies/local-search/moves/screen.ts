// Knows which values would overfill a hard count, such as one value of an `allDifferent`. Most random moves do, and
// this tells in two reads. Each count has one bit of 32, so it may be wrong either way: it only steers the search.
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import { CellDetail, respond, Stride } from '../../../engines/incremental/layout.js';
import { SourceKind, type Sources } from '../../../engines/incremental/sources.js';
import { Pace, type Steps } from '../../../expressions/steps.js';

/** Keeping a longer count's slots up to date would cost more than it saves. */
const LONGEST_COUNT = 2048;

const bitOf = (cell: number): number => 1 << (Math.imul(cell, 0x9e3779b1) >>> 27);

export class Screen {
  /** By cell: 1 if it is screened, and 2 while it is also full. */
  private readonly states: Uint8Array;
  /** Two for each slot: the bits of its counts, and of those among them that are full. */
  private readonly masks: Int32Array;
  /** By cell: the slot that entered it last. */
  private readonly entrants: Int32Array;
  private readonly firstSlot: Int32Array;
  private readonly counts: number[] = [];
  private brokenMask = 0;

  /** Gives nothing if the problem has no such counts. */
  static *create(evaluator: Evaluator, sources: Sources): Steps<Screen | undefined> {
    const screen = new Screen(evaluator, sources);
    const { first, items, amounts } = sources;
    const pace = new Pace();
    for (const cell of evaluator.layout.hardCells) {
      let isCount = first[cell + 1] - first[cell] <= LONGEST_COUNT;
      for (let index = first[cell]; isCount && index < first[cell + 1]; index++)
        isCount = (items[index] & 3) === SourceKind.Slot && amounts[index] === 1;
      if (pace.due(first[cell + 1] - first[cell])) yield;
      if (!isCount) continue;
      screen.counts.push(cell);
      screen.states[cell] = 1;
      for (let index = first[cell]; index < first[cell + 1]; index++)
        screen.masks[2 * (items[index] >> 2)] |= bitOf(cell);
    }
    return screen.counts.length > 0 ? screen : undefined;
  }

  private constructor(
    private readonly evaluator: Evaluator,
    private readonly sources: Sources,
  ) {
    this.states = new Uint8Array(evaluator.layout.cellCount);
    this.entrants = new Int32Array(evaluator.layout.cellCount);
    this.masks = new Int32Array(2 * sources.variableOfSlot.length);
    this.firstSlot = evaluator.layout.firstSlot;
  }

  /** Call it after the evaluator has loaded an assignment. */
  reset(): void {
    for (const cell of this.counts) this.refresh(cell);
    for (let variable = 0; variable < this.firstSlot.length; variable++) this.enter(variable);
    this.brokenMask = -1;
  }

  /** Call it just before the move on trial is committed. */
  accept(): void {
    const { evaluator } = this;
    const { log, logLength } = evaluator.cells;
    for (let change = 0; change < evaluator.changeCount; change++) this.enter(evaluator.changedVariable(change));
    for (let entry = 0; entry < logLength; entry++)
      if (this.states[log[entry] >> 2] !== 0) this.refresh(log[entry] >> 2);
    this.brokenMask = -1;
  }

  /** The bits of the counts that a position is in. */
  countsAt(variable: number, position: number): number {
    return this.firstSlot[variable] < 0 ? 0 : this.masks[2 * (this.firstSlot[variable] + position)];
  }

  /** The bits of those that are full. */
  fullAt(variable: number, position: number): number {
    return this.firstSlot[variable] < 0 ? 0 : this.masks[2 * (this.firstSlot[variable] + position) + 1];
  }

  /** A variable that fills a count which this one has entered, and has not left it in the move on trial; or -1. */
  rivalOf(variable: number): number {
    const { positions, layout } = this.evaluator;
    const { firstSlot, states, entrants } = this;
    if (this.fullAt(variable, positions[variable]) === 0) return -1;
    const { first, targets } = layout.entries;
    const key = 2 * (firstSlot[variable] + positions[variable]);
    for (let entry = first[key], end = first[key + 1]; entry < end; entry++) {
      const cell = targets[entry] >> 2;
      if (states[cell] !== 2) continue;
      const other = this.sources.variableOfSlot[entrants[cell]];
      if (firstSlot[other] + positions[other] === entrants[cell] && other !== variable) return other;
    }
    return -1;
  }

  /** Whether a move that enters these full counts and leaves those others overfills one, and eases none. */
  forbids(entered: number, left: number): boolean {
    return (entered & ~left) !== 0 && !this.mayMend(left);
  }

  /** Whether a move that leaves these counts may ease a broken one. */
  mayMend(left: number): boolean {
    const { broken } = this.evaluator;
    if (this.brokenMask === -1 && broken.size < 32) {
      this.brokenMask = 0;
      for (let index = 0; index < broken.size; index++)
        this.brokenMask |= this.states[broken.items[index]] === 0 ? 0 : bitOf(broken.items[index]);
    }
    return (left & this.brokenMask) !== 0;
  }

  private enter(variable: number): void {
    const { positions, layout } = this.evaluator;
    if (this.firstSlot[variable] < 0) return;
    const { first, targets } = layout.entries;
    const slot = this.firstSlot[variable] + positions[variable];
    for (let entry = first[2 * slot]; entry < first[2 * slot + 1]; entry++) this.entrants[targets[entry] >> 2] = slot;
  }

  private refresh(cell: number): void {
    const { evaluator, masks } = this;
    const { responses, details } = evaluator.layout;
    const isFull =
      respond(responses, details[Stride.Cell * cell + CellDetail.Response], evaluator.sumOf(cell) + 1) >
      evaluator.outputOf(cell);
    if (this.states[cell] === 1 + +isFull) return;
    this.states[cell] = 1 + +isFull;
    const { first, items } = this.sources;
    for (let index = first[cell], bit = bitOf(cell); index < first[cell + 1]; index++)
      masks[2 * (items[index] >> 2) + 1] ^= bit;
  }
}
