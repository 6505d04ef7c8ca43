// Moves on blocks of neighbouring places: fill one, slide one, or swap two, within a sequence or between parallel ones.
import { ANY_POSITION, type Aim } from '../moves/aim.js';
import type { Board, Move } from '../moves/move.js';
import type { Columns } from './columns.js';
import type { Sequences } from './find.js';

const LONGEST_BLOCK = 5;
const LONGEST_TRADE = 14;
/** A second block lies within this many places of the first. */
const REACH = 28;

/** The block that a move works on: `length` places from `from`, inside the sequence `begin .. end - 1`. */
class Blocks {
  from = 0;
  length = 0;
  begin = 0;
  end = 0;
  /** The label that the aim asked for, if `hasLabel`. */
  label = 0;
  hasLabel = false;

  constructor(
    readonly board: Board,
    readonly sequences: Sequences,
    private readonly aim: Aim,
  ) {}

  /** Picks a block around a random place, or around one that is in trouble. Short blocks fit more often. */
  choose(longest: number, isAimed: boolean): boolean {
    const { aim, sequences } = this;
    const { random, menu } = this.board;
    if (isAimed && !aim.atTrouble(0.3)) return false;
    const place = isAimed ? sequences.placeOf[aim.variable] : random.below(sequences.variables.length);
    if (place < 0) return false;
    this.hasLabel = isAimed && aim.position !== ANY_POSITION;
    if (this.hasLabel) this.label = menu.labelAt(aim.variable, aim.position);
    const sequence = sequences.sequenceAt[place];
    this.begin = sequences.first[sequence];
    this.end = sequences.first[sequence + 1];
    const length = 1 + random.below(1 + random.below(longest));
    const from = place - random.below(length);
    this.from = Math.max(this.begin, from);
    this.length = Math.min(this.end, from + length) - this.from;
    return true;
  }

  /** The start of a block as long as the chosen one and clear of it, or -1. */
  another(): number {
    const low = Math.max(this.begin, this.from - REACH);
    const other = low + this.board.random.below(Math.min(this.end - this.length, this.from + REACH) - low + 1);
    return Math.abs(other - this.from) >= this.length ? other : -1;
  }

  labelAt(place: number): number {
    return this.board.labelOf(this.sequences.variables[place]);
  }

  fill(from: number, label: number): boolean {
    for (let place = from; place < from + this.length; place++)
      if (!this.board.give(this.sequences.variables[place], label)) return false;
    return true;
  }

  swap(first: number, second: number): boolean {
    const { board } = this;
    const { variables } = this.sequences;
    const own = this.labelAt(first);
    const other = this.labelAt(second);
    return own === other || (board.give(variables[first], other) && board.give(variables[second], own));
  }
}

/** Gives a block one value. A second block can take what the first one lost, which keeps the sequence's totals. */
class Fill implements Move {
  constructor(
    readonly name: string,
    private readonly blocks: Blocks,
    private readonly isAimed: boolean,
    private readonly isDouble: boolean,
  ) {}

  propose(): boolean {
    const { blocks } = this;
    const { board } = blocks;
    if (!blocks.choose(LONGEST_BLOCK, this.isAimed)) return false;
    const variable = blocks.sequences.variables[blocks.from];
    const lost = board.labelOf(variable);
    if (
      !blocks.fill(
        blocks.from,
        blocks.hasLabel ? blocks.label : board.menu.labelAt(variable, board.otherOption(variable)),
      )
    )
      return false;
    if (!this.isDouble) return true;
    const other = blocks.another();
    return other >= 0 && blocks.fill(other, lost);
  }
}

/** Swaps a block, or two, with the same columns of a parallel sequence. That keeps every total across the sequences. */
class Trade implements Move {
  constructor(
    readonly name: string,
    private readonly blocks: Blocks,
    private readonly columns: Columns,
    private readonly isAimed: boolean,
    private readonly isDouble: boolean,
  ) {}

  propose(): boolean {
    const { blocks } = this;
    if (!blocks.choose(this.isDouble ? LONGEST_BLOCK : LONGEST_TRADE, this.isAimed)) return false;
    const peer = blocks.board.random.below(blocks.sequences.count);
    if (!this.trade(blocks.from, peer)) return false;
    if (!this.isDouble) return true;
    const other = blocks.board.evaluator.changeCount > 0 ? blocks.another() : -1;
    return other >= 0 && this.trade(other, peer);
  }

  private trade(from: number, peer: number): boolean {
    const { columnAt, count, places } = this.columns;
    for (let place = from; place < from + this.blocks.length; place++) {
      const opposite = places[peer * count + columnAt[place]];
      if (opposite >= 0 && !this.blocks.swap(place, opposite)) return false;
    }
    return true;
  }
}

class Exchange implements Move {
  readonly name = 'exchange';

  constructor(private readonly blocks: Blocks) {}

  propose(): boolean {
    const { blocks } = this;
    blocks.choose(LONGEST_BLOCK, false);
    const other = blocks.another();
    for (let offset = 0; other >= 0 && offset < blocks.length; offset++)
      if (!blocks.swap(blocks.from + offset, other + offset)) return false;
    return true;
  }
}

/** Turns a stretch by one place. */
class Slide implements Move {
  readonly name = 'slide';

  constructor(private readonly blocks: Blocks) {}

  propose(): boolean {
    const { blocks } = this;
    const { board, sequences } = blocks;
    blocks.choose(LONGEST_BLOCK, false);
    const last = Math.min(blocks.end - 1, blocks.from + blocks.length + board.random.below(LONGEST_BLOCK));
    const step = board.random.bits() < 0 ? 1 : -1;
    const stop = step > 0 ? last : blocks.from;
    let carried = blocks.labelAt(stop);
    for (let place = step > 0 ? blocks.from : last; place !== stop + step; place += step) {
      const label = blocks.labelAt(place);
      if (!board.give(sequences.variables[place], carried)) return false;
      carried = label;
    }
    return true;
  }
}

export function blockMoves(board: Board, aim: Aim, sequences: Sequences, columns: Columns | undefined): Move[] {
  const blocks = new Blocks(board, sequences, aim);
  const moves: Move[] = [
    new Fill('fill', blocks, false, false),
    new Fill('aimed fill', blocks, true, false),
    new Fill('double fill', blocks, true, true),
    new Exchange(blocks),
    new Slide(blocks),
  ];
  if (columns === undefined) return moves;
  return [
    ...moves,
    new Trade('trade', blocks, columns, false, false),
    new Trade('aimed trade', blocks, columns, true, false),
    new Trade('double trade', blocks, columns, false, true),
  ];
}
