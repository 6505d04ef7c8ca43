// A problem as agents see it: a list of terms, each a constraint or a cost over a few variables.
import { refuse } from '../../../expressions/arguments.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { isFixed, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';

/** The level of a constraint. */
export const HARD = -1;

export interface Term {
  readonly root: number;
  /** The nodes to evaluate, inputs first, without the variables. */
  readonly cone: readonly number[];
  /** Its variables that have more than one value, in rising order. */
  readonly scope: readonly number[];
  readonly level: number;
  readonly weight: number;
  readonly rule: number;
}

export interface Terms {
  /** The constraints, and then the costs. */
  readonly all: readonly Term[];
  /** By variable: those that read it, in the same order. */
  readonly byVariable: readonly (readonly Term[])[];
}

/** Terms that share an expression each hold a copy of it. */
const MOST_NODES = 20_000_000;

/** Hosts in one process read the same problem, and terms never change. */
const known = new WeakMap<Problem, Terms>();

export function* termsOf(problem: Problem): Steps<Terms> {
  const cached = known.get(problem);
  if (cached !== undefined) return cached;
  const { constraints, constraintRules, costs, variableCount, firstEdge } = problem;
  const scopes = new Scopes(problem);
  const all: Term[] = [];
  const byVariable = problem.domains.map((): Term[] => []);
  const pace = new Pace();
  let room = MOST_NODES;
  for (let index = 0; index < constraints.length + costs.nodes.length; index++) {
    const cost = index - constraints.length;
    const root = cost < 0 ? constraints[index] : costs.nodes[cost];
    const [cone, scope]: number[][] = [[], []];
    let edges = 0;
    for (const node of scopes.cone(root) as Int32Array) {
      edges += firstEdge[node + 1] - firstEdge[node];
      if (!isFixed(problem, node)) (node < variableCount ? scope : cone).push(node);
    }
    if ((room -= cone.length + scope.length) < 0) {
      refuse(
        'The model',
        `is too large for agents: written out one by one, its rules have over ${MOST_NODES} parts. Use auto().`,
      );
    }
    const term: Term =
      cost < 0
        ? { root, cone, scope, level: HARD, weight: 0, rule: constraintRules[index] }
        : { root, cone, scope, level: costs.levels[cost], weight: costs.weights[cost], rule: costs.rules[cost] };
    all.push(term);
    for (const variable of scope) byVariable[variable].push(term);
    if (pace.due(64 + 8 * edges)) yield;
  }
  known.set(problem, { all, byVariable });
  return { all, byVariable };
}
