// Which nodes could lower a cost by rising.
import { Pace, type Steps } from '../../expressions/steps.js';
import { dataOf, kindOf, WHOLE_VALUE, type Problem } from '../../problem/problem.js';

export const GAINS_BY_RISING = 1;
const GAINS_BY_FALLING = 2;
const EITHER = 3;

/** 1 if a node never falls as the input on `edge` rises, -1 if it never rises, and else 0. */
function slopeOf(problem: Problem, node: number, edge: number): number {
  const kind = kindOf(problem, node);
  if (kind === 'linear') return problem.positions[edge] === WHOLE_VALUE ? Math.sign(problem.coefficients[edge]) : 0;
  if (kind === 'times') return +(problem.lower[problem.inputs[2 * problem.firstEdge[node] + 1 - edge]] >= 0);
  if (kind === 'within' || kind === 'outside') {
    const [least, most] = dataOf(problem, node);
    return (kind === 'outside' ? 1 : -1) * (least === -Infinity ? 1 : most === Infinity ? -1 : 0);
  }
  return kind === 'not' ? -1 : +(kind === 'max' || kind === 'min' || kind === 'any' || kind === 'all');
}

/** By node: flags, among them `GAINS_BY_RISING`. */
export function* findDirections(problem: Problem): Steps<Uint8Array> {
  const { costs, firstEdge, inputs } = problem;
  const gains = new Uint8Array(problem.nodeCount);
  const pace = new Pace();
  costs.nodes.forEach((node, term) => (gains[node] |= costs.weights[term] > 0 ? GAINS_BY_FALLING : GAINS_BY_RISING));
  for (let node = problem.nodeCount - 1; node >= problem.variableCount; node--) {
    if (gains[node] === 0) continue;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const slope = gains[node] === EITHER ? 0 : slopeOf(problem, node, edge);
      gains[inputs[edge]] |= slope === 0 ? EITHER : slope > 0 ? gains[node] : EITHER - gains[node];
    }
    if (pace.due(8 * (firstEdge[node + 1] - firstEdge[node]))) yield;
  }
  return gains;
}
