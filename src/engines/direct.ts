// Evaluates a problem's nodes from scratch, for work that is too rare or too scattered to be incremental.
import { nextTuple, valueAt } from '../expressions/domain.js';
import { CALL_WORK, Pace, type Steps } from '../expressions/steps.js';
import { dataOf, type Problem } from '../problem/problem.js';
import { kindsOf, type Kind, type Kinds } from './kind.js';

export interface Score {
  /** How many constraints do not hold. */
  readonly broken: number;
  readonly costs: number[];
}

export class DirectEvaluator {
  /** By node. Write the variables' values here. */
  readonly values: Float64Array;
  private readonly kinds: Kind[];
  private readonly buffers: Float64Array[] = [];

  constructor(
    private readonly problem: Problem,
    kinds: Kinds,
  ) {
    this.values = problem.lower.slice();
    this.kinds = kindsOf(problem, kinds);
  }

  /** Recomputes one node from its inputs' present values. */
  update(node: number): number {
    const { problem, values } = this;
    if (node < problem.variableCount) return values[node];
    const first = problem.firstEdge[node];
    const count = problem.firstEdge[node + 1] - first;
    const inputs = (this.buffers[count] ??= new Float64Array(count));
    for (let index = 0; index < count; index++) inputs[index] = values[problem.inputs[first + index]];
    return (values[node] = this.kinds[problem.kinds[node]].value(inputs, dataOf(problem, node), problem, node));
  }

  /** Recomputes nodes that are listed inputs first, and returns the last one's value. */
  updateAll(cone: ArrayLike<number>): number {
    let value = 0;
    for (let index = 0; index < cone.length; index++) value = this.update(cone[index]);
    return value;
  }

  /** The value of a cone's last node for each tuple of the variables' positions, the last variable's changing fastest. */
  *tabulate(cone: ArrayLike<number>, variables: readonly number[] | Int32Array): Steps<Float64Array> {
    const domains = Array.from(variables, (variable) => this.problem.domains[variable]);
    const sizes = domains.map(({ size }) => size);
    const table = new Float64Array(sizes.reduce((tuples, size) => tuples * size, 1));
    const positions = sizes.map(() => 0);
    const work = 8 * cone.length + (this.problem.functions.length > 0 ? CALL_WORK : 0);
    const pace = new Pace();
    for (let tuple = 0; tuple < table.length; tuple++, nextTuple(positions, sizes)) {
      for (let place = 0; place < sizes.length; place++)
        this.values[variables[place]] = valueAt(domains[place], positions[place]);
      table[tuple] = this.updateAll(cone);
      if (pace.due(work)) yield;
    }
    return table;
  }

  *score(assignment: ArrayLike<number>): Steps<Score> {
    const { problem, values } = this;
    const { firstEdge, costs: terms } = problem;
    const pace = new Pace();
    const call = problem.kindNames.indexOf('call');
    for (let variable = 0; variable < problem.variableCount; variable++) values[variable] = assignment[variable];
    for (let node = problem.variableCount; node < problem.nodeCount; node++) {
      this.update(node);
      if (pace.due(firstEdge[node + 1] - firstEdge[node] + (problem.kinds[node] === call ? CALL_WORK : 0))) yield;
    }
    const costs = [...terms.offsets];
    terms.nodes.forEach((node, term) => (costs[terms.levels[term]] += terms.weights[term] * values[node]));
    return { broken: problem.constraints.reduce((broken, node) => broken + 1 - values[node], 0), costs };
  }
}
