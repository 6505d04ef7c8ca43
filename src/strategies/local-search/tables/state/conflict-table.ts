// An assignment with, for each variable and value, the conflicts that the variable would be in if it had that value.
import { SparseSet } from '../../../../engines/sparse-set.js';
import type { Adjacency } from '../../../../problem/adjacency.js';
import type { Links } from '../structure/links.js';
import type { Rules } from '../structure/rules.js';
import type { Grid } from './grid.js';
import type { Counted, Meter } from './meter.js';
import type { SideRules } from './side-rules.js';
import { Spread, type Sums } from './spread.js';

/** A cell where its variable may not go starts at this count, so that no scan needs to ask. */
export const BARRED = 2 ** 28;

export class ConflictTable implements Sums {
  /** By cell. Side rules are not in it. */
  readonly counts: Int32Array;
  /** By variable; -1 while it has no place. */
  readonly columns: Int32Array;
  /** The variables whose own cell has a conflict. */
  readonly troubled: SparseSet;
  readonly rivals: Adjacency;
  private conflicts = 0;
  private readonly spreads: readonly Spread[];
  /** By cell: the variable that is there, or -1. Kept only for the spreads. */
  private readonly holders: Int32Array;

  constructor(
    readonly grid: Grid,
    rules: Rules,
    readonly meter: Meter,
    readonly side?: SideRules,
    extra?: Links,
  ) {
    const { variableCount } = grid.slots;
    this.counts = new Int32Array(grid.cellCount + 1);
    this.columns = new Int32Array(variableCount);
    this.troubled = new SparseSet(variableCount);
    this.rivals = rules.rivals;
    this.spreads = [rules.links, extra].flatMap((links) =>
      links === undefined || links.isEmpty ? [] : new Spread(links, grid, this.columns, this),
    );
    this.holders = new Int32Array(this.spreads.length > 0 ? grid.cellCount + 1 : 0);
    this.clear();
  }

  /** Once every variable has a place, 0 exactly if all the rules hold. */
  get violation(): number {
    return this.side === undefined ? this.conflicts : this.conflicts + this.side.violation;
  }

  get hasOnlyRivals(): boolean {
    return this.side === undefined && this.spreads.length === 0;
  }

  clear(): void {
    const { counts } = this;
    const { slotOf, cellCount } = this.grid;
    for (let cell = 0; cell < cellCount; cell++) counts[cell] = slotOf[cell] < 0 ? BARRED : 0;
    this.columns.fill(-1);
    this.holders.fill(-1);
    this.troubled.clear();
    this.conflicts = 0;
    this.meter.work += cellCount;
  }

  /** Takes on another assignment, in which -1 leaves a variable without a place. */
  *load(columns: Int32Array): Counted {
    this.clear();
    for (let variable = 0; variable < columns.length; variable++) {
      if (columns[variable] >= 0) this.place(variable, columns[variable]);
      if (this.meter.isDue) yield this.meter.take();
    }
  }

  /** For a variable that has no place yet. */
  place(variable: number, column: number): void {
    const { counts, columns, troubled } = this;
    const { first, items } = this.rivals;
    const { width } = this.grid;
    for (let at = first[variable], end = first[variable + 1]; at < end; at++) {
      counts[items[at] * width + column]++;
      if (columns[items[at]] === column) troubled.add(items[at]);
    }
    this.settle(variable, -1, column);
  }

  /** To another column, which must be allowed. */
  move(variable: number, to: number): void {
    const { counts, columns, troubled } = this;
    const { first, items } = this.rivals;
    const { width } = this.grid;
    const from = columns[variable];
    for (let at = first[variable], end = first[variable + 1]; at < end; at++) {
      const rival = items[at];
      const row = rival * width;
      const left = --counts[row + from];
      counts[row + to]++;
      const column = columns[rival];
      if (column === to) troubled.add(rival);
      else if (column === from && left === 0) troubled.delete(rival);
    }
    this.complete(variable, to);
  }

  /** The rest of a move, once the rivals' counts and troubles are up to date. */
  complete(variable: number, to: number): void {
    const from = this.columns[variable];
    this.conflicts -= this.counts[variable * this.grid.width + from];
    this.settle(variable, from, to);
  }

  /** How much a move would raise the side rules' violation. */
  sideRise(variable: number, column: number): number {
    const { side, grid } = this;
    if (side === undefined || side.isInvolved[variable] === 0) return 0;
    this.meter.work += side.work;
    return side.riseIf(variable, grid.slotOf[variable * grid.width + column] - grid.slots.first[variable]);
  }

  add(cell: number, amount: number): void {
    const count = (this.counts[cell] += amount);
    const holder = this.holders[cell];
    if (holder < 0) return;
    if (count === 0) this.troubled.delete(holder);
    else this.troubled.add(holder);
  }

  private settle(variable: number, from: number, to: number): void {
    const { spreads, side, grid, meter } = this;
    const row = variable * grid.width;
    this.columns[variable] = to;
    this.conflicts += this.counts[row + to];
    if (this.counts[row + to] === 0) this.troubled.delete(variable);
    else this.troubled.add(variable);
    meter.work += 16 + 2 * (this.rivals.first[variable + 1] - this.rivals.first[variable]);
    for (let index = 0; index < spreads.length; index++) {
      if (from >= 0) {
        this.holders[row + from] = -1;
        meter.work += spreads[index].apply(variable, from, -1);
      }
      this.holders[row + to] = variable;
      meter.work += spreads[index].apply(variable, to, 1);
    }
    if (side === undefined || side.isInvolved[variable] === 0) return;
    side.set(variable, grid.slotOf[row + to] - grid.slots.first[variable]);
    meter.work += side.work;
  }
}
