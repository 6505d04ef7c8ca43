// Keeps the troubled variables filed by how much their best move would change the conflicts, so that tabu search needs
// no scan. A set of columns is one word, and a move touches only the files of its troubled rivals.
import type { Random } from '../../../../engines/random.js';
import { BARRED, type ConflictTable } from '../state/conflict-table.js';

/** Counts of `TOP` and more are not told apart. */
const TOP = 7;
const LEVELS = TOP + 1;
const UNFILED = -1;
const EVERY_COLUMN = -1;
const NO_MOVE = -1;

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

export class Ranking {
  /** The column of the move that `pick` chose. */
  column = 0;
  /** For a troubled variable, at `variable * LEVELS + count`: the columns in which it would have so many conflicts. */
  private readonly levels: Int32Array;
  /** By variable: the columns that it may go to now, which leaves out its own and those that are tabu. */
  private readonly open: Int32Array;
  /** By variable: the columns in which a rival's arrival matters to it. */
  private readonly watched: Int32Array;
  /** A file for each rise from `-TOP`, at `file * variableCount`. */
  private readonly files: Int32Array;
  private readonly sizes = new Int32Array(2 * LEVELS);
  private usedFiles = 0;
  private readonly touched: Int32Array;
  /** By variable. */
  private readonly fileOf: Int32Array;
  private readonly placeOf: Int32Array;

  /** Whether a table has only rivals, few enough columns, and counts that mostly stay below `TOP`. */
  static suits({ grid, rivals, columns, hasOnlyRivals }: ConflictTable): boolean {
    return hasOnlyRivals && grid.width <= 32 && rivals.first[columns.length] <= LEVELS * grid.cellCount;
  }

  constructor(private readonly table: ConflictTable) {
    const { length } = table.columns;
    this.levels = new Int32Array(length * LEVELS);
    this.files = new Int32Array(length * 2 * LEVELS);
    [this.open, this.watched, this.fileOf, this.placeOf, this.touched] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(length),
    );
  }

  /** Takes on the table's assignment, with nothing tabu. */
  reset(): void {
    const { table, open, watched } = this;
    const { counts, columns, meter } = table;
    const { width, cellCount } = table.grid;
    this.sizes.fill(0);
    this.fileOf.fill(UNFILED);
    this.usedFiles = 0;
    for (let variable = 0; variable < columns.length; variable++) {
      let allowed = 0;
      for (let column = 0; column < width; column++)
        if (counts[variable * width + column] < BARRED) allowed |= 1 << column;
      open[variable] = allowed & ~(watched[variable] = 1 << columns[variable]);
      if (counts[variable * width + columns[variable]] > 0) this.enter(variable);
    }
    meter.work += cellCount;
  }

  /** The variable of a best open move, or -1 if there is none. */
  pick(random: Random): number {
    if (this.usedFiles === 0) return NO_MOVE;
    const { levels, open } = this;
    const file = lowestBit(this.usedFiles);
    const variable = this.files[file * open.length + random.below(this.sizes[file])];
    let columns = 0;
    for (let level = variable * LEVELS; columns === 0; level++) columns = levels[level] & open[variable];
    let count = 1;
    for (let rest = columns & (columns - 1); rest !== 0; rest &= rest - 1) count++;
    if (count > 1) for (let skip = random.below(count); skip > 0; skip--) columns &= columns - 1;
    this.column = lowestBit(columns);
    return variable;
  }

  /** Moves a troubled variable in the table too. The column that it leaves stays closed until `reopen`. */
  move(variable: number, to: number): void {
    const { table, touched } = this;
    const { counts, columns } = table;
    const { width } = table.grid;
    const from = columns[variable];
    for (let left = this.shift(variable, from, to); left > 0; left--) this.review(touched[left - 1], from, to);
    table.complete(variable, to);
    this.open[variable] &= ~(1 << to);
    if (counts[variable * width + to] === 0) this.leave(variable);
    else this.refile(variable);
  }

  reopen(variable: number, column: number): void {
    this.open[variable] |= 1 << column;
    if (this.watched[variable] === EVERY_COLUMN) this.refile(variable);
  }

  /** Updates the rivals' counts, and lists those to review in `touched`. A branch or a call here would double its time. */
  private shift(variable: number, from: number, to: number): number {
    const { table, watched, touched } = this;
    const { counts } = table;
    const { first, items } = table.rivals;
    const { width } = table.grid;
    let count = 0;
    for (let at = first[variable], end = first[variable + 1]; at < end; at++) {
      const rival = items[at];
      const row = Math.imul(rival, width);
      const left = (row + from) | 0;
      const entered = (row + to) | 0;
      counts[left] = (counts[left] - 1) | 0;
      counts[entered] = (counts[entered] + 1) | 0;
      touched[count] = rival;
      count = (count + ((watched[rival] >> to) & 1)) | 0;
    }
    return count;
  }

  /** After a rival has moved. */
  private review(variable: number, from: number, to: number): void {
    const { table, levels } = this;
    if (this.watched[variable] !== EVERY_COLUMN) return this.enter(variable);
    const row = variable * table.grid.width;
    const fewer = table.counts[row + from];
    const more = table.counts[row + to];
    if (fewer === 0 && table.columns[variable] === from) return this.leave(variable);
    const base = variable * LEVELS;
    if (fewer < TOP) {
      levels[base + fewer] ^= 1 << from;
      levels[base + fewer + 1] ^= 1 << from;
    }
    if (more <= TOP) {
      levels[base + more] ^= 1 << to;
      levels[base + more - 1] ^= 1 << to;
    }
    this.refile(variable);
  }

  private enter(variable: number): void {
    const { table, levels } = this;
    const { counts } = table;
    const { width } = table.grid;
    const base = variable * LEVELS;
    for (let level = 0; level < LEVELS; level++) levels[base + level] = 0;
    for (let column = 0, row = variable * width; column < width; column++) {
      const beyond = (counts[row + column] - TOP) | 0;
      levels[base + TOP + (beyond & (beyond >> 31))] |= 1 << column;
    }
    this.watched[variable] = EVERY_COLUMN;
    table.troubled.add(variable);
    table.meter.work += width;
    this.refile(variable);
  }

  private leave(variable: number): void {
    this.watched[variable] = 1 << this.table.columns[variable];
    this.table.troubled.delete(variable);
    this.put(variable, UNFILED);
  }

  private refile(variable: number): void {
    const { table, levels } = this;
    const open = this.open[variable];
    if (open === 0) return this.put(variable, UNFILED);
    let level = 0;
    while ((levels[variable * LEVELS + level] & open) === 0) level++;
    const present = table.counts[variable * table.grid.width + table.columns[variable]];
    table.meter.work += 16;
    this.put(variable, Math.max(0, TOP + level - present));
  }

  private put(variable: number, file: number): void {
    const { files, sizes, fileOf, placeOf } = this;
    const former = fileOf[variable];
    if (former === file) return;
    if (former !== UNFILED) {
      const last = files[former * fileOf.length + --sizes[former]];
      files[former * fileOf.length + (placeOf[last] = placeOf[variable])] = last;
      if (sizes[former] === 0) this.usedFiles ^= 1 << former;
    }
    fileOf[variable] = file;
    if (file === UNFILED) return;
    files[file * fileOf.length + (placeOf[variable] = sizes[file]++)] = variable;
    this.usedFiles |= 1 << file;
  }
}
