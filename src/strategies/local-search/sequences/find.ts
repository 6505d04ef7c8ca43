// Finds sequences: variables that some rule reads in order. No variable lies in two.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { fromLists } from '../../../problem/adjacency.js';
import { inputsOf, kindOf, SMALL_DOMAIN, type Problem } from '../../../problem/problem.js';
import { markBelow } from '../../../problem/scopes.js';
import { findBands } from './bands.js';

const SHORTEST = 3;
/** A few bands in a larger model are there by chance. */
const LEAST_BAND_COVER = 0.3;
/** A function of fewer variables says little about their order. */
const SHORTEST_FUNCTION = 5;

/** A *place* is an index into `variables`, which holds the sequences end to end. */
export interface Sequences {
  readonly count: number;
  /** By sequence: its first place. */
  readonly first: Int32Array;
  readonly variables: Int32Array;
  /** By variable; -1 outside every sequence. */
  readonly placeOf: Int32Array;
  /** By place. */
  readonly sequenceAt: Int32Array;
  /** Whether rules list them all, so that their direction and their gaps are known. */
  readonly isListed: boolean;
}

/** The small variable that a node is, or is a lookup of; else -1. */
export function viewedVariable(problem: Problem, node: number): number {
  const variable = kindOf(problem, node) === 'lookup' ? problem.inputs[problem.firstEdge[node]] : node;
  return problem.domains[variable]?.size <= SMALL_DOMAIN ? variable : -1;
}

/** Whether the node is a user's function of so many inputs that a change to one says little. */
export function isBlind(problem: Problem, node: number): boolean {
  const kind = kindOf(problem, node);
  const inputCount = problem.firstEdge[node + 1] - problem.firstEdge[node];
  return (kind === 'call' || kind === 'tabulated') && inputCount >= SHORTEST_FUNCTION;
}

/** The node that a rule negates or holds to a range, or else the rule itself. */
export function subjectOf(problem: Problem, rule: number): number {
  const kind = kindOf(problem, rule);
  return kind === 'within' || kind === 'not' ? problem.inputs[problem.firstEdge[rule]] : rule;
}

/** Ordered scopes, the most telling first: built-in sequence rules before functions, hard before soft, long before short. */
function* orderedScopes(problem: Problem): Steps<Int32Array[]> {
  const isHard = yield* markBelow(problem, problem.constraints);
  const found: { scope: Int32Array; rank: number }[] = [];
  const pace = new Pace();
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    if (pace.due()) yield;
    const kind = kindOf(problem, node);
    const isFunction = isBlind(problem, node);
    if (!isFunction && kind !== 'runLength' && kind !== 'automaton') continue;
    if (problem.firstEdge[node + 1] - problem.firstEdge[node] < SHORTEST) continue;
    const scope = inputsOf(problem, node)
      .filter((input) => kindOf(problem, input) !== 'constant')
      .map((input) => viewedVariable(problem, input));
    if (scope.length >= SHORTEST && !scope.includes(-1) && new Set(scope).size === scope.length)
      found.push({ scope, rank: 2 * +isFunction + 1 - isHard[node] });
    if (pace.due(16 * scope.length)) yield;
  }
  return found
    .sort((first, second) => first.rank - second.rank || second.scope.length - first.scope.length)
    .map(({ scope }) => scope);
}

/** Without `seeksBands`, only those that a rule lists. */
export function* findSequences(problem: Problem, seeksBands = true): Steps<Sequences> {
  const placeOf = new Int32Array(problem.variableCount).fill(-1);
  const lists: ArrayLike<number>[] = [];
  let places = 0;
  const adopt = (scope: Int32Array): void => {
    if (scope.some((variable) => placeOf[variable] >= 0)) return;
    for (const variable of scope) placeOf[variable] = places++;
    lists.push(scope);
  };
  (yield* orderedScopes(problem)).forEach(adopt);
  const listedCount = lists.length;
  // Hard rules tell more, so wishes only get the variables that those leave.
  const wishes = problem.costs.nodes.filter((node) => problem.upper[node] - problem.lower[node] === 1);
  for (const rules of seeksBands ? [problem.constraints, wishes] : []) {
    const bands = yield* findBands(problem, rules, placeOf);
    if (bands.reduce((count, { length }) => count + length, places) >= LEAST_BAND_COVER * problem.variableCount)
      bands.forEach(adopt);
  }
  const { first, items: variables } = yield* fromLists(lists);
  const sequenceAt = new Int32Array(places);
  lists.forEach((_, sequence) => sequenceAt.fill(sequence, first[sequence], first[sequence + 1]));
  return { count: lists.length, first, variables, placeOf, sequenceAt, isListed: listedCount === lists.length };
}
