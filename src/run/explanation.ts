// `model.explain()`: which hard rules and pins cannot hold together.
import { isDecision } from '../expressions/node.js';
import { Pace, type Steps } from '../expressions/steps.js';
import { NO_RULE, type Problem } from '../problem/problem.js';
import { findConflict, NO_GROUP, type Finding, type Groups } from '../strategies/exact/conflict.js';
import { Attempt, type Inquiry } from './inquiry.js';

/** What `model.explain()` found. */
export interface Explanation {
  /** `'unknown'` if a limit ended the search before it could tell whether there is a solution. */
  readonly status: 'feasible' | 'infeasible' | 'unknown';
  /**
   * The names of hard rules that cannot hold together, in the order that they were stated, and then pins, as
   * `fixed: ` and the variable's name. Rules that share a name count as one. Empty unless the status is `'infeasible'`.
   */
  readonly conflict: readonly string[];
  /** Whether the rest can hold without any one of them. False if a limit cut the work short. */
  readonly minimal: boolean;
}

/** Numbers the names in `names`, as it meets them. */
function* groupByName({ hard, pins }: Inquiry, problem: Problem, names: string[]): Steps<Groups> {
  const numbers = new Map<string, number>();
  const groupOf = (name: string): number => {
    if (!numbers.has(name)) numbers.set(name, names.push(name) - 1);
    return numbers.get(name) as number;
  };
  const pace = new Pace();
  const ofConstraints = new Int32Array(problem.constraints.length).fill(NO_GROUP);
  for (const [index, rule] of problem.constraintRules.entries()) {
    if (rule !== NO_RULE)
      ofConstraints[index] =
        rule === problem.constraintRules[index - 1] ? ofConstraints[index - 1] : groupOf(hard.rules[rule].name);
    if (pace.due(200)) yield;
  }
  const pinned: Groups['pins'][number][] = [];
  for (const { name, parts } of hard.variables) {
    for (const { data } of parts.filter(isDecision)) {
      if (!Number.isNaN(pins[data.index]))
        pinned.push({ group: groupOf(`fixed: ${name}`), variable: data.index, value: pins[data.index] });
    }
    if (pace.due(16)) yield;
  }
  return { count: names.length, ofConstraints, pins: pinned };
}

export async function explain(inquiry: Inquiry): Promise<Explanation> {
  const attempt = new Attempt(inquiry);
  const names: string[] = [];
  const finding: Finding = { status: 'unknown', conflict: [], isMinimal: false };
  function* work(): Steps {
    const problem = yield* attempt.compile();
    yield* findConflict(problem, yield* groupByName(inquiry, problem, names), attempt.solver, attempt.random, finding);
  }
  await attempt.run(work());
  return {
    status: finding.status,
    conflict: finding.conflict.sort((first, second) => first - second).map((group) => names[group]),
    minimal: finding.isMinimal,
  };
}
