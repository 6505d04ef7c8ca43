// States a problem to a solver, node by node, through each kind's propagation form.
import type { Steps } from '../../expressions/steps.js';
import { dataOf, inputsOf, isFixed, kindOf, WHOLE_VALUE, type Problem } from '../../problem/problem.js';
import { kindsOf, type Kinds } from '../kind.js';
import { AT_LEAST, AT_MOST, EXACT, opposite, type PropagationForm } from './form.js';
import { Gates } from './gates.js';
import type { Solver } from './solver.js';
import { Sum } from './sum.js';
import { FALSE, TRUE } from './trail.js';

/** A node without a view. */
const NONE = -1;
const MANY = 2;

/** A condition that puts one interval before another. They are known by the nodes of their starts. */
export interface Ordering {
  readonly condition: number;
  readonly earlier: number;
  readonly later: number;
}

export function formsOf(problem: Problem, kinds: Kinds): PropagationForm[] {
  return kindsOf(problem, kinds).map(({ name, propagation }) => {
    if (propagation === undefined) throw new Error(`The kind "${name}" has no propagation form.`);
    return propagation;
  });
}

export class Encoder {
  readonly gates: Gates;
  /** By node. A linear node that is only read as a sum has none. */
  readonly views: Int32Array;
  readonly needs: Uint8Array;
  readonly orderings: Ordering[] = [];
  private readonly forms: PropagationForm[];
  /** By node: `TRUE` or `FALSE` if the constraints settle it. */
  private readonly settled: Int8Array;
  /** By node: how many read it; one that needs a view counts as many. */
  private readonly readers: Uint8Array;
  private readonly shared = new Map<unknown, unknown>();
  private readonly lookups = new Map<string, number>();

  constructor(
    readonly problem: Problem,
    readonly kinds: Kinds,
    readonly solver: Solver,
  ) {
    this.gates = new Gates(solver);
    this.forms = formsOf(problem, kinds);
    this.views = new Int32Array(problem.nodeCount).fill(NONE);
    this.needs = new Uint8Array(problem.nodeCount);
    this.settled = new Int8Array(problem.nodeCount).fill(NONE);
    this.readers = new Uint8Array(problem.nodeCount);
  }

  /** `guards` has, by constraint, a condition under which it must hold. Without it all must. */
  *encode(hasCosts: boolean, guards?: ArrayLike<number>): Steps {
    const { problem, solver, views } = this;
    yield* this.findNeeds(hasCosts, guards);
    for (let node = 0; node < problem.nodeCount; node++) {
      solver.trail.work += 100;
      if (solver.isDue()) yield;
      if (isFixed(problem, node)) views[node] = this.gates.constant(problem.lower[node]);
      else if (node < problem.variableCount || (this.needs[node] !== 0 && !this.isOnlySummed(node))) {
        const encoded = this.forms[problem.kinds[node]].encode(this, node, this.needs[node]);
        views[node] = typeof encoded === 'number' ? encoded : yield* encoded;
      }
    }
    for (const [index, node] of problem.constraints.entries()) {
      solver.addClause([(guards?.[index] ?? TRUE) ^ 1, solver.literals.atLeast(views[node], 1)]);
      if (solver.isDue()) yield;
    }
  }

  /** Whether the constraints make a condition true whatever is assumed. */
  isRequired(node: number): boolean {
    return this.settled[node] === TRUE;
  }

  /** A view for a node's value, which its form then constrains. */
  resultOf(node: number): number {
    const { lower, upper } = this.problem;
    return this.settled[node] === NONE ? this.solver.addVariable(lower[node], upper[node]) : this.settled[node];
  }

  inputViews(node: number): number[] {
    return Array.from(inputsOf(this.problem, node), (input) => this.views[input]);
  }

  sumOf(node: number): Sum {
    return this.views[node] === NONE ? this.termsOf(node) : new Sum().add(this.views[node], 1);
  }

  /** The terms of a linear node. Those of one variable become one term, as only one of them can count. */
  termsOf(node: number): Sum {
    const { firstEdge, inputs, positions, coefficients, domains } = this.problem;
    const sum = new Sum(dataOf(this.problem, node)[0]);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1];) {
      const input = inputs[edge];
      const isAlone = edge + 1 === firstEdge[node + 1] || inputs[edge + 1] !== input;
      this.solver.trail.work += 40;
      if (positions[edge] === WHOLE_VALUE) sum.add(this.views[input], coefficients[edge++]);
      else if (isAlone) {
        sum.add(this.gates.casesOf(this.views[input]).conditions[positions[edge]], coefficients[edge++]);
      } else {
        const table = new Array<number>(domains[input].size).fill(0);
        for (; edge < firstEdge[node + 1] && inputs[edge] === input; edge++)
          table[positions[edge]] = coefficients[edge];
        this.addTable(sum, this.views[input], table);
      }
    }
    return sum;
  }

  /** The value of each variable, once they are all fixed. */
  values(): Float64Array {
    const { lower } = this.solver.trail;
    return Float64Array.from(this.views.subarray(0, this.problem.variableCount), (view) => lower[view] + 0);
  }

  /** One object for each class, for forms that work across nodes. */
  share<Shared>(type: new (encoder: Encoder) => Shared): Shared {
    if (!this.shared.has(type)) this.shared.set(type, new type(this));
    return this.shared.get(type) as Shared;
  }

  private addTable(sum: Sum, view: number, table: readonly number[]): void {
    const [least, most] = [Math.min(...table), Math.max(...table)];
    this.solver.trail.work += 20 * table.length;
    if (table.every((entry) => entry === least || entry === most)) {
      sum.add(TRUE, least).add(
        this.gates.among(view, (position) => table[position] > least),
        most - least,
      );
      return;
    }
    const key = `${view}:${table.join()}`;
    if (!this.lookups.has(key)) this.lookups.set(key, this.gates.lookup(view, table));
    sum.add(this.lookups.get(key) as number, 1);
  }

  /** A long sum with several readers gets a variable, so that what is learnt of it serves them all. */
  private isOnlySummed(node: number): boolean {
    const { problem, readers } = this;
    const terms = problem.firstEdge[node + 1] - problem.firstEdge[node];
    return kindOf(problem, node) === 'linear' && readers[node] <= (terms > 2 ? 1 : MANY);
  }

  private *findNeeds(hasCosts: boolean, guards: ArrayLike<number> | undefined): Steps {
    const { problem, needs, settled, readers, solver } = this;
    const { costs, firstEdge, inputs } = problem;
    const ask = (node: number, need: number, isSummed: boolean): void => {
      needs[node] |= need;
      readers[node] = isSummed && readers[node] <= MANY ? Math.min(MANY, readers[node] + 1) : MANY + 1;
    };
    problem.constraints.forEach((node, index) => {
      ask(node, AT_MOST, false);
      if ((guards?.[index] ?? TRUE) === TRUE) settled[node] = TRUE;
    });
    if (hasCosts) costs.nodes.forEach((node, term) => ask(node, costs.weights[term] > 0 ? AT_LEAST : AT_MOST, false));
    for (let node = problem.nodeCount - 1; node >= problem.variableCount; node--) {
      const form = this.forms[problem.kinds[node]];
      if (needs[node] === 0 || isFixed(problem, node) || form.readsVariables) continue;
      if (settled[node] !== NONE) {
        needs[node] = settled[node] === FALSE ? AT_LEAST : AT_MOST;
        const input = inputs[firstEdge[node]];
        if (kindOf(problem, node) === 'not' && settled[input] === NONE) settled[input] = settled[node] ^ 1;
      }
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        const slope = form.slope?.(problem, node, edge) ?? 0;
        ask(
          inputs[edge],
          slope === 0 ? EXACT : slope > 0 ? needs[node] : opposite(needs[node]),
          form.readsSums === true,
        );
      }
      solver.trail.work += 10 * (1 + firstEdge[node + 1] - firstEdge[node]);
      if (solver.isDue()) yield;
    }
  }
}
