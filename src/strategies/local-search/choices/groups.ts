// Finds 0/1 variables of which a hard rule allows at most one: together they are one choice.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, SMALL_DOMAIN, type Problem } from '../../../problem/problem.js';

export interface Group {
  /** In the order of their declaration. */
  readonly members: readonly number[];
  /** Whether all of them may be 0. */
  readonly allowsNone: boolean;
  /** A 0/1 variable that a rule makes equal to their sum, or -1. */
  readonly witness: number;
}

interface Candidate extends Group {
  /** Whether it is stated as a choice, rather than as one limit among many. */
  readonly isDefining: boolean;
}

export function isBit(problem: Problem, node: number): boolean {
  return node < problem.variableCount && problem.lower[node] === 0 && problem.upper[node] === 1;
}

/** A sum of one member and its witness compile to "these two do not differ". */
function readEquality(problem: Problem, negated: number): Candidate | undefined {
  const inputs = inputsOf(problem, negated);
  return kindOf(problem, negated) === 'allDifferent' &&
    inputs.length === 2 &&
    inputs.every((bit) => isBit(problem, bit))
    ? { members: [inputs[0]], allowsNone: true, witness: inputs[1], isDefining: true }
    : undefined;
}

function readCandidate(problem: Problem, node: number, uses: Int32Array): Candidate | undefined {
  if (kindOf(problem, node) === 'not') return readEquality(problem, inputsOf(problem, node)[0]);
  if (kindOf(problem, node) !== 'within') return undefined;
  const [sum] = inputsOf(problem, node);
  const inputs = [...inputsOf(problem, sum)];
  if (
    kindOf(problem, sum) !== 'linear' ||
    inputs.length >= SMALL_DOMAIN ||
    !inputs.every((input) => isBit(problem, input))
  )
    return undefined;
  const coefficients = problem.coefficients.subarray(problem.firstEdge[sum], problem.firstEdge[sum + 1]);
  const [low, high] = dataOf(problem, node).map((end) => end - dataOf(problem, sum)[0]);
  const [added, subtracted] = [1, -1].map((sign) => inputs.filter((_, index) => coefficients[index] === sign));
  if (added.length + subtracted.length < inputs.length) return undefined;
  if (subtracted.length === 0) {
    return high === 1
      ? { members: added, allowsNone: low < 1, witness: -1, isDefining: low === 1 || uses[sum] > 1 }
      : undefined;
  }
  const [members, others] = added.length >= subtracted.length ? [added, subtracted] : [subtracted, added];
  return low === 0 && high === 0 && others.length === 1
    ? { members, allowsNone: true, witness: others[0], isDefining: true }
    : undefined;
}

/** Disjoint groups. Where candidates overlap, a defining one wins, and then one whose members were declared together. */
export function* findGroups(problem: Problem, uses: Int32Array, isBarred: (bit: number) => boolean): Steps<Group[]> {
  const candidates: Candidate[] = [];
  const pace = new Pace();
  for (const node of problem.constraints) {
    const candidate = readCandidate(problem, node, uses);
    if (candidate !== undefined)
      candidates.push({ ...candidate, members: [...candidate.members].sort((a, b) => a - b) });
    if (pace.due(candidate === undefined ? 16 : 256)) yield;
  }
  const gapsIn = ({ members }: Group): number => (members[members.length - 1] - members[0] + 1) / members.length;
  candidates.sort(
    (a, b) => +b.isDefining - +a.isDefining || gapsIn(a) - gapsIn(b) || b.members.length - a.members.length,
  );
  yield;
  const isTaken = new Uint8Array(problem.variableCount);
  return candidates.filter(({ members, witness }) => {
    const variables = witness < 0 ? members : [...members, witness];
    if (variables.some((variable) => isTaken[variable] === 1 || isBarred(variable))) return false;
    for (const variable of variables) isTaken[variable] = 1;
    return true;
  });
}
