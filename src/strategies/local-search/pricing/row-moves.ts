// Changes to the labels of one row: fill a block, swap two, turn a stretch, or borrow one from a plan of any row.
import type { Random } from '../../../engines/random.js';
import type { Menu } from '../moves/menu.js';
import type { Rows } from './rows.js';

const LONGEST_BLOCK = 5;
const LONGEST_SLIDE = 10;
/** A second block lies within this many places of the first. */
const REACH = 28;
const REMEMBERED_PLANS = 200;
/** The chances of the kinds of move, added up. */
const enum Below {
  Borrow = 0.25,
  Fill = 0.45,
  DoubleFill = 0.6,
  Swap = 0.8,
}

export class RowMoves {
  /** By offset in the row. They differ only from `low` up to `high`. */
  readonly labels: Int32Array;
  readonly trial: Int32Array;
  low = 0;
  high = 0;
  /** By row: the labels of good plans that it has had. */
  readonly remembered: Int32Array[][];

  constructor(
    private readonly rows: Rows,
    private readonly menu: Menu,
    private readonly random: Random,
    longest: number,
  ) {
    this.labels = new Int32Array(longest);
    this.trial = new Int32Array(longest);
    this.remembered = Array.from({ length: rows.sequenceCount }, () => []);
  }

  remember(row: number, labels: Int32Array): void {
    const known = this.remembered[row];
    known[known.length < REMEMBERED_PLANS ? known.length : this.random.below(known.length)] = labels;
  }

  /** Returns whether the trial differs. */
  propose(row: number): boolean {
    const { labels, trial, random, menu, remembered } = this;
    const first = this.rows.first[row];
    const length = this.rows.first[row + 1] - first;
    const kind: Below = random.next();
    const size = 1 + random.below(1 + random.below(Math.min(length, kind < Below.Borrow ? REACH : LONGEST_BLOCK)));
    const from = random.below(length - size + 1);
    const nearest = Math.max(0, from - REACH);
    let other = nearest + random.below(Math.min(length - size, from + REACH) - nearest + 1);
    let to = from + size;
    if (kind < Below.Fill || kind >= Below.Swap) other = from;
    if (kind < Below.Borrow) {
      const known = remembered[random.below(remembered.length)];
      const source = known.length > 0 ? known[random.below(known.length)] : labels;
      for (let at = from; at < to && at < source.length; at++) trial[at] = source[at];
    } else if (kind < Below.DoubleFill) {
      const variable = this.rows.variables[first + from];
      const label = menu.labelAt(variable, menu.option(variable, random.below(menu.optionCount(variable))));
      for (let at = other; at < other + size; at++) trial[at] = labels[from];
      for (let at = from; at < to; at++) trial[at] = label;
    } else if (kind < Below.Swap) {
      for (let at = 0; at < size; at++) {
        trial[from + at] = labels[other + at];
        trial[other + at] = labels[from + at];
      }
    } else {
      to = Math.min(length, to + 1 + random.below(LONGEST_SLIDE));
      const turn = random.bits() < 0 ? size : to - from - size;
      for (let at = from; at < to; at++) trial[at] = labels[from + ((at - from + turn) % (to - from))];
    }
    let low = Math.min(from, other);
    let high = Math.max(to, other + size);
    while (low < high && trial[low] === labels[low]) low++;
    while (low < high && trial[high - 1] === labels[high - 1]) high--;
    this.low = low;
    this.high = high;
    return low < high;
  }

  keep(): void {
    for (let at = this.low; at < this.high; at++) this.labels[at] = this.trial[at];
  }

  undo(): void {
    for (let at = this.low; at < this.high; at++) this.trial[at] = this.labels[at];
  }
}
