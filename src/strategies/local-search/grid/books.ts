// Lays the terms out by choice, in flat arrays. A *choice* is an item's column or seat.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { intColumn } from '../../../problem/columns.js';
import type { Board } from '../moves/move.js';
import type { Clashes } from './clashes.js';
import { visitFeeds } from './feeds.js';
import type { Term } from './fusing.js';
import type { Seating } from './seating.js';
import type { Terms } from './terms.js';

/** What a choice adds to one tally. The first two are indices into the state. */
export const enum Entry {
  Tally,
  Term,
  Amount,
  Stride,
}

/** Equal tables are stored once, which keeps them in the cache. */
class Shelf {
  readonly numbers: number[] = [];
  private readonly offsets = new Map<string, number>();

  add(table: readonly number[]): number {
    const key = table.join();
    if (!this.offsets.has(key)) this.offsets.set(key, this.numbers.push(...table) - table.length);
    return this.offsets.get(key) as number;
  }
}

export interface Books {
  /** By item: its first choice. Its columns come first, then its seats. Items that no rule tells apart share them. */
  readonly firstChoice: Int32Array;
  /** By choice: its entries; its own cost; and the hard counts that it fills. */
  readonly firstEntry: Int32Array;
  readonly entries: Int32Array;
  readonly prices: Float64Array;
  readonly firstClash: Int32Array;
  readonly clashes: Int32Array;
  readonly clashCount: number;
  readonly signals: Int32Array;
  readonly costs: Float64Array;
  /** With no choice made: for each tally its index into `signals`, and for each term its index into `costs`. */
  readonly blank: Int32Array;
  /** By the state's index of a term: its least cost. */
  readonly floors: Float64Array;
  /** The most entries of any choice. */
  readonly longest: number;
}

/** `readers` has, by cell, pairs of a tally and its term. */
function* shelveTerms(
  terms: readonly Term[],
  readers: (number[] | undefined)[],
): Steps<Pick<Books, 'signals' | 'costs' | 'blank' | 'floors'>> {
  const [signals, costs] = [new Shelf(), new Shelf()];
  const blank: number[] = [];
  const floors: number[] = [];
  const pace = new Pace();
  for (const term of terms) {
    const index = blank.push(costs.add(term.costs)) - 1;
    floors.push(Math.min(...term.costs));
    for (const tally of term.tallies) {
      (readers[tally.cell] ??= []).push(blank.push(signals.add(tally.signals) - tally.least) - 1, index);
      blank[index] += tally.signals[-tally.least];
      floors.push(0);
    }
    if (pace.due(8 * term.costs.length + 128 * term.tallies.length)) yield;
  }

  return {
    signals: Int32Array.from(signals.numbers),
    costs: Float64Array.from(costs.numbers),
    blank: Int32Array.from(blank),
    floors: Float64Array.from(floors),
  };
}

export function* openBooks(
  board: Board,
  seating: Seating,
  { isCount, cliquesOf, cliqueCount }: Clashes,
  { terms, rates }: Terms,
): Steps<Books> {
  const { cellCount } = board.evaluator.layout;
  const { columns, seats } = seating;
  const readers = new Array<number[] | undefined>(cellCount).fill(undefined);
  const tables = yield* shelveTerms(terms, readers);
  const [firstEntry, entries, firstClash, clashes] = [intColumn(), intColumn(), intColumn(), intColumn()];
  const prices: number[] = [];
  const firstChoice = new Int32Array(seating.count);
  const known = new Map<string, number>();
  const pace = new Pace();
  let longest = 0;
  firstEntry.push(0);
  firstClash.push(0);
  for (let item = 0; item < seating.count; item++) {
    // A choice that is not open has the price NaN. `ends` has two for each choice: of its entries, and of its clashes.
    const own = { prices: [] as number[], entries: [] as number[], ends: [] as number[], clashes: [] as number[] };
    const visit = (cell: number, amount: number): void => {
      own.prices[own.prices.length - 1] += rates[cell] * amount;
      if (isCount[cell] === 1) own.clashes.push(cell);
      for (let list = readers[cell], at = 0; list !== undefined && at < list.length; at += 2)
        own.entries.push(list[at], list[at + 1], amount);
    };
    for (const axis of [columns, seats]) {
      for (let line = 0; line < axis.size; line++) {
        const position = axis.positions[item * axis.size + line];
        const before = own.entries.length;
        own.prices.push(position < 0 ? NaN : 0);
        if (position >= 0) visitFeeds(board, axis.variables[item], position, visit);
        if (axis === columns)
          for (const clique of cliquesOf[item]) own.clashes.push(cellCount + clique * axis.size + line);
        own.ends.push(own.entries.length, own.clashes.length);
        longest = Math.max(longest, (own.entries.length - before) / Entry.Stride);
      }
    }
    const signature = JSON.stringify(own);
    if (pace.due(signature.length)) yield;
    firstChoice[item] = known.get(signature) ?? prices.length;
    if (known.has(signature)) continue;
    known.set(signature, prices.length);
    own.prices.forEach((price, choice) => {
      prices.push(price);
      firstEntry.push(entries.length + own.ends[2 * choice]);
      firstClash.push(clashes.length + own.ends[2 * choice + 1]);
    });
    for (const number of own.entries) entries.push(number);
    for (const clash of own.clashes) clashes.push(clash);
  }
  return {
    ...tables,
    firstChoice,
    firstEntry: firstEntry.view(),
    entries: entries.view(),
    prices: Float64Array.from(prices),
    firstClash: firstClash.view(),
    clashes: clashes.view(),
    clashCount: cellCount + cliqueCount * seating.columns.size,
    longest,
  };
}
