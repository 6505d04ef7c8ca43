// Finds variables that hard rules push up from 0, and that nothing else wants higher: slacks and indicators. Each can
// be taken to be as low as those rules allow: no solution is worse for it, and a move need not change it separately.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { select } from '../../../problem/adjacency.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { markBelow } from '../../../problem/scopes.js';
import { isBit } from './groups.js';

/** An integer that more rules push is a bottleneck, which has methods of its own. */
const MOST_PUSHES = 8;
/** Restated sums must stay exact. */
const LARGEST_SUM = 2 ** 20;

/** A constraint that is an `any` with the variable among its inputs, or a range on a sum with it among its terms. */
export interface Push {
  readonly rule: number;
  readonly coefficient: number;
}

/** By variable. No push reads a dependent other than those that it pushes, of which it has one for each side. */
export type Dependents = ReadonlyMap<number, readonly Push[]>;

/** Visits the variables that a constraint either pushes or can only gain from having lower. */
function visitUses(
  problem: Problem,
  uses: Int32Array,
  rule: number,
  visit: (variable: number, coefficient: number, isPushed: boolean) => void,
): void {
  const { firstEdge, inputs, coefficients, positions, lower, upper, domains } = problem;
  const kind = uses[rule] === 1 ? kindOf(problem, rule) : undefined;
  if (kind === 'any') for (const input of inputsOf(problem, rule)) if (isBit(problem, input)) visit(input, 1, true);
  const sum = inputs[firstEdge[rule]];
  if (kind !== 'within' || kindOf(problem, sum) !== 'linear' || uses[sum] > 1) return;
  if (Math.max(-lower[sum], upper[sum]) > LARGEST_SUM) return;
  const [hasLow, hasHigh] = Array.from(dataOf(problem, rule), Number.isFinite);
  for (let edge = firstEdge[sum]; edge < firstEdge[sum + 1]; edge++) {
    const variable = inputs[edge];
    if (variable >= domains.length || positions[edge] !== WHOLE_VALUE) continue;
    if (lower[variable] !== 0 || domains[variable].values !== undefined) continue;
    const isPushed = coefficients[edge] > 0 ? hasLow : hasHigh;
    if (!isPushed || Math.abs(coefficients[edge]) === 1 || (upper[variable] === 1 && !(hasLow && hasHigh)))
      visit(variable, coefficients[edge], isPushed);
  }
}

export function* findDependents(problem: Problem, uses: Int32Array): Steps<Map<number, Push[]>> {
  const unexplained = uses.slice(0, problem.variableCount);
  const pace = new Pace();
  for (const rule of problem.constraints) {
    let work = 16;
    visitUses(problem, uses, rule, (variable) => {
      unexplained[variable]--;
      work += 4;
    });
    if (pace.due(work)) yield;
  }
  const { nodes, weights } = problem.costs;
  nodes.forEach((node, term) => node < unexplained.length && weights[term] > 0 && unexplained[node]--);
  const found = new Map<number, Push[]>();
  unexplained.forEach((count, variable) => {
    const { lower, size, values } = problem.domains[variable];
    if (count === 0 && uses[variable] > 0 && lower === 0 && size > 1 && !values) found.set(variable, []);
  });

  const refused = new Set<number>();
  for (const rule of found.size > 0 ? problem.constraints : []) {
    const [raised, lowered, others]: number[][] = [[], [], []];
    visitUses(problem, uses, rule, (variable, coefficient, isPushed) => {
      if (!found.has(variable)) return;
      (!isPushed ? others : coefficient > 0 ? raised : lowered).push(variable);
      if (isPushed) found.get(variable)?.push({ rule, coefficient });
    });
    const unfit = [raised, lowered].filter(({ length }) => length > 1).flat();
    for (const variable of raised.length + lowered.length > 0 ? [...unfit, ...others] : []) refused.add(variable);
    if (pace.due(128 + 16 * unfit.length)) yield;
  }
  const isTwoSided = ({ rule }: Push): boolean =>
    kindOf(problem, rule) === 'within' && dataOf(problem, rule).every(Number.isFinite);
  for (const [variable, pushes] of found) {
    const isCrowded = pushes.length > (pushes.some(isTwoSided) ? 1 : isBit(problem, variable) ? Infinity : MOST_PUSHES);
    if (isCrowded || refused.has(variable)) found.delete(variable);
  }
  return [...found.values()].some(({ length }) => length > 0) ? found : new Map();
}

/** Gives a function that fills the dependents in, among values in which they are all 0. */
export function* dependentWriter(problem: Problem, dependents: Dependents): Steps<(values: Float64Array) => void> {
  if (dependents.size === 0) return () => {};
  const rules = [...dependents.values()].flat().map(({ rule }) => rule);
  const isRead = yield* markBelow(problem, rules);
  const cone = yield* select(problem.nodeCount, (node) => isRead[node] === 1 && node >= problem.variableCount);
  const direct = new DirectEvaluator(problem, KINDS);
  const needOf = ({ rule, coefficient }: Push): number => {
    if (kindOf(problem, rule) === 'any') return 1 - direct.values[rule];
    const end = dataOf(problem, rule)[coefficient > 0 ? 0 : 1];
    return Math.ceil((end - direct.values[problem.inputs[problem.firstEdge[rule]]]) / coefficient);
  };
  return (values) => {
    direct.values.set(values);
    direct.updateAll(cone);
    for (const [variable, pushes] of dependents) {
      const need = pushes.reduce((most, push) => Math.max(most, needOf(push)), 0);
      values[variable] = Math.min(problem.upper[variable], need);
    }
  };
}
