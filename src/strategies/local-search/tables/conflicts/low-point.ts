// The assignment of least violation that a search has passed through.
import type { ConflictTable } from '../state/conflict-table.js';

export class LowPoint {
  violation = Infinity;
  readonly columns: Int32Array;

  constructor(private readonly table: ConflictTable) {
    this.columns = table.columns.slice();
  }

  /** Of equals it keeps the latest. To spare copies, call it only before a move uphill, and at the end. */
  note(): void {
    const { table } = this;
    if (table.violation > this.violation) return;
    this.violation = table.violation;
    this.columns.set(table.columns);
    table.meter.work += this.columns.length >> 3;
  }
}
