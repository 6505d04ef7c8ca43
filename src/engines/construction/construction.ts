// An assignment that grows one variable at a time, with the least violation and costs that any completion could have.
import { positionFrom } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import type { Kinds } from '../kind.js';
import type { Meter } from './meter.js';
import { Network } from './network.js';
import { MOST_LISTED, Pairs } from './pairs.js';
import { findOrdering, type Ordering } from './ordering.js';

export class Construction {
  static *create(problem: Problem, kinds: Kinds, meter: Meter): Steps<Construction> {
    const ordering = yield* findOrdering(problem);
    const isListed = ordering.isStart.map(
      (isStart, variable) => +(!isStart && problem.domains[variable].size <= MOST_LISTED),
    );
    const [pairs, roots] = yield* Pairs.create(problem, kinds, isListed, meter);
    const network = yield* Network.create(problem, kinds, roots, meter);
    return new Construction(problem, meter, ordering, isListed, pairs, network);
  }

  /** By variable; NaN while it is unassigned. A pinned variable is assigned from the start. */
  readonly values: Float64Array;
  /**
   * The violation, and then each level's cost. No completion costs less, and none is a solution if the violation is
   * above 0. With every variable assigned, the costs are exact and the violation is 0 just for a solution.
   */
  readonly score: Float64Array;
  /** The variables that have a choice. */
  readonly free: Int32Array;
  /** By listed variable: its position, or -1. */
  private readonly positions: Int32Array;
  private readonly isRead: Uint8Array;
  private readonly emptyValues: Float64Array;
  private readonly emptyPositions: Int32Array;
  private readonly emptyScore: Float64Array;

  private constructor(
    readonly problem: Problem,
    readonly meter: Meter,
    readonly ordering: Ordering,
    /** By variable: 1 if every one of its values is a candidate. */
    readonly isListed: Uint8Array,
    private readonly pairs: Pairs,
    readonly network: Network,
  ) {
    const { cells, totals } = network.bounds;
    const variables = Int32Array.from(problem.domains.keys());
    this.score = cells.subarray(totals, totals + 1 + problem.costs.offsets.length);
    this.values = new Float64Array(problem.variableCount).fill(NaN);
    this.positions = new Int32Array(problem.variableCount).fill(-1);
    this.isRead = isListed.map((_, variable) => +network.reads(variable));
    this.free = variables.filter((variable) => problem.domains[variable].size > 1);
    for (const variable of variables) {
      if (problem.domains[variable].size === 1) this.assign(variable, problem.lower[variable]);
    }
    this.emptyValues = this.values.slice();
    this.emptyPositions = this.positions.slice();
    this.emptyScore = this.score.slice();
  }

  reset(): void {
    this.network.reset();
    this.values.set(this.emptyValues);
    this.positions.set(this.emptyPositions);
    this.score.set(this.emptyScore);
    this.meter.work += 8;
  }

  isAssigned(variable: number): boolean {
    return !Number.isNaN(this.values[variable]);
  }

  /** The variable must be unassigned, and the value in its domain. */
  assign(variable: number, value: number): void {
    this.values[variable] = value;
    if (this.isListed[variable] === 1) {
      this.positions[variable] = positionFrom(this.problem.domains[variable], value);
      this.pairs.charge(variable, this.positions, this.score, 0);
    }
    if (this.isRead[variable] === 1) this.network.assign(variable, value);
  }

  /** For each position of a listed variable, adds what the tabulated rules would add to `added`, as `Pairs.score` does. */
  scoreTables(variable: number, added: Float64Array): void {
    this.pairs.score(variable, this.problem.domains[variable].size, this.positions, added);
  }

  /** Whether `probe` can add anything for a variable. */
  needsProbes(variable: number): boolean {
    return this.isRead[variable] === 1;
  }

  /**
   * Adds what a value would add through all the other rules, at `added[total * MOST_LISTED + candidate]`.
   * A `twin` is tried with the same value.
   */
  probe(variable: number, value: number, added: Float64Array, candidate: number, twin = -1): void {
    const { network, score } = this;
    for (let total = 0; total < score.length; total++) added[total * MOST_LISTED + candidate] -= score[total];
    network.bounds.beginTrial();
    network.assign(variable, value);
    if (twin >= 0) network.assign(twin, value);
    for (let total = 0; total < score.length; total++) added[total * MOST_LISTED + candidate] += score[total];
    network.bounds.undoTrial();
  }

  /** How many constraints can no longer hold. */
  countBroken(): number {
    const { bounds, roots } = this.network;
    // A tabulated constraint adds 1 to the violation, and any other its fault.
    return roots.constraints.reduce(
      (count, node) => count + +(bounds.upper(node) === 0) - bounds.fault(node),
      this.score[0],
    );
  }
}
