// Drops the nodes that no rule uses, such as lookups that dissolved into sums, and closes the gaps in place.
import { Pace, type Steps } from '../expressions/steps.js';
import type { Problem } from '../problem/problem.js';
import { markBelow } from '../problem/scopes.js';

export function* prune(problem: Problem): Steps<Problem> {
  const { kinds, lower, upper, tableOf, firstEdge, inputs, coefficients, positions, constraints, costs, intervals } =
    problem;
  const used = yield* markBelow(problem, constraints, costs.nodes, intervals);
  const renumbered = new Int32Array(problem.nodeCount);
  const tables: Float64Array[] = [];
  const keptTables = new Int32Array(problem.tables.length).fill(-1);
  const functions: Problem['functions'][number][] = [];
  const call = problem.kindNames.indexOf('call');
  const pace = new Pace();
  let nodeCount = 0;
  let edgeCount = 0;
  for (let node = 0, from = 0; node < problem.nodeCount; node++) {
    const to = firstEdge[node + 1];
    if (used[node] === 1 || node < problem.variableCount) {
      for (let edge = from; edge < to; edge++, edgeCount++) {
        inputs[edgeCount] = renumbered[inputs[edge]];
        coefficients[edgeCount] = coefficients[edge];
        positions[edgeCount] = positions[edge];
      }
      const table = tableOf[node];
      if (kinds[node] === call) {
        tableOf[nodeCount] =
          tables.push(Float64Array.of(functions.push(problem.functions[problem.tables[table][0]]) - 1)) - 1;
      } else {
        if (keptTables[table] < 0) keptTables[table] = tables.push(problem.tables[table]) - 1;
        tableOf[nodeCount] = keptTables[table];
      }
      kinds[nodeCount] = kinds[node];
      lower[nodeCount] = lower[node];
      upper[nodeCount] = upper[node];
      renumbered[node] = nodeCount;
      firstEdge[++nodeCount] = edgeCount;
    }
    if (pace.due(to - from)) yield;
    from = to;
  }
  for (const list of [constraints, costs.nodes, intervals])
    list.forEach((node, index) => (list[index] = renumbered[node]));
  return {
    ...problem,
    nodeCount,
    tables,
    functions,
    kinds: kinds.subarray(0, nodeCount),
    lower: lower.subarray(0, nodeCount),
    upper: upper.subarray(0, nodeCount),
    tableOf: tableOf.subarray(0, nodeCount),
    firstEdge: firstEdge.subarray(0, nodeCount + 1),
    inputs: inputs.subarray(0, edgeCount),
    coefficients: coefficients.subarray(0, edgeCount),
    positions: positions.subarray(0, edgeCount),
  };
}
