// Focused Metropolis search (Seitz, Alava and Orponen, 2005). A move costs the same however many conflicts there
// are, which suits large, sparse problems.
import type { Random } from '../../../../engines/random.js';
import { BARRED, type ConflictTable } from '../state/conflict-table.js';
import type { Counted } from '../state/meter.js';
import { LowPoint } from './low-point.js';

/** The chance of taking a move that adds one conflict, where a variable has up to three values. */
const FIRST_NOISE = 0.4;
const LAST_NOISE = 0.12;

export class Walk {
  /** Of the present or last run. */
  readonly low: LowPoint;

  constructor(
    private readonly table: ConflictTable,
    private readonly random: Random,
  ) {
    this.low = new LowPoint(table);
  }

  /** Goes on from the table's assignment. The best noise depends on the problem, so a run passes through them all. */
  *run(steps: number): Counted {
    const { table, low } = this;
    const lastStep = table.meter.steps + steps;
    const scale = 2 / Math.max(2, table.grid.width - 1);
    low.violation = Infinity;
    low.note();
    while (table.violation > 0 && table.meter.steps < lastStep) {
      const left = (lastStep - table.meter.steps) / steps;
      this.batch(scale * LAST_NOISE * (FIRST_NOISE / LAST_NOISE) ** left);
      low.note();
      if (table.meter.isDue) yield table.meter.take();
    }
  }

  private batch(noise: number): void {
    const { table, random, low } = this;
    const { counts, columns, troubled, side, meter } = table;
    const { width } = table.grid;
    while (table.violation > 0 && !meter.isDue) {
      meter.work += 16;
      const pick = random.below(troubled.size + (side?.violation ?? 0));
      const variable = side === undefined || pick < troubled.size ? troubled.items[pick] : side.suspect(random);
      if (variable < 0 || width < 2) continue;
      let column = random.below(width - 1);
      if (column >= columns[variable]) column++;
      const count = counts[variable * width + column];
      if (count >= BARRED) continue;
      const rise = count - counts[variable * width + columns[variable]] + table.sideRise(variable, column);
      let unpaid = rise;
      while (unpaid > 0 && random.next() < noise) unpaid--;
      if (unpaid > 0) continue;
      if (rise > 0 && table.violation < low.violation) low.note();
      table.move(variable, column);
    }
  }
}
