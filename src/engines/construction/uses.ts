// The problem's edges, turned round.
import { Pace, type Steps } from '../../expressions/steps.js';
import { gather, groupByKey, type Adjacency } from '../../problem/adjacency.js';
import { intColumn } from '../../problem/columns.js';
import type { Problem } from '../../problem/problem.js';
import { continuesTerm } from './rules/linear.js';

/** For each node, the edges that read it (`items`) and the nodes that those belong to. */
export interface Uses extends Adjacency {
  readonly users: Int32Array;
}

export function* findUses(problem: Problem, isLive: Uint8Array): Steps<Uses> {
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
