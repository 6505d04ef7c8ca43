// A copy of a problem in which portraits take the place of the rules and costs that they show.
import { prune } from '../../../compile/prune.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { ProblemBuilder } from '../../../problem/builder.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import type { Part, Portrait } from './sitter.js';

/** Its nodes keep their numbers. */
function* copyNodes(problem: Problem): Steps<ProblemBuilder> {
  const { domains, variableCount, nodeCount, firstEdge, lower, upper } = problem;
  const builder = new ProblemBuilder(domains, new Uint8Array(variableCount), 2 * nodeCount, 8 * problem.inputs.length);
  const pace = new Pace();
  for (let node = 0; node < nodeCount; node++) {
    const [from, to] = [firstEdge[node], firstEdge[node + 1]];
    if (pace.due(64 + 8 * (to - from) + dataOf(problem, node).length)) yield;
    const edges = {
      inputs: [...inputsOf(problem, node)],
      coefficients: [...problem.coefficients.subarray(from, to)],
      positions: [...problem.positions.subarray(from, to)],
    };
    const table = builder.pool.intern(dataOf(problem, node));
    builder.nodes.append(kindOf(problem, node), edges, table, { lower: lower[node], upper: upper[node] });
  }
  return builder;
}

/** `portraits` are by node. */
export function* buildStandIn(problem: Problem, portraits: ReadonlyMap<number, Portrait>): Steps<Problem> {
  const builder = yield* copyNodes(problem);
  const painted = new Map<number, Part[]>();
  for (const [node, portrait] of portraits) {
    painted.set(node, yield* portrait.paint(builder));
    yield;
  }
  const partsOf = (node: number): Part[] => painted.get(node) ?? [{ node, factor: 1 }];
  const constraints = [...problem.constraints]
    .flatMap((root, index) => partsOf(root).map(({ node }) => ({ node, rule: problem.constraintRules[index] })))
    .filter(({ node }) => builder.fixedValue(node) !== 1);
  yield;
  const { nodes, weights, levels, rules } = problem.costs;
  const offsets = problem.costs.offsets.slice();
  const terms = [...nodes]
    .flatMap((root, term) => partsOf(root).map(({ node, factor }) => ({ node, weight: factor * weights[term], term })))
    .filter(({ node, weight, term }) => {
      offsets[levels[term]] += weight * (builder.fixedValue(node) ?? 0);
      return builder.fixedValue(node) === undefined && weight !== 0;
    });
  yield;
  return yield* prune({
    ...builder.finish(),
    functions: problem.functions,
    labels: problem.labels,
    constraints: Int32Array.from(constraints, ({ node }) => node),
    constraintRules: Int32Array.from(constraints, ({ rule }) => rule),
    costs: {
      offsets,
      nodes: Int32Array.from(terms, ({ node }) => node),
      weights: Float64Array.from(terms, ({ weight }) => weight),
      levels: Int32Array.from(terms, ({ term }) => levels[term]),
      rules: Int32Array.from(terms, ({ term }) => rules[term]),
    },
    intervals: problem.intervals.slice(),
  });
}
