// Decides what each constraint agent keeps: one hard rule, or one part of a wide conjunction.
import { refuse } from '../../../expressions/arguments.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { NO_RULE, type Problem } from '../../../problem/problem.js';
import { termsOf, type Term } from '../terms/terms.js';
import type { Relation } from './support-search.js';

/** The compiler splits a conjunction. Its parts are put together again while their tuples are this few. */
const MOST_JOINT_TUPLES = 2 ** 16;
/** Each agent lists the values of its variables, and so does the answer. */
const MOST_VALUES = 10_000_000;

export function requireFewValues(count: number): void {
  if (count <= MOST_VALUES) return;
  refuse(
    'The model is too large for drac():',
    `it would list over ${MOST_VALUES} values, counting a variable's once for each of its rules. Narrow the domains.`,
  );
}

function join(problem: Problem, parts: readonly Term[]): Relation | undefined {
  const variables = new Set<number>();
  let tuples = 1;
  for (const { scope } of parts) {
    for (const variable of scope) {
      if (!variables.has(variable)) tuples *= problem.domains[variable].size;
      variables.add(variable);
    }
    if (tuples > MOST_JOINT_TUPLES && variables.size > 2) return undefined;
  }
  return { scope: [...variables].sort((first, second) => first - second), parts };
}

export function* relationsOf(problem: Problem): Steps<Relation[]> {
  const { all } = yield* termsOf(problem);
  const constraints = all.slice(0, problem.constraints.length).filter(({ scope }) => scope.length > 0);
  const relations: Relation[] = [];
  const pace = new Pace();
  for (let from = 0, to = 1; from < constraints.length; from = to++) {
    const { rule } = constraints[from];
    while (rule !== NO_RULE && constraints[to]?.rule === rule) to++;
    const parts = constraints.slice(from, to);
    const whole = parts.length > 1 ? join(problem, parts) : undefined;
    if (whole !== undefined) relations.push(whole);
    else for (const part of parts) relations.push({ scope: part.scope, parts: [part] });
    if (pace.due(16 * parts.length)) yield;
  }
  return relations;
}
