// Lowers the price of a solution by rounds of annealing, each of which is recombined with the best so far.
import type { Found } from '../../../incumbent.js';
import type { Search, SearchContext } from '../../../search.js';
import { LOCAL_SEARCH } from '../../method.js';
import { createTable, satisfy } from '../satisfy.js';
import { columnsAt, positionsAt } from '../state/grid.js';
import type { Counted } from '../state/meter.js';
import { PriceTable } from '../state/price-table.js';
import type { Prices } from '../structure/prices.js';
import type { Rules } from '../structure/rules.js';
import { positionsOf, valuesAt } from '../structure/slots.js';
import { Mover } from './mover.js';
import { recombine } from './recombine.js';

/** A round's length is the number of tries for each allowed value. */
const FIRST_LENGTH = 8;
const FIRST_LONG_LENGTH = 200;
const GROWTH = 1.15;
const STAGES = 64;
/** Temperatures, relative to the coarsest and the finest price. */
const HOTTEST = 0.7;
const COLDEST = 0.12;
const PENALTY_RISE = 1.3;
const PENALTY_FALL = 1.05;

export function* cheapen(context: SearchContext, rules: Rules, prices: Prices): Search {
  const conflicts = yield* createTable(context, rules);
  if (context.incumbent.best === undefined && (yield* satisfy(context, rules, conflicts, prices.bySlot)) === 'proof')
    return 'proof';
  yield* new Cheapening(context, rules, prices, new PriceTable(prices, conflicts)).run();
}

class Cheapening {
  private readonly mover: Mover;
  private readonly scopes: readonly Int32Array[];
  private elite: Int32Array;
  /** The incumbent's solution that this search last made or took on. */
  private known: Found | undefined = undefined;
  private offeredPrice = Infinity;

  constructor(
    private readonly context: SearchContext,
    rules: Rules,
    private readonly prices: Prices,
    private readonly table: PriceTable,
  ) {
    this.mover = new Mover(table, context.random);
    this.mover.penalty = 2 * prices.coarsest;
    this.scopes = [...rules.links.scopes, ...prices.links.scopes, ...rules.side.map(({ scope }) => scope)];
    this.elite = table.conflicts.columns.slice();
  }

  /** Many short rounds suit small, rugged problems, and one long round suits large ones, so each kind gets half. */
  *run(): Counted {
    const { random } = this.context;
    let longLength = FIRST_LONG_LENGTH;
    let shortTotal = 0;
    for (let round = 0, length = FIRST_LENGTH; ; round++, length *= GROWTH ** (1 / Math.sqrt(round))) {
      // Every other round starts afresh. The rest melt only the finer part of the best, and the first hardly any.
      yield* this.anneal(round % 2 === 1 ? 1 : round === 0 ? 0.1 : random.next(), length);
      if ((shortTotal += length) < longLength) continue;
      yield* this.anneal(1, longLength);
      [shortTotal, longLength] = [0, 2 * longLength];
    }
  }

  /** `heat` places the first temperature between the coldest, at 0, and the hottest, at 1. */
  private *anneal(heat: number, length: number): Counted {
    const { prices, table, mover } = this;
    const coldest = COLDEST * prices.finest;
    this.takeIncumbent();
    yield* this.load(this.elite);
    mover.lowPrice = Infinity;
    yield* this.cool(coldest * ((HOTTEST * prices.coarsest) / coldest) ** heat, coldest, this.triesFor(length));
    if (mover.lowPrice === Infinity) return;
    yield* this.load(mover.lowColumns);
    yield* recombine(table, this.elite, this.scopes);
    mover.noteLow();
    this.offer();
    if (mover.lowPrice <= this.offeredPrice) this.elite = mover.lowColumns.slice();
  }

  private triesFor(length: number): number {
    return Math.ceil((length * this.mover.choices.length) / STAGES);
  }

  private *cool(from: number, to: number, triesPerStage: number): Counted {
    const { mover, prices } = this;
    const { conflicts } = this.table;
    for (let stage = 0; stage < STAGES; stage++) {
      const temperature = from * (to / from) ** (stage / (STAGES - 1));
      for (let left = triesPerStage; left > 0;) {
        left -= mover.sweep(left, temperature);
        if (!conflicts.meter.isDue) continue;
        this.offer();
        yield conflicts.meter.take();
      }
      // A low penalty lets the search cross between solutions, and a high one brings it back to them.
      const penalty = conflicts.violation > 0 ? mover.penalty * PENALTY_RISE : mover.penalty / PENALTY_FALL;
      mover.penalty = Math.min(Math.max(penalty, prices.coarsest), 2 ** 20 * prices.coarsest);
      // The best solution is no find, but the first that differs from it may have a better region.
      if (stage === STAGES / 2 && mover.lowPrice >= this.offeredPrice) mover.lowPrice = Infinity;
      this.offer();
    }
  }

  private *load(columns: Int32Array): Counted {
    yield* this.table.conflicts.load(columns);
    yield* this.table.load();
  }

  private takeIncumbent(): void {
    const { problem, incumbent } = this.context;
    const { grid } = this.table.conflicts;
    if (incumbent.best === undefined || incumbent.best === this.known) return;
    this.known = incumbent.best;
    this.elite = columnsAt(grid, positionsOf(problem, grid.slots, incumbent.best.values));
  }

  private offer(): void {
    const { problem, incumbent } = this.context;
    const { lowPrice, lowColumns } = this.mover;
    if (lowPrice >= this.offeredPrice) return;
    this.offeredPrice = lowPrice;
    const values = valuesAt(problem, positionsAt(this.table.conflicts.grid, lowColumns));
    this.table.conflicts.meter.work += 16 * values.length;
    if (incumbent.offer(values, this.prices.costsOf(lowPrice), LOCAL_SEARCH)) this.known = incumbent.best;
  }
}
