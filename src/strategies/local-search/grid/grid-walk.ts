// A Metropolis walk on the grid. It leaves the evaluator alone, but for the solutions that it reports.
import type { Sources } from '../../../engines/incremental/sources.js';
import { exponential } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import type { SearchContext } from '../../search.js';
import type { Board } from '../moves/move.js';
import type { Tuples } from '../moves/tuples.js';
import { openBooks, type Books } from './books.js';
import { readClashes } from './clashes.js';
import { Exchanges, LONGEST_CHAIN } from './exchanges.js';
import { measureReach } from './feeds.js';
import { readSeating, type Seating } from './seating.js';
import { flattenCosts } from './terms.js';

const BATCH = 1024;
const WORK_PER_STEP = 32;
/** Of 256 moves, those below each number: swaps of seats with an item's like, without, and chains that keep seats. */
const KIN_SWAPS = 14;
const SEAT_SWAPS = 42;
const SEATED_CHAINS = 120;
/** Of 256 moves, those that start from a costly item. */
const AIMED = 100;
/** Longer chains seldom pass, so only one try in four may go on with one. */
const SHORT_CHAIN = 4;
/** In large changes of cost. */
const BARRIER = 2 ** 16;

export class GridWalk {
  /** The cheapest places since `load`. */
  private readonly best: { cost: number; readonly columnOf: Int32Array; readonly seatOf: Int32Array };
  private readonly exchanges: Exchanges;
  /** The items that add to a cost which could be lower, as of the last survey. */
  private readonly costly: Int32Array;
  private costlyCount = 0;
  /** In steps. */
  private surveyIn = 0;

  /** Gives nothing unless the problem is all on a grid. `large` is a large change in the weighted costs. */
  static *create(board: Board, tuples: Tuples, sources: Sources, large: number): Steps<GridWalk | undefined> {
    const seating = yield* readSeating(board, tuples);
    if (seating === undefined) return undefined;
    const clashes = yield* readClashes(board, seating, sources);
    const reach = yield* measureReach(board, seating);
    const terms = yield* flattenCosts(board.evaluator, sources, reach, clashes.barriers, BARRIER * large);
    const books = terms && (yield* openBooks(board, seating, clashes, terms));
    return books && new GridWalk(board, seating, books, clashes.barriers.length > 0);
  }

  private constructor(
    private readonly board: Board,
    private readonly seating: Seating,
    private readonly books: Books,
    /** Whether hard rules other than clashes may lock it in. */
    readonly hasBarriers: boolean,
  ) {
    const { count } = seating;
    this.exchanges = new Exchanges(seating, books, board.random);
    this.best = { cost: Infinity, columnOf: new Int32Array(count), seatOf: new Int32Array(count) };
    this.costly = new Int32Array(count);
  }

  /** Apart from a constant. */
  get bestCost(): number {
    return this.best.cost;
  }

  /** Starts from the board's assignment, which must be a solution. */
  load(): void {
    const { exchanges, seating, board } = this;
    for (const [{ size, variables, positions }, lines] of [
      [seating.columns, exchanges.columnOf],
      [seating.seats, exchanges.seatOf],
    ] as const)
      variables.forEach(
        (variable, item) => (lines[item] = positions.indexOf(board.positions[variable], item * size) - item * size),
      );
    exchanges.load();
    this.note();
  }

  /** Puts the best or the present places on trial on the board. */
  show(which: 'best' | 'present'): void {
    const { seating, board } = this;
    const { columnOf, seatOf } = which === 'best' ? this.best : this.exchanges;
    for (const [{ size, variables, positions }, lines] of [
      [seating.columns, columnOf],
      [seating.seats, seatOf],
    ] as const)
      variables.forEach((variable, item) => board.place(variable, positions[item * size + lines[item]]));
  }

  *run(context: SearchContext, steps: number, temperature: number): Generator<number, number, void> {
    let taken = 0;
    while (taken < steps) {
      const stepsLeft = Math.max(1, context.budget.stepsLeft());
      const batch = Math.ceil(Math.min(BATCH, steps - taken, stepsLeft));
      // A survey takes about a step for each item.
      if (this.surveyIn <= 0) this.survey();
      this.surveyIn -= batch;
      context.count('moves', this.repeat(WORK_PER_STEP * batch, temperature));
      taken += batch;
      yield batch;
    }
    return taken;
  }

  private survey(): void {
    const { account, columnOf, seatOf } = this.exchanges;
    const { firstChoice } = this.books;
    this.surveyIn = columnOf.length;
    this.costlyCount = 0;
    for (let item = 0; item < columnOf.length; item++) {
      if (
        account.isCostly(firstChoice[item] + columnOf[item]) ||
        account.isCostly(firstChoice[item] + this.seating.columns.size + seatOf[item])
      )
        this.costly[this.costlyCount++] = item;
    }
  }

  /** Returns the number of moves. */
  private repeat(work: number, temperature: number): number {
    const { exchanges, best, costly, costlyCount } = this;
    const { account, columnOf, seatOf } = exchanges;
    const { count, columns, seats } = this.seating;
    const { random } = this.board;
    let moves = 0;
    for (account.work = 0; account.work < work;) {
      const bits = random.bits();
      const kind = bits & 255;
      const threshold = temperature * exponential(bits, random);
      const isAimed = ((bits >> 8) & 255) < AIMED && costlyCount > 0;
      const item = isAimed ? costly[random.below(costlyCount)] : random.below(count);
      const line = random.below(kind < SEAT_SWAPS ? seats.size : columns.size);
      account.work += 4;
      if (line === (kind < SEAT_SWAPS ? seatOf : columnOf)[item]) continue;
      moves++;
      const isKept =
        kind < SEAT_SWAPS
          ? exchanges.swapSeats(item, line, kind < KIN_SWAPS, threshold)
          : exchanges.chain(
              item,
              line,
              kind < SEATED_CHAINS,
              ((bits >> 16) & 3) === 0 ? LONGEST_CHAIN : SHORT_CHAIN,
              threshold,
            );
      if (isKept && exchanges.cost < best.cost) this.note();
    }
    return moves;
  }

  private note(): void {
    const { best, exchanges } = this;
    best.cost = exchanges.cost;
    best.columnOf.set(exchanges.columnOf);
    best.seatOf.set(exchanges.seatOf);
  }
}
