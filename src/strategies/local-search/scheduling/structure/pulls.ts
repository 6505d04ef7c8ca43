// Which way the costs and the rules pull each node.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../../problem/problem.js';

/** Bits: a lower value may pay, a higher one may, or either. */
export const enum Pull {
  Down = 1,
  Up = 2,
  Both = 3,
}

const flipped = (pull: number): number => ((pull & Pull.Down) << 1) | (pull >> 1);

/** By node: the pull of the costs and of the nodes that want to be high or low. */
export function* findPulls(
  problem: Problem,
  high: Iterable<number> = [],
  low: Iterable<number> = [],
): Steps<Uint8Array> {
  const { costs, firstEdge, inputs } = problem;
  const pulls = new Uint8Array(problem.nodeCount);
  costs.nodes.forEach((node, term) => (pulls[node] |= costs.weights[term] > 0 ? Pull.Down : Pull.Up));
  for (const node of high) pulls[node] |= Pull.Up;
  for (const node of low) pulls[node] |= Pull.Down;
  const pace = new Pace();
  for (let node = problem.nodeCount - 1; node >= problem.variableCount; node--) {
    if (pulls[node] === 0) continue;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const slope = slopeOf(problem, node, edge);
      pulls[inputs[edge]] |= slope > 0 ? pulls[node] : slope < 0 ? flipped(pulls[node]) : Pull.Both;
    }
    if (pace.due(8 * (firstEdge[node + 1] - firstEdge[node]))) yield;
  }
  return pulls;
}

/** Positive if the node never falls as the edge's input rises, negative if it never rises, and else 0. */
function slopeOf(problem: Problem, node: number, edge: number): number {
  const data = dataOf(problem, node);
  switch (kindOf(problem, node)) {
    case 'linear':
      return problem.positions[edge] === WHOLE_VALUE ? problem.coefficients[edge] : 0;
    case 'max':
    case 'min':
    case 'any':
    case 'all':
      return 1;
    case 'not':
      return -1;
    case 'within':
      return +(data[1] === Infinity) - +(data[0] === -Infinity);
    case 'outside':
      return +(data[0] === -Infinity) - +(data[1] === Infinity);
    case 'lookup':
      return +data.every((entry, position) => position === 0 || entry >= data[position - 1]);
    case 'element':
      return +(edge > problem.firstEdge[node]);
    case 'times':
      return +inputsOf(problem, node).every((input) => problem.lower[input] >= 0);
    case 'div':
      return +(edge === problem.firstEdge[node] && problem.lower[problem.inputs[edge + 1]] > 0);
    default:
      return 0;
  }
}
