// Looks for large sets of variables that must all differ, by adding and swapping members, with a short tabu.
import type { Random } from '../../../../engines/random.js';
import type { Adjacency } from '../../../../problem/adjacency.js';
import type { Counted, Meter } from '../state/meter.js';

const MOVES_PER_START = 60;
const TENURE = 7;

export class Cliques {
  private members: number[] = [];
  /** By variable: how many members are its rivals. */
  private readonly ties: Int32Array;
  private readonly freeAt: Float64Array;
  private moves = 0;
  private largest = 0;

  constructor(
    private readonly rivals: Adjacency,
    private readonly random: Random,
    private readonly meter: Meter,
  ) {
    this.ties = new Int32Array(rivals.first.length - 1);
    this.freeAt = new Float64Array(this.ties.length);
  }

  /** Searches for about so many steps. `report` gets the best clique of each start, unless a former one was larger. */
  *run(steps: number, report: (clique: readonly number[]) => void): Counted {
    const { meter } = this;
    for (const lastStep = meter.steps + steps; meter.steps < lastStep;) {
      for (const member of [...this.members]) this.leave(member);
      const root = this.pickRoot();
      this.join(root);
      let best = [root];
      for (let move = 0; move < MOVES_PER_START + best.length && this.step(root); move++) {
        if (this.members.length > best.length) best = [...this.members];
        if (meter.isDue) yield meter.take();
      }
      if (best.length >= this.largest) report(best);
      this.largest = Math.max(this.largest, best.length);
      meter.work += 256 * best.length;
      if (meter.isDue) yield meter.take();
    }
  }

  private degreeOf(variable: number): number {
    return this.rivals.first[variable + 1] - this.rivals.first[variable];
  }

  /** A variable's chance follows its number of rivals. */
  private pickRoot(): number {
    const { items } = this.rivals;
    return items.length === 0 ? this.random.below(this.ties.length) : items[this.random.below(items.length)];
  }

  /** Adds one of the root's rivals, if need be in place of another member. */
  private step(root: number): boolean {
    const { ties, members, random } = this;
    const { first, items } = this.rivals;
    let [pick, highest] = [-1, -1];
    this.moves++;
    for (let at = first[root]; at < first[root + 1]; at++) {
      const variable = items[at];
      const missing = members.length - ties[variable];
      if (missing > 1 || this.freeAt[variable] > this.moves) continue;
      const score = (1 - missing) * ties.length + random.next() * this.degreeOf(variable);
      if (score > highest) [pick, highest] = [variable, score];
    }
    this.meter.work += 2 * this.degreeOf(root);
    if (pick < 0) return false;
    this.join(pick);
    // Each member is tied to all but itself, save the newcomer and the one that it does not rival.
    const stranger = members.find((member) => member !== pick && ties[member] < members.length - 1);
    if (stranger !== undefined) this.leave(stranger);
    return true;
  }

  private join(variable: number): void {
    this.members.push(variable);
    this.freeAt[variable] = Infinity;
    this.tie(variable, 1);
  }

  private leave(variable: number): void {
    this.members = this.members.filter((member) => member !== variable);
    this.freeAt[variable] = this.moves + TENURE;
    this.tie(variable, -1);
  }

  private tie(variable: number, amount: number): void {
    const { first, items } = this.rivals;
    for (let at = first[variable]; at < first[variable + 1]; at++) this.ties[items[at]] += amount;
    this.meter.work += this.degreeOf(variable) + 4 * this.members.length;
  }
}
