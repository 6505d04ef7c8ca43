// Moves for tuples. One that moves onto another's place sends that one to the place that it left.
import { ANY_POSITION, type Aim } from './aim.js';
import type { Board, Guard, Move } from './move.js';
import type { Tuples } from './tuples.js';

import { tune } from '../annealing/tune.js';
const NOBODY = -1;
const PLACE_TRIES = 16;

/** Knows which tuple holds each place. If `isStrict`, it also keeps them all apart. */
export class Occupancy implements Guard {
  /** By place: the tuple that came there last. It may have left. */
  private readonly holders: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly board: Board,
    readonly tuples: Tuples,
    private readonly isStrict: boolean,
  ) {
    this.holders = new Int32Array(tuples.placeCount);
    this.places = new Int32Array(tuples.count);
  }

  reset(): void {
    this.holders.fill(NOBODY);
    for (let tuple = 0; tuple < this.tuples.count; tuple++) this.record(tuple);
  }

  holderOf(place: number): number {
    const holder = this.holders[place];
    return holder !== NOBODY && this.places[holder] === place ? holder : NOBODY;
  }

  admits(): boolean {
    const { evaluator } = this.board;
    const { indexOf } = this.tuples;
    for (let change = 0; this.isStrict && change < evaluator.changeCount; change++) {
      const tuple = indexOf[evaluator.changedVariable(change)] >> 1;
      if (tuple < 0) continue;
      const place = this.placeNow(tuple);
      const holder = this.holderOf(place);
      if (holder !== NOBODY && holder !== tuple && this.placeNow(holder) === place) return false;
      for (let earlier = 0; earlier < change; earlier++) {
        const other = indexOf[evaluator.changedVariable(earlier)] >> 1;
        if (other >= 0 && other !== tuple && this.placeNow(other) === place) return false;
      }
    }
    return true;
  }

  accept(): void {
    const { evaluator } = this.board;
    for (let change = 0; change < evaluator.changeCount; change++) {
      const index = this.tuples.indexOf[evaluator.changedVariable(change)];
      if (index >= 0) this.record(index >> 1);
    }
  }

  private placeNow(tuple: number): number {
    const { positions } = this.board;
    const { variables } = this.tuples;
    return this.tuples.placeOf(tuple, positions[variables[2 * tuple]], positions[variables[2 * tuple + 1]]);
  }

  private record(tuple: number): void {
    this.places[tuple] = this.placeNow(tuple);
    this.holders[this.places[tuple]] = tuple;
  }
}

const enum Sides {
  Coarse = 1,
  Fine = 2,
}

class Relocate implements Move {
  private readonly recklessMask = tune('reckless', 7);
  constructor(
    readonly name: string,
    readonly promise: number,
    private readonly board: Board,
    private readonly occupancy: Occupancy,
    private readonly sides: number,
    private readonly aim: Aim | undefined,
  ) {}

  propose(): boolean {
    const { board, aim } = this;
    const { tuples } = this.occupancy;
    if (aim === undefined) return this.relocate(board.random.below(tuples.count), this.sides, -1, ANY_POSITION);
    if (!aim.atTrouble(0.7)) return false;
    const index = tuples.indexOf[aim.variable];
    return (
      index >= 0 &&
      this.relocate(index >> 1, board.random.next() < 0.3 ? this.sides : 1 << (index & 1), index & 1, aim.position)
    );
  }

  /** Draws places until one looks possible, which is far cheaper than trying each as a move. */
  private relocate(tuple: number, sides: number, aimedSide: number, aimedPosition: number): boolean {
    const { board, occupancy } = this;
    const { positions, menu, screen } = board;
    const { tuples } = occupancy;
    const coarse = tuples.variables[2 * tuple];
    const fine = tuples.variables[2 * tuple + 1];
    const tries =
      aimedPosition >= 0 || screen === undefined || (board.random.bits() & this.recklessMask) === 0 ? 0 : PLACE_TRIES;
    for (let tried = 0; ; tried++) {
      const toCoarse =
        aimedSide === 0 && aimedPosition >= 0
          ? aimedPosition
          : sides & Sides.Coarse
            ? board.otherOption(coarse)
            : positions[coarse];
      const toFine =
        aimedSide === 1 && aimedPosition >= 0
          ? aimedPosition
          : sides & Sides.Fine
            ? board.otherOption(fine)
            : positions[fine];
      const holder = occupancy.holderOf(tuples.placeOf(tuple, toCoarse, toFine));
      const holderCoarse = holder === NOBODY ? coarse : tuples.variables[2 * holder];
      if (tried < tries && screen !== undefined && toCoarse !== positions[coarse]) {
        let entered = screen.fullAt(coarse, toCoarse);
        let left = screen.countsAt(coarse, positions[coarse]);
        if (holder !== NOBODY) {
          const back = menu.positionOf(holderCoarse, menu.labelAt(coarse, positions[coarse]));
          entered |= back < 0 ? -1 : screen.fullAt(holderCoarse, back);
          left |= screen.countsAt(holderCoarse, positions[holderCoarse]);
        }
        if (screen.forbids(entered, left)) {
          board.screened++;
          continue;
        }
      }
      if (holder !== NOBODY) {
        if (toCoarse !== positions[coarse] && !board.give(holderCoarse, board.labelOf(coarse))) return false;
        if (toFine !== positions[fine] && !board.give(tuples.variables[2 * holder + 1], board.labelOf(fine)))
          return false;
      }
      board.place(coarse, toCoarse);
      board.place(fine, toFine);
      return true;
    }
  }
}

export function tupleMoves(board: Board, aim: Aim, occupancy: Occupancy): Move[] {
  return [
    new Relocate('tuple coarse', 4, board, occupancy, Sides.Coarse, undefined),
    new Relocate('tuple fine', 0.4, board, occupancy, Sides.Fine, undefined),
    new Relocate('tuple both', 1, board, occupancy, Sides.Coarse | Sides.Fine, undefined),
    new Relocate('tuple aimed', 2, board, occupancy, Sides.Coarse | Sides.Fine, aim),
  ];
}
