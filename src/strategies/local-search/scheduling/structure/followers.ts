// Finds the integer variables that follow from the starts, such as a makespan or a lateness that rules bound from below.
import { valueAt } from '../../../../expressions/domain.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf } from '../../../../problem/problem.js';
import { findPulls, Pull } from './pulls.js';
import { NONE, type Inequality, type SumReader } from './sums.js';

/** An inequality on a sum in which the follower has the factor `sign`, and which bounds it from below. */
export interface Floor extends Inequality {
  readonly sign: number;
  readonly constraint: number;
}

/** It takes the least value that its floors allow. */
export interface Follower {
  readonly variable: number;
  least: number;
  readonly floors: Floor[];
  /** The constraints that `least` stands for. */
  readonly constraints: number[];
}

/** Also marks the followers, and all above them, as timed. */
export function* findFollowers(reader: SumReader): Steps<Follower[]> {
  const { problem, intervalOf } = reader;
  const pulls = yield* findPulls(problem);
  const followers = new Map<number, Follower>();
  const pace = new Pace();
  for (const [constraint, root] of problem.constraints.entries()) {
    if (pace.due(128)) yield;
    const rule = reader.soleInequality(root);
    if (rule === undefined || kindOf(problem, rule.node) !== 'linear') continue;
    const terms = reader.termsOf(rule.node);
    for (const sign of [1, -1]) {
      if (!Number.isFinite(sign > 0 ? rule.least : rule.most)) continue;
      const variable = terms.find(
        ({ node, factor, when }) =>
          factor === sign &&
          when === undefined &&
          node < problem.variableCount &&
          intervalOf[node] === NONE &&
          problem.domains[node].values === undefined &&
          (rule.least === rule.most || pulls[node] === Pull.Down),
      )?.node;
      if (variable === undefined) continue;
      const follower = followers.get(variable) ?? {
        variable,
        least: problem.lower[variable],
        floors: [],
        constraints: [],
      };
      follower.floors.push({ ...rule, sign, constraint });
      followers.set(variable, follower);
    }
  }
  if (followers.size === 0) return [];
  yield* raiseLeast(reader, followers);
  for (const variable of followers.keys()) reader.isTimed[variable] = 1;
  yield* reader.spread();
  return [...followers.values()];
}

/** A floor whose starts are all pinned has become a rule on the follower alone. */
function* raiseLeast({ problem }: SumReader, followers: Map<number, Follower>): Steps {
  const pace = new Pace();
  for (const [constraint, root] of problem.constraints.entries()) {
    if (pace.due(16)) yield;
    const kind = kindOf(problem, root);
    const follower = kind === 'lookup' || kind === 'within' ? followers.get(inputsOf(problem, root)[0]) : undefined;
    if (follower === undefined) continue;
    const data = dataOf(problem, root);
    const position = Math.max(0, data.indexOf(1));
    const least = kind === 'within' ? data[0] : valueAt(problem.domains[follower.variable], position);
    follower.least = Math.max(follower.least, least);
    if (kind === 'within' ? data[1] === Infinity : !data.includes(0, position)) follower.constraints.push(constraint);
  }
}
