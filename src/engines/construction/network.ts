// Carries a variable's value up through the nodes above it, narrowing their bounds, to the constraints and costs.
import { CALL_WORK, Pace, type Steps } from '../../expressions/steps.js';
import { gather, groupByKey, type Adjacency } from '../../problem/adjacency.js';
import { intColumn } from '../../problem/columns.js';
import { dataOf, type Problem } from '../../problem/problem.js';
import { markBelow } from '../../problem/scopes.js';
import { kindsOf, type Kind, type Kinds } from '../kind.js';
import { Bounds, CELLS_PER_NODE, LOWER, NEXT_LOWER, NEXT_UPPER, OPEN, UPPER, type Rule } from './bounds.js';
import type { Meter } from './meter.js';
import { continuesTerm } from './rules/linear.js';
import { ruleFor } from './rules/rules.js';

/** The constraints, by node, and the cost terms, by index, that a network answers for. */
export interface Roots {
  readonly constraints: Int32Array;
  readonly terms: Int32Array;
}

/** For each node, the edges that read it (`items`) and the nodes that those belong to. */
export interface Uses extends Adjacency {
  readonly users: Int32Array;
}

function* findUses(problem: Problem, isLive: Uint8Array): Steps<Uses> {
  const { firstEdge, inputs, kinds, nodeCount } = problem;
  const linear = problem.kindNames.indexOf('linear');
  const [read, edges, users] = [intColumn(inputs.length), intColumn(inputs.length), intColumn(inputs.length)];
  const pace = new Pace();
  for (let node = problem.variableCount; node < nodeCount; node++) {
    if (isLive[node] === 0) continue;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      if (kinds[node] === linear && continuesTerm(problem, node, edge)) continue;
      read.push(inputs[edge]);
      edges.push(edge);
      users.push(node);
    }
    if (pace.due(firstEdge[node + 1] - firstEdge[node])) yield;
  }
  const { first, items } = yield* groupByKey(read.view(), nodeCount);
  return {
    first,
    items: yield* gather(edges.view(), items, new Int32Array(items.length)),
    users: yield* gather(users.view(), items, new Int32Array(items.length)),
  };
}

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
  private readonly linear: number;
  private empty: Float64Array = new Float64Array(0);

  private constructor(
    readonly bounds: Bounds,
    private readonly kinds: readonly Kind[],
    readonly roots: Roots,
    readonly uses: Uses,
    private readonly termsByNode: Adjacency,
  ) {
    this.rules = bounds.problem.kindNames.map((name) => ruleFor(name, bounds));
    this.linear = bounds.problem.kindNames.indexOf('linear');
  }

  /** Goes back to the empty assignment. */
  reset(): void {
    this.bounds.cells.set(this.empty);
    this.bounds.meter.work += this.empty.length >> 6;
  }

  /** Whether a variable's value matters here. */
  reads(variable: number): boolean {
    const { uses, termsByNode } = this;
    return (
      uses.first[variable] < uses.first[variable + 1] ||
      termsByNode.first[variable] < termsByNode.first[variable + 1] ||
      this.bounds.hardness[variable] > 0
    );
  }

  assign(variable: number, value: number): void {
    const { queue, isQueued } = this.bounds;
    this.bounds.narrow(variable, value, value);
    for (let next = 0; next < queue.length; next++) {
      const node = queue.items[next];
      isQueued[node] = 0;
      this.publish(node);
    }
    queue.length = 0;
  }

  private publish(node: number): void {
    const { bounds, rules } = this;
    const { cells, problem, hardness } = bounds;
    const oldLower = bounds.lower(node);
    const oldUpper = bounds.upper(node);
    if (!this.adopt(node)) return;
    const isFixed = bounds.isFixed(node);
    const { first, items, users } = this.uses;
    for (let use = first[node]; use < first[node + 1]; use++) {
      const user = users[use];
      // Only a broken constraint has more to say once it is fixed.
      if (bounds.isFixed(user) && (hardness[user] === 0 || bounds.upper(user) === 1)) continue;
      const kind = problem.kinds[user];
      if (isFixed && kind !== this.linear) bounds.add(CELLS_PER_NODE * user + OPEN, -1);
      rules[kind].change(user, items[use], oldLower, oldUpper);
      if (isFixed && !rules[kind].isExact && cells[CELLS_PER_NODE * user + OPEN] === 0) this.evaluate(user);
      bounds.meter.checks += +(hardness[user] > 0 || this.termsByNode.first[user] < this.termsByNode.first[user + 1]);
    }
    bounds.meter.work += 2 + first[node + 1] - first[node];
  }

  /** Takes on the bounds that a node's rule found, and charges the totals. Says whether they are new. */
  private adopt(node: number): boolean {
    const { bounds, termsByNode } = this;
    const { cells } = bounds;
    const at = CELLS_PER_NODE * node;
    const lower = Math.max(cells[at + LOWER], cells[at + NEXT_LOWER]);
    const upper = Math.min(cells[at + UPPER], cells[at + NEXT_UPPER]);
    if (lower === cells[at + LOWER] && upper === cells[at + UPPER]) return false;
    const { weights, levels } = bounds.problem.costs;
    for (let index = termsByNode.first[node]; index < termsByNode.first[node + 1]; index++) {
      const weight = weights[termsByNode.items[index]];
      const total = bounds.totals + 1 + levels[termsByNode.items[index]];
      // In this order every partial sum is a safe integer.
      const without = cells[total] - weight * cells[at + (weight > 0 ? LOWER : UPPER)];
      bounds.write(total, without + weight * (weight > 0 ? lower : upper));
    }
    bounds.write(at + LOWER, lower);
    bounds.write(at + UPPER, upper);
    if (upper === 0 && bounds.hardness[node] > 0 && bounds.fault(node) === 0) bounds.setFault(node, 1);
    return true;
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
    if (node >= variableCount && !bounds.isFixed(node)) {
      let open = 0;
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) open += +!bounds.isFixed(inputs[edge]);
      bounds.write(CELLS_PER_NODE * node + OPEN, open);
      bounds.meter.work += 4 * (firstEdge[node + 1] - firstEdge[node]);
      this.rules[kinds[node]].start(node);
      if (open === 0 && !this.rules[kinds[node]].isExact) this.evaluate(node);
      this.adopt(node);
    } else if (bounds.hardness[node] > 0 && bounds.upper(node) === 0) {
      // It never holds, and its rule was not set up.
      bounds.setFault(node, 1);
      bounds.hardness[node] = 0;
    }
    bounds.isQueued[node] = bounds.queue.length = 0;
  }
}
