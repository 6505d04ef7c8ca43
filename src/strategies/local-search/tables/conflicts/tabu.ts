// Tabu search on conflicts, after Hertz and de Werra (1987), with the tenure of Galinier and Hao (1999).
import type { Random } from '../../../../engines/random.js';
import { BARRED, type ConflictTable } from '../state/conflict-table.js';
import type { Counted } from '../state/meter.js';
import type { SideRules } from '../state/side-rules.js';
import { LowPoint } from './low-point.js';
import { Ranking } from './ranking.js';
import { NO_CELL, Releases } from './releases.js';

const TENURE_SPREAD = 10;
const TENURE_PER_TROUBLED = 0.6;
/** How many variables of broken side rules are looked at for each move. */
const SUSPECTS = 6;
const SIDE_WORK_PER_MOVE = 2 ** 16;
const MOST_TIES = 1024;
/** Move numbers stay small integers. */
const LAST_MOVE = 2 ** 29;

export class Tabu {
  /** Of the present or last run. */
  readonly low: LowPoint;
  /** By cell: the first move at which its variable may return there. */
  private readonly freeAt: Int32Array;
  private readonly ties = new Int32Array(MOST_TIES);
  private tieCount = 0;
  private bestRise = 0;
  private moves = 0;
  /** Takes the place of scans where it can. */
  private readonly ranked: { ranking: Ranking; releases: Releases } | undefined;

  constructor(
    private readonly table: ConflictTable,
    private readonly random: Random,
  ) {
    this.low = new LowPoint(table);
    this.freeAt = new Int32Array(table.grid.cellCount);
    this.ranked = Ranking.suits(table)
      ? { ranking: new Ranking(table), releases: new Releases(TENURE_SPREAD + table.columns.length) }
      : undefined;
  }

  /** Goes on from the table's assignment until that has no violation, or the moves or the steps are spent. */
  *run(moves: number, steps = Infinity): Counted {
    const { table, low, ranked } = this;
    const { meter } = table;
    const lastMove = Math.min(moves, LAST_MOVE);
    const lastStep = meter.steps + steps;
    this.freeAt.fill(0);
    this.moves = 0;
    ranked?.ranking.reset();
    ranked?.releases.clear();
    low.violation = Infinity;
    low.note();
    while (table.violation > 0 && this.moves < lastMove && meter.steps < lastStep) {
      if (ranked === undefined) this.batch(lastMove);
      else this.rankedBatch(ranked.ranking, ranked.releases, lastMove);
      low.note();
      if (meter.isDue) yield meter.take();
    }
  }

  private batch(lastMove: number): void {
    const { table, random, low } = this;
    const { width } = table.grid;
    while (table.violation > 0 && this.moves < lastMove && !table.meter.isDue) {
      this.moves++;
      // A tabu move is allowed if it leads below every assignment so far.
      const aspiration = Math.min(0, low.violation - table.violation);
      if (table.side === undefined) this.scan(aspiration);
      else this.scanWithSideRules(table.side, aspiration);
      table.meter.work += 16 + table.troubled.size * width;
      if (this.tieCount === 0) continue;
      const cell = this.ties[random.below(Math.min(this.tieCount, MOST_TIES))];
      const variable = (cell / width) | 0;
      const left = variable * width + table.columns[variable];
      if (this.bestRise > 0) low.note();
      table.move(variable, cell - variable * width);
      this.freeAt[left] = this.moves + this.tenure();
    }
  }

  private rankedBatch(ranking: Ranking, releases: Releases, lastMove: number): void {
    const { table, random, low } = this;
    const { counts, columns, meter } = table;
    const { width } = table.grid;
    while (table.violation > 0 && this.moves < lastMove && !meter.isDue) {
      const move = ++this.moves;
      meter.work += 32;
      for (let cell; (cell = releases.take(move)) !== NO_CELL;) ranking.reopen(cell >> 5, cell & 31);
      const variable = ranking.pick(random);
      if (variable < 0) continue;
      const from = columns[variable];
      if (counts[variable * width + ranking.column] > counts[variable * width + from]) low.note();
      ranking.move(variable, ranking.column);
      releases.add((variable << 5) | from, move, move + this.tenure());
    }
  }

  private tenure(): number {
    return 1 + this.random.below(TENURE_SPREAD) + ((TENURE_PER_TROUBLED * this.table.troubled.size) | 0);
  }

  private scan(aspiration: number): void {
    const { freeAt, ties, moves } = this;
    const { counts, columns } = this.table;
    const { items, size } = this.table.troubled;
    const { width } = this.table.grid;
    let bestRise = BARRED >> 1;
    let tieCount = 0;
    for (let index = 0; index < size; index++) {
      const row = items[index] * width;
      const own = row + columns[items[index]];
      const present = counts[own];
      let most = (present + bestRise) | 0;
      for (let cell = row, end = row + width; cell < end; cell++) {
        const count = counts[cell];
        if (count > most || cell === own || (freeAt[cell] > moves && count - present >= aspiration)) continue;
        if (count < most) {
          most = count;
          tieCount = 0;
        }
        ties[tieCount++ & (MOST_TIES - 1)] = cell;
      }
      bestRise = most - present;
    }
    this.bestRise = bestRise;
    this.tieCount = tieCount;
  }

  /** Side rules may be slow, so it starts at random places and stops when it has done its work. */
  private scanWithSideRules(side: SideRules, aspiration: number): void {
    const { random } = this;
    const { troubled, meter } = this.table;
    const lastWork = meter.work + SIDE_WORK_PER_MOVE;
    this.bestRise = BARRED >> 1;
    this.tieCount = 0;
    const suspects = side.violation > 0 ? SUSPECTS : 0;
    const rowCount = troubled.size + suspects;
    for (let index = random.below(rowCount), left = rowCount; left > 0 && meter.work < lastWork; left--) {
      index = (index + 1) % rowCount;
      const variable = index < troubled.size ? troubled.items[index] : side.suspect(random);
      if (variable >= 0) this.scanRow(variable, side.isInvolved[variable] * side.violation, aspiration, lastWork);
    }
  }

  /** Side rules are asked only about a move that could be the best, if they fell by `mostRelief`. */
  private scanRow(variable: number, mostRelief: number, aspiration: number, lastWork: number): void {
    const { table } = this;
    const { counts, meter } = table;
    const { width } = table.grid;
    const row = variable * width;
    const own = row + table.columns[variable];
    for (let cell = row + this.random.below(width), left = width; left > 0 && meter.work < lastWork; left--) {
      if (++cell === row + width) cell = row;
      let rise = counts[cell] - counts[own];
      if (cell === own || counts[cell] >= BARRED || rise - mostRelief > this.bestRise) continue;
      const isTabu = this.freeAt[cell] > this.moves;
      if (isTabu && rise - mostRelief >= aspiration) continue;
      rise += table.sideRise(variable, cell - row);
      if (rise > this.bestRise || (isTabu && rise >= aspiration)) continue;
      if (rise < this.bestRise) this.tieCount = 0;
      this.bestRise = rise;
      this.ties[this.tieCount++ & (MOST_TIES - 1)] = cell;
    }
  }
}
