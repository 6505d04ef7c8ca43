// A Kempe chain on tuples: one takes another coarse value, and whatever a hard count then has too many of goes the
// other way. A tuple whose place is taken finds a free one with the same coarse value, or sends the holder there.
import { ANY_POSITION, type Aim } from './aim.js';
import type { Board, Move } from './move.js';
import { NOBODY, type Occupancy } from './occupancy.js';
import type { Screen } from './screen.js';

const LONGEST_CHAIN = 12;
const MOST_FINE_TRIES = 32;

export class Chain implements Move {
  private readonly members = new Int32Array(LONGEST_CHAIN);
  private length = 0;
  /** The bits of the counts that its members leave. */
  private leftCounts = 0;

  constructor(
    readonly name: string,
    readonly promise: number,
    private readonly board: Board,
    private readonly occupancy: Occupancy,
    private readonly screen: Screen,
    private readonly aim: Aim | undefined,
  ) {}

  propose(): boolean {
    const { board, members, aim } = this;
    const { tuples } = this.occupancy;
    if (aim?.atTrouble(0.5) === false) return false;
    const index = aim === undefined ? 2 * board.random.below(tuples.count) : tuples.indexOf[aim.variable];
    if (index < 0) return false;
    const first = tuples.variables[2 * (members[0] = index >> 1)];
    const left = board.labelOf(first);
    const isNamed = aim?.variable === first && aim.position !== ANY_POSITION;
    this.leftCounts = this.screen.countsAt(first, board.positions[first]);
    board.place(first, isNamed ? aim.position : board.otherOption(first));
    const entered = board.labelOf(first);
    this.length = 1;
    for (let member = 0; member < this.length; member++) {
      const variable = tuples.variables[2 * members[member]];
      if (!this.makeWay(variable, board.labelOf(variable) === left ? entered : left)) return false;
    }
    board.extraSteps += this.length >> 1;
    // Seating seldom makes a chain cheaper. Broken rules that are not counts get their chance now and then.
    const mayMend =
      board.evaluator.broken.size > 0 && (this.screen.mayMend(this.leftCounts) || board.random.below(8) === 0);
    if (!mayMend && board.isTooDear()) return false;
    for (let member = 0; member < this.length; member++) if (!this.seat(members[member])) return false;
    return true;
  }

  /** Gives the label to the variables that share a full count with this one. */
  private makeWay(variable: number, label: number): boolean {
    const { board, screen } = this;
    const { indexOf } = this.occupancy.tuples;
    for (let rival = screen.rivalOf(variable); rival >= 0; rival = screen.rivalOf(variable)) {
      const isCoarse = indexOf[rival] >= 0 && (indexOf[rival] & 1) === 0;
      this.leftCounts |= screen.countsAt(rival, board.positions[rival]);
      if (this.length === LONGEST_CHAIN || !isCoarse || !board.give(rival, label)) return false;
      this.members[this.length++] = indexOf[rival] >> 1;
    }
    return true;
  }

  private seat(tuple: number): boolean {
    const { board, occupancy } = this;
    const { positions, menu, random, evaluator } = board;
    const { tuples } = occupancy;
    const holder = occupancy.holderOnTrial(occupancy.placeNow(tuple));
    if (holder === NOBODY || holder === tuple) return true;
    const mover = random.bits() < 0 ? tuple : holder;
    const coarse = positions[tuples.variables[2 * mover]];
    const fine = tuples.variables[2 * mover + 1];
    const count = menu.optionCount(fine);
    let best = -1;
    let least = Infinity;
    for (let left = Math.min(count, MOST_FINE_TRIES), option = random.below(count); left > 0; left--) {
      const position = menu.option(fine, option);
      if (++option === count) option = 0;
      if (occupancy.holderOnTrial(tuples.placeOf(mover, coarse, position)) !== NOBODY) continue;
      const rise = evaluator.appraise(fine, position);
      if (rise >= least) continue;
      best = position;
      least = rise;
    }
    if (best >= 0) board.place(fine, best);
    return best >= 0;
  }
}
