// Moves for tuples. One that moves onto another's place sends that one to the place that it left.
import { ANY_POSITION, type Aim } from './aim.js';
import { Chain } from './chain.js';
import type { Board, Move } from './move.js';
import { NOBODY, type Occupancy } from './occupancy.js';

const PLACE_TRIES = 16;
/** One move in eight is not screened, so that hard counts can still be traded against costs. */
const UNSCREENED_MASK = 7;

const enum Sides {
  Coarse = 1,
  Fine = 2,
}

class Relocate implements Move {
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
      aimedPosition >= 0 || screen === undefined || (board.random.bits() & UNSCREENED_MASK) === 0 ? 0 : PLACE_TRIES;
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
      return !(tried < tries && board.evaluator.broken.size === 0 && board.isTooDear());
    }
  }
}

export function tupleMoves(board: Board, aim: Aim, occupancy: Occupancy): Move[] {
  const moves = [
    new Relocate('tuple coarse', 4, board, occupancy, Sides.Coarse, undefined),
    new Relocate('tuple fine', 0.4, board, occupancy, Sides.Fine, undefined),
    new Relocate('tuple both', 1, board, occupancy, Sides.Coarse | Sides.Fine, undefined),
    new Relocate('tuple aimed', 2, board, occupancy, Sides.Coarse | Sides.Fine, aim),
  ];
  const { screen } = board;
  if (screen === undefined) return moves;
  return [
    ...moves,
    new Chain('chain', 20, board, occupancy, screen, undefined),
    new Chain('aimed chain', 14, board, occupancy, screen, aim),
  ];
}
