// Carries a variable's value up through the nodes above it, narrowing their bounds, to the constraints and costs.
import { CALL_WORK, Pace, type Steps } from '../../expressions/steps.js';
import { gather, groupByKey, type Adjacency } from '../../problem/adjacency.js';
import { dataOf, type Problem } from '../../problem/problem.js';
import { markBelow } from '../../problem/scopes.js';
import { kindsOf, type Kind, type Kinds } from '../kind.js';
import { Bounds, CELLS_PER_NODE, LOWER, NEXT_LOWER, NEXT_UPPER, OPEN, UPPER, type Rule } from './bounds.js';
import type { Meter } from './meter.js';
import { ruleFor } from './rules/rules.js';
import { findUses, type Uses } from './uses.js';

/** The constraints, by node, and the cost terms, by index, that a network answers for. */
export interface Roots {
  readonly constraints: Int32Array;
  readonly terms: Int32Array;
}

const IS_HARD = 1;
const IS_COST = 2;
const COUNTS_OPEN = 4;
const NEEDS_PLAIN_VALUE = 8;

export class Network {
  static *create(problem: Problem, kinds: Kinds, roots: Roots, meter: Meter): Steps<Network> {
    const costNodes = yield* gather(problem.costs.nodes, roots.terms, new Int32Array(roots.terms.length));
    const isLive = yield* markBelow(problem, roots.constraints, costNodes);
    const termsByNode = yield* groupByKey(costNodes, problem.nodeCount);
    yield* gather(roots.terms, termsByNode.items, termsByNode.items);
    const uses = yield* findUses(problem, isLive);
    const network = new Network(new Bounds(problem, meter), kindsOf(problem, kinds), roots, uses, termsByNode);
    yield* network.load(isLive);
    return network;
  }

  private readonly rules: Rule[];
  private readonly buffers: Float64Array[] = [];
  private readonly traits: Uint8Array;
  private empty: Float64Array = new Float64Array(0);

  private constructor(
    readonly bounds: Bounds,
    private readonly kinds: readonly Kind[],
    readonly roots: Roots,
    readonly uses: Uses,
    private readonly termsByNode: Adjacency,
  ) {
    this.rules = bounds.problem.kindNames.map((name) => ruleFor(name, bounds));
    this.traits = new Uint8Array(bounds.problem.nodeCount);
  }

  /** Goes back to the empty assignment. */
  reset(): void {
    this.bounds.cells.set(this.empty);
    this.bounds.meter.work += this.empty.length >> 6;
  }

  /** Whether a variable's value matters here. */
  reads(variable: number): boolean {
    return this.uses.first[variable] < this.uses.first[variable + 1] || this.traits[variable] !== 0;
  }

  assign(variable: number, value: number): void {
    const { bounds } = this;
    bounds.narrow(variable, value, value);
    for (let node = bounds.dequeue(); node >= 0; node = bounds.dequeue()) this.publish(node);
  }

  private publish(node: number): void {
    const { bounds, rules, traits } = this;
    const { cells, meter } = bounds;
    const { kinds } = bounds.problem;
    const at = CELLS_PER_NODE * node;
    const oldLower = cells[at + LOWER];
    const oldUpper = cells[at + UPPER];
    if (!this.adopt(node)) return;
    const isFixed = cells[at + LOWER] === cells[at + UPPER];
    const { first, items, users } = this.uses;
    const end = first[node + 1];
    for (let use = first[node]; use < end; use++) {
      const user = users[use];
      const own = CELLS_PER_NODE * user;
      const trait = traits[user];
      // Only a broken constraint has more to say once it is fixed.
      if (cells[own + LOWER] === cells[own + UPPER] && ((trait & IS_HARD) === 0 || cells[own + UPPER] === 1)) continue;
      if (isFixed && (trait & COUNTS_OPEN) !== 0) bounds.write(own + OPEN, cells[own + OPEN] - 1);
      rules[kinds[user]].change(user, items[use], oldLower, oldUpper);
      if (isFixed && (trait & NEEDS_PLAIN_VALUE) !== 0 && cells[own + OPEN] === 0) this.evaluate(user);
      if ((trait & (IS_HARD | IS_COST)) !== 0) meter.checks++;
    }
    meter.work += 3 + 2 * (end - first[node]);
  }

  /** Takes on the bounds that a node's rule found, and charges the totals. Says whether they are new. */
  private adopt(node: number): boolean {
    const { bounds } = this;
    const { cells } = bounds;
    const at = CELLS_PER_NODE * node;
    const lower = Math.max(cells[at + LOWER], cells[at + NEXT_LOWER]);
    const upper = Math.min(cells[at + UPPER], cells[at + NEXT_UPPER]);
    if (lower === cells[at + LOWER] && upper === cells[at + UPPER]) return false;
    if ((this.traits[node] & IS_COST) !== 0) this.charge(node, lower, upper);
    if (lower !== cells[at + LOWER]) bounds.write(at + LOWER, lower);
    if (upper !== cells[at + UPPER]) bounds.write(at + UPPER, upper);
    if (upper === 0 && (this.traits[node] & IS_HARD) !== 0 && bounds.fault(node) === 0) bounds.setFault(node, 1);
    return true;
  }

  private charge(node: number, lower: number, upper: number): void {
    const { bounds } = this;
    const { first, items } = this.termsByNode;
    const { weights, levels } = bounds.problem.costs;
    for (let index = first[node]; index < first[node + 1]; index++) {
      const weight = weights[items[index]];
      const total = bounds.totals + 1 + levels[items[index]];
      // In this order every partial sum is a safe integer.
      const without = bounds.cells[total] - weight * (weight > 0 ? bounds.lower(node) : bounds.upper(node));
      bounds.write(total, without + weight * (weight > 0 ? lower : upper));
    }
  }

  /** The plain value of a node whose inputs are all fixed. A final fault so does not depend on their order. */
  private evaluate(node: number): void {
    const { bounds } = this;
    const { problem } = bounds;
    const first = problem.firstEdge[node];
    const count = problem.firstEdge[node + 1] - first;
    const inputs = (this.buffers[count] ??= new Float64Array(count));
    for (let index = 0; index < count; index++) inputs[index] = bounds.lower(problem.inputs[first + index]);
    const kind = this.kinds[problem.kinds[node]];
    bounds.meter.work += kind.name === 'call' ? CALL_WORK : 2 * count;
    if (kind.distance === undefined) {
      const value = kind.value(inputs, dataOf(problem, node), problem, node);
      bounds.narrow(node, value, value);
      return;
    }
    const distance = kind.distance(inputs, dataOf(problem, node), problem, node);
    if (distance > 0) bounds.setFault(node, Math.min(distance, 2 ** 31));
    else bounds.narrow(node, 1, 1);
  }

  private *load(isLive: Uint8Array): Steps {
    const { bounds } = this;
    const { problem, meter } = bounds;
    const { nodes, weights, levels, offsets } = problem.costs;
    const pace = new Pace();
    for (const node of this.roots.constraints) bounds.hardness[node]++;
    bounds.cells.set(offsets, bounds.totals + 1);
    for (let term = 0; term < nodes.length; term++) {
      const bound = weights[term] > 0 ? problem.lower[nodes[term]] : problem.upper[nodes[term]];
      bounds.cells[bounds.totals + 1 + levels[term]] += weights[term] * bound;
      if (pace.due()) yield;
    }
    for (let node = 0; node < problem.nodeCount; node++) {
      const at = CELLS_PER_NODE * node;
      bounds.cells[at + LOWER] = bounds.cells[at + NEXT_LOWER] = problem.lower[node];
      bounds.cells[at + UPPER] = bounds.cells[at + NEXT_UPPER] = problem.upper[node];
      if (isLive[node] === 1) this.start(node);
      if (pace.due(meter.work)) yield;
      meter.work = 0;
    }
    this.empty = bounds.snapshot();
  }

  private start(node: number): void {
    const { bounds } = this;
    const { firstEdge, inputs, kinds, variableCount } = bounds.problem;
    const isCost = this.termsByNode.first[node] < this.termsByNode.first[node + 1];
    this.traits[node] = (bounds.hardness[node] > 0 ? IS_HARD : 0) | (isCost ? IS_COST : 0);
    if (node >= variableCount && !bounds.isFixed(node)) {
      const rule = this.rules[kinds[node]];
      this.traits[node] |= (rule.isExact ? 0 : NEEDS_PLAIN_VALUE | COUNTS_OPEN) | (rule.readsOpen ? COUNTS_OPEN : 0);
      let open = 0;
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) open += +!bounds.isFixed(inputs[edge]);
      bounds.write(CELLS_PER_NODE * node + OPEN, open);
      bounds.meter.work += 4 * (firstEdge[node + 1] - firstEdge[node]);
      rule.start(node);
      if (open === 0 && !rule.isExact) this.evaluate(node);
      this.adopt(node);
    } else if (bounds.hardness[node] > 0 && bounds.upper(node) === 0) {
      // It never holds, and its rule was not set up.
      bounds.setFault(node, 1);
      this.traits[node] &= ~IS_HARD;
    }
    // Its users are not set up yet, and will read its bounds when they are.
    bounds.dequeue();
  }
}
