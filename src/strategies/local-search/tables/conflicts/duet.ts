// Evolves two partitions by crossover and tabu search, after Moalic and Gondran's HEAD (2018).
import type { Random } from '../../../../engines/random.js';
import type { ConflictTable } from '../state/conflict-table.js';
import type { Counted } from '../state/meter.js';
import { cross, fillAtRandom, likeness } from './crossover.js';
import type { Tabu } from './tabu.js';

const LEAST_MOVES = 2000;
const MOVES_PER_VARIABLE = 4;
/** After so many generations, the best of the cycle before replaces a parent. */
const CYCLE = 10;
const TOO_ALIKE = 0.99;
/** A pair that has grown alike starts again, with tabu runs this much longer, which keeps it apart for longer. */
const LENGTHENING = 1.3;

export class Duet {
  /** The least violation of any child. */
  lowest = Infinity;
  private parents: Int32Array[];
  private elite: Int32Array;
  private eliteViolation = Infinity;
  private formerElite: Int32Array;
  private generations = 0;
  private moves: number;

  constructor(
    private readonly table: ConflictTable,
    private readonly tabu: Tabu,
    private readonly random: Random,
  ) {
    this.parents = [this.stranger(), this.stranger()];
    this.elite = this.formerElite = this.stranger();
    this.moves = Math.max(LEAST_MOVES, MOVES_PER_VARIABLE * table.columns.length);
  }

  /** Breeds for about so many steps, or until the table holds a solution. */
  *run(steps: number): Counted {
    const { table, tabu, random } = this;
    for (const lastStep = table.meter.steps + steps; table.meter.steps < lastStep;) {
      const children: Int32Array[] = [];
      for (const parents of [this.parents, [...this.parents].reverse()]) {
        yield* table.load(yield* cross(table.grid, parents, random));
        yield* tabu.run(this.moves, steps);
        if (table.violation === 0) return;
        const child = tabu.low.columns.slice();
        children.push(child);
        this.lowest = Math.min(this.lowest, tabu.low.violation);
        if (tabu.low.violation < this.eliteViolation) [this.elite, this.eliteViolation] = [child, tabu.low.violation];
      }
      this.parents = children;
      if (++this.generations % CYCLE === 0)
        [children[0], this.formerElite, this.eliteViolation] = [this.formerElite, this.elite, Infinity];
      if ((yield* likeness(table.grid.width, children[0], children[1])) > TOO_ALIKE) {
        children[1] = this.stranger();
        this.moves *= LENGTHENING;
      }
    }
  }

  private stranger(): Int32Array {
    return fillAtRandom(this.table.grid, new Int32Array(this.table.columns.length).fill(-1), this.random);
  }
}
