// The weighted cost of the choices that are made, with changes on trial.
import { Entry, type Books } from './books.js';

export class Account {
  /** Entries applied so far. */
  work = 0;
  private readonly state: Int32Array;
  /** The state as of the last commit. */
  private readonly settled: Int32Array;
  private readonly log: Int32Array;
  private logLength = 0;

  /** A trial has at most `mostChanges` calls of `change`. */
  constructor(
    private readonly books: Books,
    mostChanges: number,
  ) {
    this.state = books.blank.slice();
    this.settled = books.blank.slice();
    this.log = new Int32Array(2 * mostChanges * books.longest);
  }

  clear(): void {
    this.state.set(this.books.blank);
    this.settled.set(this.books.blank);
  }

  /** Makes a choice, or with a `sign` of -1 takes it back. Returns the rise in cost. */
  change(choice: number, sign: number): number {
    const { state, log } = this;
    const { firstEntry, entries, signals, costs, prices } = this.books;
    let { logLength } = this;
    let rise = sign * prices[choice];
    for (let entry = firstEntry[choice], end = firstEntry[choice + 1]; entry < end; entry += Entry.Stride) {
      const tally = entries[entry + Entry.Tally];
      const term = entries[entry + Entry.Term];
      const sum = state[tally];
      const index = state[term];
      const newSum = (sum + Math.imul(sign, entries[entry + Entry.Amount])) | 0;
      const newIndex = (index + signals[newSum] - signals[sum]) | 0;
      state[tally] = newSum;
      state[term] = newIndex;
      rise += costs[newIndex] - costs[index];
      log[logLength] = tally;
      log[logLength + 1] = term;
      logLength = (logLength + 2) | 0;
    }
    this.logLength = logLength;
    return rise;
  }

  /** What making a choice would add, if no two of its entries shared a term. */
  appraise(choice: number): number {
    const { state } = this;
    const { firstEntry, entries, signals, costs, prices } = this.books;
    let rise = prices[choice];
    for (let entry = firstEntry[choice], end = firstEntry[choice + 1]; entry < end; entry += Entry.Stride) {
      const sum = state[entries[entry + Entry.Tally]];
      const index = state[entries[entry + Entry.Term]];
      rise += costs[index + signals[sum + entries[entry + Entry.Amount]] - signals[sum]] - costs[index];
    }
    return rise;
  }

  /** Whether a choice that was made feeds a term that could cost less. */
  isCostly(choice: number): boolean {
    const { firstEntry, entries, costs, floors } = this.books;
    for (let entry = firstEntry[choice]; entry < firstEntry[choice + 1]; entry += Entry.Stride) {
      const term = entries[entry + Entry.Term];
      if (costs[this.state[term]] > floors[term]) return true;
    }
    return false;
  }

  commit(): void {
    this.copy(this.state, this.settled);
  }

  undo(): void {
    this.copy(this.settled, this.state);
  }

  private copy(from: Int32Array, to: Int32Array): void {
    const { log, logLength } = this;
    for (let at = 0; at < logLength; at++) to[log[at]] = from[log[at]];
    this.work += logLength >> 1;
    this.logLength = 0;
  }
}
