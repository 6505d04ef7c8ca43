// For each variable and value, the price that the variable would bring about if it had that value.
import type { Prices } from '../structure/prices.js';
import type { ConflictTable } from './conflict-table.js';
import type { Counted } from './meter.js';
import { Spread, type Sums } from './spread.js';

/** It follows a conflict table. Once it is loaded, make every move through it. */
export class PriceTable implements Sums {
  /** By cell. */
  readonly sums: Float64Array;
  price = 0;
  private readonly columns: Int32Array;
  private readonly spread: Spread | undefined;

  constructor(
    private readonly prices: Prices,
    readonly conflicts: ConflictTable,
  ) {
    const { grid } = conflicts;
    this.sums = new Float64Array(grid.cellCount + 1);
    this.columns = new Int32Array(grid.slots.variableCount);
    this.spread = prices.links.isEmpty ? undefined : new Spread(prices.links, grid, this.columns, this);
  }

  /** Takes on the conflict table's assignment, which must be complete. */
  *load(): Counted {
    const { sums, prices, columns } = this;
    const { grid, meter } = this.conflicts;
    for (let cell = 0; cell < grid.cellCount; cell++)
      sums[cell] = grid.slotOf[cell] < 0 ? 0 : prices.bySlot[grid.slotOf[cell]];
    columns.fill(-1);
    this.price = prices.constant;
    for (let variable = 0; variable < columns.length; variable++) {
      columns[variable] = this.conflicts.columns[variable];
      this.price += sums[variable * grid.width + columns[variable]];
      meter.work += grid.width + (this.spread?.apply(variable, columns[variable], 1) ?? 0);
      if (meter.isDue) yield meter.take();
    }
  }

  move(variable: number, to: number): void {
    const { conflicts, spread, sums } = this;
    const from = this.columns[variable];
    const row = variable * conflicts.grid.width;
    this.price += sums[row + to] - sums[row + from];
    this.columns[variable] = to;
    conflicts.move(variable, to);
    if (spread !== undefined) conflicts.meter.work += spread.apply(variable, from, -1) + spread.apply(variable, to, 1);
  }

  add(cell: number, amount: number): void {
    this.sums[cell] += amount;
  }
}
