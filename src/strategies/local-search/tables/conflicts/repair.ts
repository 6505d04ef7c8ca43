// Removes all conflicts from a table's assignment, by turns of growing length among searches of different strengths.
import type { Random } from '../../../../engines/random.js';
import type { ConflictTable } from '../state/conflict-table.js';
import type { Counted } from '../state/meter.js';
import { Duet } from './duet.js';
import type { LowPoint } from './low-point.js';
import { Tabu } from './tabu.js';
import { Walk } from './walk.js';

const FIRST_TURN = 20_000;
const LONGEST_TURN = 2_000_000;
const GROWTH = 1.5;
/** The duet's turn, relative to the tabu search's: while it has come closer than the others, and while not. */
const LEADING_DUET_TURN = 20;
const DUET_TURN = 4;
const FEW_VALUES = 4;

export class Repair {
  /** Whether the table holds a solution. */
  isDone: boolean;
  private readonly turns = this.takeTurns();
  private readonly tabu: Tabu;
  private readonly walk: Walk;

  constructor(
    private readonly table: ConflictTable,
    private readonly random: Random,
    private readonly isPartition: boolean,
  ) {
    this.isDone = table.violation === 0;
    this.tabu = new Tabu(table, random);
    this.walk = new Walk(table, random);
  }

  /** The least violation of the latest runs. */
  get low(): LowPoint {
    return this.walk.low.violation < this.tabu.low.violation ? this.walk.low : this.tabu.low;
  }

  /** Goes on until the table holds a solution, or for about `steps`. Between calls, leave the table alone. */
  *run(steps = Infinity): Counted {
    const { meter } = this.table;
    for (const lastStep = meter.steps + steps; !this.isDone && meter.steps < lastStep;) {
      const turn = this.turns.next();
      if (turn.done) this.isDone = true;
      else yield turn.value;
    }
  }

  private *takeTurns(): Counted {
    const { table, tabu, walk } = this;
    let duet: Duet | undefined = undefined;
    let [tabuAt, walkAt] = [table.columns.slice(), table.columns.slice()];
    // The walk is at its best where variables have few values. After that, its turn follows how it fares.
    let walkTurn = table.grid.width <= FEW_VALUES ? 2 : 0.3;
    let lowest = Infinity;
    for (let round = 0; ; round++) {
      const turn = Math.min(LONGEST_TURN, FIRST_TURN * GROWTH ** round);
      if (round > 0) yield* table.load(tabuAt);
      yield* tabu.run(Infinity, turn);
      if (table.violation === 0) return;
      tabuAt = table.columns.slice();

      yield* table.load(walkAt);
      yield* walk.run(walkTurn * turn);
      if (table.violation === 0) return;
      walkAt = walk.low.columns.slice();
      const isWalkAhead = walk.low.violation <= 0.9 * Math.min(tabu.low.violation, duet?.lowest ?? Infinity);
      walkTurn = isWalkAhead ? Math.min(16, 3 * walkTurn) : Math.max(0.2, walkTurn / 1.5);

      if (!this.isPartition) continue;
      duet ??= new Duet(table, tabu, this.random);
      lowest = Math.min(lowest, tabu.low.violation, walk.low.violation);
      const duetTurn = duet.lowest < lowest ? LEADING_DUET_TURN : DUET_TURN;
      yield* duet.run((duetTurn * turn) / Math.max(1, walkTurn));
      if (table.violation === 0) return;
    }
  }
}
