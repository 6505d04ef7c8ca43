// Metropolis moves over prices and weighted conflicts: change one variable, and mend the conflicts that it makes.
import type { Random } from '../../../../engines/random.js';
import { BARRED } from '../state/conflict-table.js';
import type { PriceTable } from '../state/price-table.js';

/** The most variables that one move changes. */
const LONGEST_CHAIN = 12;

export class Mover {
  /** The price of one conflict. */
  penalty = 1;
  /** The cheapest solution since `lowPrice` was last reset. */
  lowPrice = Infinity;
  readonly lowColumns: Int32Array;
  /** The allowed cells of the variables that have a choice. */
  readonly choices: Int32Array;
  private readonly chain = new Int32Array(LONGEST_CHAIN);
  private readonly formerColumns = new Int32Array(LONGEST_CHAIN);
  private chainLength = 0;
  /** By variable: 1 if the present move has changed it. */
  private readonly isChained: Uint8Array;

  constructor(
    private readonly table: PriceTable,
    private readonly random: Random,
  ) {
    const { columns, grid } = table.conflicts;
    this.lowColumns = columns.slice();
    this.isChained = new Uint8Array(columns.length);
    this.choices = grid.cellOf.filter((cell) => cell < grid.cellCount);
  }

  /** Tries so many moves, or fewer if the meter falls due. Returns how many. */
  sweep(tries: number, temperature: number): number {
    const { table, random, choices, penalty } = this;
    const { sums, conflicts } = table;
    const { counts, columns, meter } = conflicts;
    const { width } = conflicts.grid;
    let tried = 0;
    for (; tried < tries && !meter.isDue; tried++) {
      meter.work += 16;
      const cell = choices[random.below(choices.length)];
      const variable = (cell / width) | 0;
      const own = variable * width + columns[variable];
      if (cell === own) continue;
      const added = counts[cell] - counts[own];
      // Mending seldom lowers the price, so a change that is too dear by itself is not followed up.
      const leastRise = sums[cell] - sums[own] + penalty * (Math.min(0, added) - (conflicts.side?.violation ?? 0));
      if (leastRise > 16 * temperature) continue;
      const threshold = -temperature * Math.log(1 - random.next());
      if (leastRise > threshold) continue;
      if (table.price < this.lowPrice && (leastRise > 0 || added > 0 || conflicts.side !== undefined)) this.noteLow();
      if (added <= 0 && conflicts.side === undefined) table.move(variable, cell - variable * width);
      else this.changeAndMend(variable, cell - variable * width, threshold);
    }
    this.noteLow();
    return tried;
  }

  noteLow(): void {
    const { price, conflicts } = this.table;
    if (price >= this.lowPrice || conflicts.violation > 0) return;
    this.lowPrice = price;
    this.lowColumns.set(conflicts.columns);
    conflicts.meter.work += this.lowColumns.length >> 3;
  }

  private changeAndMend(variable: number, column: number, threshold: number): void {
    const { table, chain, penalty } = this;
    const { conflicts } = table;
    const { troubled } = conflicts;
    const violation = conflicts.violation;
    const limit = table.price + penalty * violation + threshold;
    this.chainLength = 0;
    this.extend(variable, column);
    // Those that the change has troubled come last in the set.
    for (let index = troubled.size - 1, looks = 0; index >= 0 && looks < 2 * LONGEST_CHAIN; looks++) {
      if (conflicts.violation <= violation || table.price > limit || this.chainLength === LONGEST_CHAIN) break;
      const victim = troubled.items[index];
      const refuge = this.isChained[victim] === 1 ? -1 : this.refugeOf(victim);
      if (refuge >= 0 && this.priceWith(victim, refuge) > limit) break;
      if (refuge >= 0) this.extend(victim, refuge);
      index = refuge >= 0 ? troubled.size - 1 : index - 1;
    }
    const isKept = table.price + penalty * conflicts.violation <= limit;
    for (let link = this.chainLength - 1; link >= 0; link--) {
      this.isChained[chain[link]] = 0;
      if (!isKept) table.move(chain[link], this.formerColumns[link]);
    }
  }

  private extend(variable: number, column: number): void {
    this.chain[this.chainLength] = variable;
    this.formerColumns[this.chainLength++] = this.table.conflicts.columns[variable];
    this.isChained[variable] = 1;
    this.table.move(variable, column);
  }

  private priceWith(variable: number, column: number): number {
    const { sums, conflicts, price } = this.table;
    const row = variable * conflicts.grid.width;
    return price + sums[row + column] - sums[row + conflicts.columns[variable]];
  }

  /** The variable's best other column, or -1 if it is better off where it is. */
  private refugeOf(variable: number): number {
    const { sums, conflicts } = this.table;
    const { counts, columns } = conflicts;
    const { width } = conflicts.grid;
    const row = variable * width;
    const own = row + columns[variable];
    let lowest = sums[own] + this.penalty * counts[own];
    let best = -1;
    let ties = 0;
    for (let cell = row; cell < row + width; cell++) {
      const score = sums[cell] + this.penalty * counts[cell];
      if (score > lowest || cell === own || counts[cell] >= BARRED) continue;
      if (score < lowest) ties = 0;
      lowest = score;
      if (++ties === 1 || this.random.below(ties) === 0) best = cell - row;
    }
    conflicts.meter.work += 2 * width + 8;
    return best;
  }
}
