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
/** The duet's turn, relative to the others'. */
const DUET_TURN = 5;
const NOISES = [0.05, 0.12, 0.02, 0.3, 0.08];

export class Repair {
  private readonly tabu: Tabu;
  private readonly walk: Walk;

  constructor(
    private readonly table: ConflictTable,
    private readonly random: Random,
    private readonly isPartition: boolean,
  ) {
    this.tabu = new Tabu(table, random);
    this.walk = new Walk(table, random);
  }

  /** The least violation of the latest runs. */
  get low(): LowPoint {
    return this.walk.low.violation < this.tabu.low.violation ? this.walk.low : this.tabu.low;
  }

  /** Ends when the table holds a solution, or after about `steps`. */
  *run(steps = Infinity): Counted {
    const { table, tabu, walk } = this;
    const lastStep = table.meter.steps + steps;
    let duet: Duet | undefined = undefined;
    let [tabuAt, walkAt] = [table.columns.slice(), table.columns.slice()];
    let walkTurn = 0.5;
    for (let round = 0; table.violation > 0 && table.meter.steps < lastStep; round++) {
      const turn = Math.min(LONGEST_TURN, FIRST_TURN * GROWTH ** round);
      if (round > 0) yield* table.load(tabuAt);
      yield* tabu.run(Infinity, turn);
      if (table.violation === 0) return;
      tabuAt = table.columns.slice();

      yield* table.load(walkAt);
      yield* walk.run(walkTurn * turn, NOISES[round % NOISES.length]);
      if (table.violation === 0) return;
      walkAt = walk.low.columns.slice();
      const isWalkAhead = walk.low.violation < tabu.low.violation;
      walkTurn = isWalkAhead ? Math.min(8, 4 * walkTurn) : Math.max(0.2, walkTurn / 1.5);

      if (!this.isPartition) continue;
      duet ??= new Duet(table, tabu, this.random);
      yield* duet.run((DUET_TURN * turn) / Math.max(1, walkTurn));
    }
  }
}
