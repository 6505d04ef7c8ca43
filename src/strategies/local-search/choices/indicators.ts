// Finds 0/1 variables that other ones force to 1, and that nothing else wants at 1. Each can be taken to equal
// "any of those others": no solution is worse for it, and a move need not change it separately.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import { isBit } from './groups.js';

/** For a constraint that says "if one bit is 1, so is another": those two. */
function readImplication(problem: Problem, node: number): [premise: number, conclusion: number] | undefined {
  const inputs = inputsOf(problem, node);
  if (kindOf(problem, node) === 'any' && inputs.length === 2) {
    // Variables are numbered first, so the plain one leads.
    const [conclusion, negated] = inputs;
    const isNegation = kindOf(problem, negated) === 'lookup' && dataOf(problem, negated).join() === '1,0';
    const [premise] = inputsOf(problem, negated);
    return isNegation && isBit(problem, premise) && isBit(problem, conclusion) ? [premise, conclusion] : undefined;
  }
  if (kindOf(problem, node) !== 'within' || kindOf(problem, inputs[0]) !== 'linear') return undefined;
  const [first, second, ...others] = inputsOf(problem, inputs[0]);
  const edge = problem.firstEdge[inputs[0]];
  const isDifference = others.length === 0 && problem.coefficients[edge] === 1 && problem.coefficients[edge + 1] === -1;
  if (!isDifference || !isBit(problem, first) || !isBit(problem, second) || dataOf(problem, inputs[0])[0] !== 0)
    return undefined;
  const range = dataOf(problem, node).join();
  return range === '-Infinity,0' ? [first, second] : range === '0,Infinity' ? [second, first] : undefined;
}

/** By variable: how many of its uses can only gain from its being lower. */
function* countFalling(problem: Problem, uses: Int32Array, implications: ReadonlySet<number>): Steps<Int32Array> {
  const falling = new Int32Array(problem.variableCount);
  const pace = new Pace();
  for (const node of problem.constraints) {
    const [sum] = inputsOf(problem, node);
    if (pace.due(32)) yield;
    if (
      kindOf(problem, node) !== 'within' ||
      implications.has(node) ||
      kindOf(problem, sum) !== 'linear' ||
      uses[node] + uses[sum] > 2
    )
      continue;
    const [low, high] = dataOf(problem, node);
    for (let edge = problem.firstEdge[sum]; edge < problem.firstEdge[sum + 1]; edge++) {
      if (
        isBit(problem, problem.inputs[edge]) &&
        (problem.coefficients[edge] > 0 ? low === -Infinity : high === Infinity)
      )
        falling[problem.inputs[edge]]++;
    }
  }
  problem.costs.nodes.forEach(
    (node, term) => isBit(problem, node) && problem.costs.weights[term] > 0 && falling[node]++,
  );
  return falling;
}

/** Each indicator with the bits that force it. No indicator forces another. */
export function* findIndicators(problem: Problem, uses: Int32Array): Steps<Map<number, number[]>> {
  const premises = new Map<number, number[]>();
  const implications = new Set<number>();
  const forcing = new Set<number>();
  const pace = new Pace();
  for (const node of problem.constraints) {
    if (pace.due(64)) yield;
    const isPrivate =
      uses[node] === 1 && (kindOf(problem, node) !== 'within' || uses[inputsOf(problem, node)[0]] === 1);
    const [premise, conclusion] = (isPrivate && readImplication(problem, node)) || [];
    if (premise === undefined || conclusion === undefined) continue;
    implications.add(node);
    forcing.add(premise);
    if (!premises.get(conclusion)?.push(premise)) premises.set(conclusion, [premise]);
  }
  const falling = yield* countFalling(problem, uses, implications);
  // One that nothing forces is the same case, and is always 0.
  if (premises.size > 0) falling.forEach((count, bit) => count > 0 && !premises.has(bit) && premises.set(bit, []));
  return new Map([...premises].filter(([bit, { length }]) => !forcing.has(bit) && length + falling[bit] === uses[bit]));
}
