// A copy of a problem in which some rules and costs are replaced. The variables stay as they are.
import { prune } from '../../../compile/prune.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { ProblemBuilder } from '../../../problem/builder.js';
import { floatColumn, intColumn } from '../../../problem/columns.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../../problem/problem.js';

/** Of a cost, one term. Of a rule, one condition that must hold, whose factor means nothing. */
export interface Part {
  readonly node: number;
  readonly factor: number;
}

export class Draft {
  /** By the node of a constraint: the conditions that take its place. */
  readonly rules = new Map<number, readonly number[]>();
  /** By the number of a cost term: what takes the place of its node. */
  readonly terms = new Map<number, readonly Part[]>();

  /** The builder has the problem's nodes under their own numbers. */
  static *create(problem: Problem): Steps<Draft> {
    const { domains, variableCount, nodeCount, firstEdge, intervals, lower, upper } = problem;
    const isTime = new Uint8Array(variableCount);
    intervals.forEach((node, at) => at % 3 < 2 && node < variableCount && (isTime[node] = 1));
    const builder = new ProblemBuilder(domains, isTime, 2 * nodeCount, 4 * problem.inputs.length);
    const pace = new Pace();
    for (let node = 0; node < nodeCount; node++) {
      const [from, to, kind] = [firstEdge[node], firstEdge[node + 1], kindOf(problem, node)];
      if (pace.due(64 + 8 * (to - from) + dataOf(problem, node).length)) yield;
      if (node < variableCount) {
        builder.addVariable();
        continue;
      }
      const terms = kind === 'linear' && {
        coefficients: [...problem.coefficients.subarray(from, to)],
        positions: [...problem.positions.subarray(from, to)],
      };
      const edges = { inputs: [...inputsOf(problem, node)], ...terms };
      builder.nodes.copy(kind, edges, builder.pool.intern(dataOf(problem, node)), {
        lower: lower[node],
        upper: upper[node],
      });
    }
    return new Draft(problem, builder);
  }

  private constructor(
    private readonly problem: Problem,
    readonly builder: ProblemBuilder,
  ) {}

  *finish(): Steps<Problem> {
    const { problem, builder } = this;
    const [constraints, constraintRules] = [intColumn(), intColumn()];
    const pace = new Pace();
    for (const [index, root] of problem.constraints.entries()) {
      if (pace.due(32)) yield;
      for (const node of this.rules.get(root) ?? [root]) {
        if (builder.fixedValue(node) === 1) continue;
        constraints.push(node);
        constraintRules.push(problem.constraintRules[index]);
      }
    }
    const { costs } = problem;
    const [nodes, weights, levels, rules] = [intColumn(), floatColumn(), intColumn(), intColumn()];
    const offsets = costs.offsets.slice();
    for (const [term, root] of costs.nodes.entries()) {
      if (pace.due(32)) yield;
      for (const { node, factor } of this.terms.get(term) ?? [{ node: root, factor: 1 }]) {
        const fixed = builder.fixedValue(node);
        offsets[costs.levels[term]] += factor * costs.weights[term] * (fixed ?? 0);
        if (fixed !== undefined || factor === 0) continue;
        nodes.push(node);
        weights.push(factor * costs.weights[term]);
        levels.push(costs.levels[term]);
        rules.push(costs.rules[term]);
      }
    }
    return yield* prune({
      ...builder.finish(),
      functions: problem.functions,
      labels: problem.labels,
      constraints: constraints.view(),
      constraintRules: constraintRules.view(),
      costs: { offsets, nodes: nodes.view(), weights: weights.view(), levels: levels.view(), rules: rules.view() },
      intervals: problem.intervals.slice(),
    });
  }
}
