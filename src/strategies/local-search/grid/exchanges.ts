// Moves on the grid that cause no clash: Kempe chains between two columns, and swaps of seats.
import type { Random } from '../../../engines/random.js';
import { Account } from './account.js';
import type { Books } from './books.js';
import type { Seating } from './seating.js';

export const LONGEST_CHAIN = 12;
/** Of a member and the holder of its seat, it is mostly the member that looks for another. */
const HOLDER_YIELDS = 0.2;
const MOST_KIN = 32;
const MOST_SEAT_TRIES = 32;
/** Each member of a chain leaves and takes a column and a seat, and each swap leaves and takes two seats. */
const MOST_CHANGES = 4 * Math.max(LONGEST_CHAIN, MOST_KIN);

export class Exchanges {
  /** By item. */
  readonly columnOf: Int32Array;
  readonly seatOf: Int32Array;
  /** Apart from a constant. */
  cost = 0.5;
  readonly account: Account;
  /** The index of no item. */
  private readonly nobody: number;
  /** By `column * width + seat`, and by hard count: the item that is there. */
  private readonly sitters: Int32Array;
  private readonly holders: Int32Array;
  private readonly members: Int32Array;
  /** By item: the last trial that it was a member of. */
  private readonly marks: Int32Array;
  private trial = 0;
  /** Pairs of a place and its former sitter. */
  private readonly seatLog = new Int32Array(2 * MOST_CHANGES);
  private seatLogLength = 0;
  private readonly width: number;
  private readonly height: number;

  constructor(
    private readonly seating: Seating,
    private readonly books: Books,
    private readonly random: Random,
  ) {
    const { count, columns, seats } = seating;
    this.nobody = count;
    [this.height, this.width] = [columns.size, seats.size];
    this.columnOf = new Int32Array(count);
    this.seatOf = new Int32Array(count);
    this.sitters = new Int32Array(columns.size * seats.size);
    this.holders = new Int32Array(books.clashCount);
    this.members = new Int32Array(count + LONGEST_CHAIN + 2);
    this.marks = new Int32Array(count + 1);
    this.account = new Account(books, MOST_CHANGES);
  }

  /** Takes on `columnOf` and `seatOf`, which must keep the hard rules. */
  load(): void {
    const { account, columnOf, seatOf } = this;
    this.sitters.fill(this.nobody);
    this.holders.fill(this.nobody);
    account.clear();
    this.cost = 0;
    for (let item = 0; item < columnOf.length; item++) {
      const first = this.books.firstChoice[item];
      this.cost += account.change(first + columnOf[item], 1) + account.change(first + this.height + seatOf[item], 1);
      account.commit();
      this.sitters[columnOf[item] * this.width + seatOf[item]] = item;
      this.hold(first + columnOf[item], item);
    }
  }

  /**
   * Sends an item to another column, and whatever it clashes with the other way. With `keepsSeats`, so goes whoever
   * has a member's seat. The move is kept if it raises the cost by no more than `threshold`.
   */
  chain(item: number, to: number, keepsSeats: boolean, longest: number, threshold: number): boolean {
    const { account, members, columnOf } = this;
    const { firstChoice } = this.books;
    const both = columnOf[item] ^ to;
    const length = this.gather(item, both, keepsSeats, longest);
    if (length === 0 || (length === 2 && firstChoice[item] === firstChoice[members[1]])) return false;
    let rise = 0;
    for (let index = 0; index < length; index++) {
      const member = members[index];
      rise += account.change(firstChoice[member] + columnOf[member], -1);
      rise += account.change(firstChoice[member] + (columnOf[member] ^ both), 1);
    }
    // Seating seldom makes a chain cheaper.
    if (rise <= threshold) rise += this.reseat(length, both, threshold - rise);
    if (!this.settle(rise, threshold)) return false;
    for (let index = 0; index < length; index++)
      this.hold(firstChoice[members[index]] + columnOf[members[index]], this.nobody);
    for (let index = 0; index < length; index++)
      this.hold(firstChoice[members[index]] + (columnOf[members[index]] ^= both), members[index]);
    return true;
  }

  /** Gives an item another seat in its column, and its own to whoever had that. With `withKin`, its like follow. */
  swapSeats(item: number, to: number, withKin: boolean, threshold: number): boolean {
    const { sitters, width, seatOf } = this;
    const { firstChoice } = this.books;
    const from = seatOf[item];
    if (this.seating.seats.positions[item * width + to] < 0) return false;
    let rise = 0;
    for (
      let column = withKin ? 0 : this.columnOf[item], end = withKin ? this.height : column + 1;
      column < end;
      column++
    ) {
      const row = column * width;
      const mover = sitters[row + from];
      if (mover === this.nobody || firstChoice[mover] !== firstChoice[item] || this.seatLogLength === 4 * MOST_KIN)
        continue;
      const holder = sitters[row + to];
      rise += this.shift(mover, from, to);
      if (holder !== this.nobody) rise += this.shift(holder, to, from);
      this.sit(row + to, mover);
      this.sit(row + from, holder);
    }
    return this.settle(rise, threshold);
  }

  /** Lists a chain in `members`. Gives its length, or 0 if it is too long or one may not move. */
  private gather(item: number, both: number, keepsSeats: boolean, longest: number): number {
    const { members, marks, holders, columnOf, height } = this;
    const { firstChoice, firstClash, clashes } = this.books;
    const { positions } = this.seating.columns;
    if (this.trial === 2 ** 30) marks.fill((this.trial = 0));
    const trial = (marks[item] = marks[this.nobody] = ++this.trial);
    members[0] = item;
    let length = 1;
    for (let index = 0; index < length; index++) {
      const member = members[index];
      const column = columnOf[member] ^ both;
      if (length > longest || positions[member * height + column] < 0) return 0;
      const choice = firstChoice[member] + column;
      // A rival is written down in any case and counted only if it is new, which spares a branch.
      for (let clash = firstClash[choice], end = firstClash[choice + 1]; clash < end; clash++) {
        const rival = (members[length] = holders[clashes[clash]]);
        length = (length + (((marks[rival] - trial) | 0) >>> 31)) | 0;
        marks[rival] = trial;
      }
      this.account.work += 2;
      if (!keepsSeats) continue;
      const sitter = (members[length] = this.sitters[column * this.width + this.seatOf[member]]);
      length = (length + (((marks[sitter] - trial) | 0) >>> 31)) | 0;
      marks[sitter] = trial;
    }
    return length;
  }

  /** Seats a chain's members in their new columns. Returns the rise, or gives up with one above `allowance`. */
  private reseat(length: number, both: number, allowance: number): number {
    const { members, columnOf, seatOf, sitters, width, nobody } = this;
    for (let index = 0; index < length; index++)
      this.sit(columnOf[members[index]] * width + seatOf[members[index]], nobody);
    let unseated = length;
    for (let index = 0; index < length; index++) {
      const member = members[index];
      const place = (columnOf[member] ^ both) * width + seatOf[member];
      if (sitters[place] === nobody) this.sit(place, member);
      else members[unseated++] = member;
    }
    let rise = 0;
    for (let index = length; index < unseated && rise <= allowance; index++) {
      let mover = members[index];
      const row = (columnOf[mover] ^ both) * width;
      const seat = seatOf[mover];
      if (this.random.next() < HOLDER_YIELDS) {
        const holder = sitters[row + seat];
        this.sit(row + seat, mover);
        mover = holder;
      }
      rise += this.findSeat(mover, row, seat);
    }
    return rise;
  }

  /** Gives an item the cheapest free seat of a row, in place of `from`. */
  private findSeat(item: number, row: number, from: number): number {
    const { account, sitters, width } = this;
    const { positions } = this.seating.seats;
    const first = this.books.firstChoice[item] + this.height;
    const relief = account.change(first + from, -1);
    let best = -1;
    let least = Infinity;
    for (let left = Math.min(width, MOST_SEAT_TRIES), seat = this.random.below(width); left > 0; left--) {
      if (++seat === width) seat = 0;
      if (sitters[row + seat] !== this.nobody || positions[item * width + seat] < 0) continue;
      const rise = account.appraise(first + seat);
      if (rise >= least) continue;
      best = seat;
      least = rise;
    }
    account.work += width >> 1;
    if (best < 0) return Infinity;
    this.sit(row + best, item);
    return relief + account.change(first + best, 1);
  }

  private shift(item: number, from: number, to: number): number {
    if (this.seating.seats.positions[item * this.width + to] < 0) return Infinity;
    const first = this.books.firstChoice[item] + this.height;
    return this.account.change(first + from, -1) + this.account.change(first + to, 1);
  }

  private sit(place: number, item: number): void {
    this.seatLog[this.seatLogLength++] = place;
    this.seatLog[this.seatLogLength++] = this.sitters[place];
    this.sitters[place] = item;
  }

  private hold(choice: number, item: number): void {
    const { firstClash, clashes } = this.books;
    for (let clash = firstClash[choice]; clash < firstClash[choice + 1]; clash++) this.holders[clashes[clash]] = item;
  }

  /** Keeps or takes back the costs and seats on trial. */
  private settle(rise: number, threshold: number): boolean {
    const { seatLog, sitters } = this;
    const isKept = rise <= threshold;
    for (let at = this.seatLogLength - 2; at >= 0; at -= 2) {
      const place = seatLog[at];
      if (!isKept) sitters[place] = seatLog[at + 1];
      else if (sitters[place] !== this.nobody) this.seatOf[sitters[place]] = place % this.width;
    }
    this.seatLogLength = 0;
    if (isKept) {
      this.account.commit();
      this.cost += rise;
    } else this.account.undo();
    return isKept;
  }
}
