// Constraints and cost terms on one or two small variables, as tables. They need no state but the assignment, and one
// pass scores all of a variable's values.
import { Pace, type Steps } from '../../expressions/steps.js';
import { groupByKey } from '../../problem/adjacency.js';
import { floatColumn, intColumn } from '../../problem/columns.js';
import type { Problem } from '../../problem/problem.js';
import { Scopes } from '../../problem/scopes.js';
import { DirectEvaluator } from '../direct.js';
import type { Kinds } from '../kind.js';
import type { Meter } from './meter.js';
import type { Roots } from './network.js';

/** A variable with more values than this is offered only some of them. */
export const MOST_LISTED = 128;
const LARGEST_CONE = 8;
const MOST_TABLE_CELLS = 2 ** 21;

/** A side is one variable's view of a table: these integers, and a weight and a bound. */
const OTHER = 0;
const TABLE = 1;
const OWN_STRIDE = 2;
const OTHER_STRIDE = 3;
/** Which total it adds to: 0 for the violation, and then the levels. */
const TOTAL = 4;
const FIELDS = 5;

/** The same for cones that have the same table. */
function signatureOf(problem: Problem, cone: Int32Array): string {
  let signature = '';
  for (const node of cone) {
    signature += `|${problem.kinds[node]},${problem.tableOf[node]},${problem.lower[node]},${problem.upper[node]}`;
    if (node < problem.variableCount) signature += `=${problem.domains[node].values?.join() ?? ''}`;
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++)
      signature += `;${cone.indexOf(problem.inputs[edge])},${problem.coefficients[edge]},${problem.positions[edge]}`;
  }
  return signature;
}

class PairCollector {
  readonly cells = floatColumn();
  readonly owners = intColumn();
  readonly fields = intColumn();
  /** Two for each side: its weight, and what the totals count for it until it is decided. */
  readonly scales = floatColumn();
  private readonly tables = new Map<string, number>();
  private readonly scopes: Scopes;
  private readonly direct: DirectEvaluator;

  constructor(
    private readonly problem: Problem,
    kinds: Kinds,
    private readonly isListed: Uint8Array,
  ) {
    this.scopes = new Scopes(problem);
    this.direct = new DirectEvaluator(problem, kinds);
  }

  /** Says whether the root became a table. A constraint counts as 1 less its value. */
  *add(root: number, total: number, weight: number): Steps<boolean> {
    const { problem } = this;
    const cone = this.scopes.cone(root, LARGEST_CONE);
    if (cone === undefined || problem.lower[root] === problem.upper[root]) return false;
    const variables = this.scopes.variablesIn(cone);
    if (variables.length < 1 || variables.length > 2 || variables.some((variable) => this.isListed[variable] === 0))
      return false;
    if (cone.some((node) => problem.kindNames[problem.kinds[node]] === 'call')) return false;
    const table = yield* this.tableOf(cone, variables);
    if (table === undefined) return false;
    const bound = weight * (weight > 0 ? problem.lower[root] : problem.upper[root]);
    const [first, second] = variables;
    if (second === undefined) this.addSide(first, [-1, table, 1, 0, total], weight, bound);
    else {
      const { size } = problem.domains[second];
      this.addSide(first, [second, table, size, 1, total], weight, bound);
      this.addSide(second, [first, table, 1, size, total], weight, bound);
    }
    return true;
  }

  private addSide(owner: number, fields: readonly number[], weight: number, bound: number): void {
    this.owners.push(owner);
    for (const field of fields) this.fields.push(field);
    this.scales.push(weight);
    this.scales.push(bound);
  }

  private *tableOf(cone: Int32Array, variables: Int32Array): Steps<number | undefined> {
    const signature = signatureOf(this.problem, cone);
    if (!this.tables.has(signature) && this.cells.length < MOST_TABLE_CELLS) {
      this.tables.set(signature, this.cells.length);
      for (const cell of yield* this.direct.tabulate(cone, variables)) this.cells.push(cell);
    }
    return this.tables.get(signature);
  }
}

export class Pairs {
  /** Takes what it can of the problem's roots, and returns the rest. Only listed variables qualify. */
  static *create(problem: Problem, kinds: Kinds, isListed: Uint8Array, meter: Meter): Steps<[Pairs, Roots]> {
    const collector = new PairCollector(problem, kinds, isListed);
    const [constraints, terms] = [intColumn(), intColumn()];
    const { nodes, weights, levels } = problem.costs;
    const pace = new Pace();
    for (const node of problem.constraints) {
      if (!(yield* collector.add(node, 0, -1))) constraints.push(node);
      if (pace.due(128)) yield;
    }
    for (let term = 0; term < nodes.length; term++) {
      if (!(yield* collector.add(nodes[term], 1 + levels[term], weights[term]))) terms.push(term);
      if (pace.due(128)) yield;
    }
    const { first, items } = yield* groupByKey(collector.owners.view(), problem.variableCount);
    const pairs = new Pairs(first, collector.cells.view(), meter);
    for (let side = 0; side < items.length; side++) {
      pairs.fields.set(
        collector.fields.items.subarray(FIELDS * items[side], FIELDS * (items[side] + 1)),
        FIELDS * side,
      );
      pairs.weights[side] = collector.scales.items[2 * items[side]];
      pairs.bounds[side] = collector.scales.items[2 * items[side] + 1];
      if (pace.due(16)) yield;
    }
    return [pairs, { constraints: constraints.view(), terms: terms.view() }];
  }

  private readonly fields: Int32Array;
  private readonly weights: Float64Array;
  private readonly bounds: Float64Array;

  private constructor(
    private readonly first: Int32Array,
    private readonly cells: Float64Array,
    private readonly meter: Meter,
  ) {
    const count = first[first.length - 1];
    this.fields = new Int32Array(FIELDS * count);
    this.weights = new Float64Array(count);
    this.bounds = new Float64Array(count);
  }

  /** Adds what each of a variable's `size` positions would add, at `added[total * MOST_LISTED + position]`. */
  score(variable: number, size: number, positions: Int32Array, added: Float64Array): void {
    const { fields, cells, first } = this;
    let decided = 0;
    for (let side = first[variable], at = FIELDS * side; side < first[variable + 1]; side++, at += FIELDS) {
      const otherPosition = fields[at + OTHER] < 0 ? 0 : positions[fields[at + OTHER]];
      if (otherPosition < 0) continue;
      const weight = this.weights[side];
      const bound = this.bounds[side];
      const stride = fields[at + OWN_STRIDE];
      const into = fields[at + TOTAL] * MOST_LISTED;
      let cell = fields[at + TABLE] + otherPosition * fields[at + OTHER_STRIDE];
      for (let position = 0; position < size; position++, cell += stride)
        added[into + position] += weight * cells[cell] - bound;
      decided++;
    }
    this.meter.checks += decided * size;
    this.meter.work += (first[variable + 1] - first[variable] + decided * size) >> 2;
  }

  /** Charges the terms that a variable's new position decides, to the totals that begin at `totals[from]`. */
  charge(variable: number, positions: Int32Array, totals: Float64Array, from: number): void {
    const { fields, cells, first } = this;
    const position = positions[variable];
    let decided = 0;
    for (let side = first[variable], at = FIELDS * side; side < first[variable + 1]; side++, at += FIELDS) {
      const otherPosition = fields[at + OTHER] < 0 ? 0 : positions[fields[at + OTHER]];
      if (otherPosition < 0) continue;
      const cell = fields[at + TABLE] + otherPosition * fields[at + OTHER_STRIDE] + position * fields[at + OWN_STRIDE];
      const total = from + fields[at + TOTAL];
      totals[total] = totals[total] - this.bounds[side] + this.weights[side] * cells[cell];
      decided++;
    }
    this.meter.checks += decided;
    this.meter.work += 1 + ((first[variable + 1] - first[variable]) >> 1);
  }
}
