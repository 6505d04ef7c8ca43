// A problem seen as activities with precedences on resources. What does not fit that picture stays a side rule.
import { INTERVAL_PARTS } from '../../../../expressions/intervals.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, kindOf, type Problem } from '../../../../problem/problem.js';
import { arcsOf, type Arc } from './arcs.js';
import { findFollowers, type Follower } from './followers.js';
import { orderArcs } from './ordering.js';
import { groupRivals, intervalsIn, readResource, readRivals, type Resource, type Rivals } from './resources.js';
import { NONE, presenceOf, SumReader } from './sums.js';

/** The options of one `alternative`. */
export interface Choice {
  readonly options: readonly number[];
  /** The options that can be the one present. */
  readonly open: readonly number[];
  readonly constraint: number;
}

/** An interval, with the options that start and end with it. */
export interface Activity {
  readonly interval: number;
  readonly choices: Choice[];
}

export interface Break {
  readonly interval: number;
  /** The starts and ends of the windows to avoid. */
  readonly edges: Float64Array;
  readonly constraint: number;
}

export interface Shop {
  readonly problem: Problem;
  readonly reader: SumReader;
  readonly activities: readonly Activity[];
  /** By interval. */
  readonly activityOf: Int32Array;
  /** The activities in an order that every forward arc follows. */
  readonly order: Int32Array;
  /** Releases, and precedences that form no cycle. */
  readonly forward: readonly Arc[];
  /** Deadlines, and arcs that close a cycle, such as maximal gaps. */
  readonly backward: readonly Arc[];
  readonly resources: readonly Resource[];
  readonly breaks: readonly Break[];
  readonly followers: readonly Follower[];
}

export function* readShop(problem: Problem): Steps<Shop> {
  const reader = new SumReader(problem);
  yield* reader.spread();
  const followers = yield* findFollowers(reader);
  const { activities, activityOf, choiceOf } = yield* readActivities(reader);
  const arcs: Arc[] = [];
  const breaks: Break[] = [];
  const stated: Resource[] = [];
  const rivals: Rivals = new Map();
  const seen = new Set<number>();
  const pace = new Pace();
  for (const [constraint, node] of problem.constraints.entries()) {
    if (pace.due(256 + 8 * (problem.firstEdge[node + 1] - problem.firstEdge[node]))) yield;
    if (seen.has(node) || reader.isTimed[node] === 0) continue;
    seen.add(node);
    const resource = yield* readResource(reader, constraint);
    const rule = reader.soleInequality(node);
    if (resource !== undefined) stated.push(resource);
    else if (rule !== undefined) arcs.push(...arcsOf(reader, rule, constraint));
    else if (kindOf(problem, node) !== 'avoids') readRivals(reader, constraint, rivals);
    else breaks.push({ interval: intervalsIn(reader, node)[0], edges: dataOf(problem, node), constraint });
  }
  const resources: Resource[] = [];
  for (const resource of stated.concat(yield* groupRivals(rivals))) {
    if (!clashesWithItself(resource, activityOf, choiceOf)) resources.push(resource);
    if (pace.due(32 * resource.intervals.length)) yield;
  }
  const ordering = yield* orderArcs(problem, arcs, activityOf, activities.length);
  return { problem, reader, activities, activityOf, ...ordering, resources, breaks, followers };
}

/** An interval is an option of one activity at most; any further `alternative` on it is a side rule. */
function* readActivities(
  reader: SumReader,
): Steps<{ activities: Activity[]; activityOf: Int32Array; choiceOf: Int32Array }> {
  const { problem } = reader;
  const count = problem.intervals.length / INTERVAL_PARTS;
  const choiceOf = new Int32Array(count).fill(NONE);
  const choicesOf = new Map<number, Choice[]>();
  const pace = new Pace();
  for (const [constraint, node] of problem.constraints.entries()) {
    if (pace.due(64)) yield;
    if (kindOf(problem, node) !== 'alternative') continue;
    const [task, ...options] = intervalsIn(reader, node);
    const forced = options.filter((option) => problem.lower[presenceOf(problem, option)] === 1);
    const open =
      forced.length > 0 ? forced : options.filter((option) => problem.upper[presenceOf(problem, option)] === 1);
    const isTaken =
      choiceOf[task] !== NONE || options.some((option) => choiceOf[option] !== NONE || choicesOf.has(option));
    if (isTaken || open.length === 0 || forced.length > 1 || new Set([task, ...options]).size <= options.length)
      continue;
    for (const option of options) choiceOf[option] = constraint;
    choicesOf.set(task, [...(choicesOf.get(task) ?? []), { options, open, constraint }]);
  }
  const activities: Activity[] = [];
  const activityOf = new Int32Array(count);
  for (let interval = 0; interval < count; interval++) {
    if (pace.due(16)) yield;
    if (choiceOf[interval] !== NONE) continue;
    const choices = choicesOf.get(interval) ?? [];
    activityOf[interval] = activities.push({ interval, choices }) - 1;
    for (const { options } of choices) for (const option of options) activityOf[option] = activityOf[interval];
  }
  return { activities, activityOf, choiceOf };
}

/** Whether one activity could be on the resource twice at once. */
function clashesWithItself({ intervals }: Resource, activityOf: Int32Array, choiceOf: Int32Array): boolean {
  const choiceUsed = new Map<number, number>();
  for (const interval of intervals) {
    const used = choiceUsed.get(activityOf[interval]);
    if (used !== undefined && used !== choiceOf[interval]) return true;
    choiceUsed.set(activityOf[interval], choiceOf[interval]);
  }
  return new Set(intervals).size < intervals.length;
}
