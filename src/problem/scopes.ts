// Which nodes lie below and above a node.
import { Pace, type Steps } from '../expressions/steps.js';
import { inChunks } from './adjacency.js';
import type { Problem } from './problem.js';

/** Walks down from nodes. It keeps its marks between walks, so one walk costs only what it visits. */
export class Scopes {
  private readonly visitedIn: Int32Array;
  private walks = 0;

  constructor(private readonly problem: Problem) {
    this.visitedIn = new Int32Array(problem.nodeCount);
  }

  /** The node and all below it, inputs first, so the variables lead. Nothing if there are more than `limit`. */
  cone(root: number, limit = Infinity): Int32Array | undefined {
    const { firstEdge, inputs } = this.problem;
    const walk = ++this.walks;
    const found = [root];
    for (let next = 0; next < found.length; next++) {
      for (let edge = firstEdge[found[next]]; edge < firstEdge[found[next] + 1]; edge++) {
        if (this.visitedIn[inputs[edge]] === walk) continue;
        this.visitedIn[inputs[edge]] = walk;
        if (found.push(inputs[edge]) > limit) return undefined;
      }
    }
    return new Int32Array(found).sort();
  }

  /** The variables below a node, in rising order. Nothing if more than `limit` nodes lie below it. */
  variables(root: number, limit = Infinity): Int32Array | undefined {
    const cone = this.cone(root, limit);
    return cone && this.variablesIn(cone);
  }

  variablesIn(cone: Int32Array): Int32Array {
    let count = 0;
    while (count < cone.length && cone[count] < this.problem.variableCount) count++;
    return cone.subarray(0, count);
  }
}

/** Marks the roots and every node below them with 1. */
export function* markBelow(
  problem: Pick<Problem, 'nodeCount' | 'firstEdge' | 'inputs'>,
  ...roots: ArrayLike<number>[]
): Steps<Uint8Array> {
  const { nodeCount, firstEdge, inputs } = problem;
  const marks = new Uint8Array(nodeCount);
  const pace = new Pace();
  for (const list of roots) for (let at = 0; at < list.length; at++) marks[list[at]] = 1;
  for (let node = nodeCount - 1; node >= 0; node--) {
    if (marks[node] === 0) continue;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) marks[inputs[edge]] = 1;
    if (pace.due(firstEdge[node + 1] - firstEdge[node])) yield;
  }
  return marks;
}

/** By node: how many nodes and rules read it. */
export function* countUses({ nodeCount, inputs, constraints, costs }: Problem): Steps<Int32Array> {
  const uses = new Int32Array(nodeCount);
  for (const list of [inputs, constraints, costs.nodes]) {
    yield* inChunks(list.length, (from, to) => {
      for (let index = from; index < to; index++) uses[list[index]]++;
    });
  }
  return uses;
}
