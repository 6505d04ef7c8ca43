// What the general search may decide, what its decoder keeps true, and what is left for the evaluator to score.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, isFixed, kindOf } from '../../../../problem/problem.js';
import { markBelow } from '../../../../problem/scopes.js';
import { findPulls, Pull } from '../structure/pulls.js';
import type { Shop } from '../structure/shop.js';
import { durationOf, NONE, pastEnd, presenceOf, startOf } from '../structure/sums.js';

/** A time that a rule or a cost compares an activity's start or end with. */
export interface Landmark {
  readonly time: number;
  readonly isEnd: boolean;
}

export interface Layout {
  readonly shop: Shop;
  /** By constraint: whether the decoder answers for it. */
  readonly isDecoded: Uint8Array;
  /** The variables that the evaluator needs. */
  readonly scored: Int32Array;
  /** The variables that the search sets itself: the presence of activities, and those of no interval. */
  readonly free: Int32Array;
  /** An activity's *members* are its own interval and one option for each of its choices. They begin here. */
  readonly firstMember: Int32Array;
  /** By activity: those that come before and after it in any list. */
  readonly predecessors: readonly (readonly number[])[];
  readonly successors: readonly (readonly number[])[];
  /** By activity: whether a later start than need be could pay. */
  readonly mayWait: Uint8Array;
  readonly landmarks: readonly (readonly Landmark[])[];
  /** The activities whose duration can vary once their options are chosen. */
  readonly stretchable: Int32Array;
  readonly hasMaximalGaps: boolean;
}

export function* layOut(shop: Shop): Steps<Layout> {
  const { problem, activities, activityOf, reader } = shop;
  const isDecoded = yield* markDecoded(shop);
  const sideRules = problem.constraints.filter((_, constraint) => isDecoded[constraint] === 0);
  const isScored = yield* markBelow(problem, sideRules, problem.costs.nodes);
  const variables = Int32Array.from(problem.domains.keys()).filter((variable) => !isFixed(problem, variable));
  const isFree = (variable: number): boolean => {
    const interval = reader.intervalOf[variable];
    if (interval === NONE) return reader.isTimed[variable] === 0;
    return activities[activityOf[interval]].interval === interval && presenceOf(problem, interval) === variable;
  };
  const firstMember = new Int32Array(activities.length + 1);
  activities.forEach(
    ({ choices }, activity) => (firstMember[activity + 1] = firstMember[activity] + 1 + choices.length),
  );
  yield;
  const predecessors = activities.map((): number[] => []);
  const successors = activities.map((): number[] => []);
  for (const { from, to } of shop.forward) {
    if (from === NONE) continue;
    predecessors[activityOf[to]].push(activityOf[from]);
    successors[activityOf[from]].push(activityOf[to]);
  }
  const varies = (interval: number): boolean => !isFixed(problem, durationOf(problem, interval));
  return {
    shop,
    isDecoded,
    scored: variables.filter((variable) => isScored[variable] === 1),
    free: variables.filter(isFree),
    firstMember,
    predecessors,
    successors,
    mayWait: yield* markWaiting(shop, sideRules),
    landmarks: yield* findLandmarks(shop, isScored),
    stretchable: Int32Array.from(activities.keys()).filter(
      (activity) =>
        varies(activities[activity].interval) && activities[activity].choices.every(({ open }) => open.some(varies)),
    ),
    hasMaximalGaps: shop.backward.some(({ to }) => to !== NONE),
  };
}

function* markDecoded({ problem, forward, backward, resources, breaks, activities }: Shop): Steps<Uint8Array> {
  const isKept = new Uint8Array(problem.nodeCount);
  const keep = (constraint: number): number => (isKept[problem.constraints[constraint]] = 1);
  for (const arcs of [forward, backward]) for (const arc of arcs) if (arc.isExact) keep(arc.constraint);
  yield;
  for (const { constraints } of resources) constraints.forEach(keep);
  for (const { constraint } of breaks) keep(constraint);
  for (const { choices } of activities) for (const { constraint } of choices) keep(constraint);
  yield;
  return Uint8Array.from(problem.constraints, (node) => isKept[node]);
}

function* markWaiting(shop: Shop, sideRules: Int32Array): Steps<Uint8Array> {
  const { problem, followers, activityOf } = shop;
  // A rule that defines a follower pulls its other side as the follower is pulled, and not both ways.
  const floors = followers.flatMap(({ variable, floors }) => floors.map((floor) => ({ ...floor, variable })));
  const defining = new Set(floors.map(({ constraint }) => problem.constraints[constraint]));
  const high = [...sideRules].filter((node) => !defining.has(node));
  const low: number[] = [];
  const ownPulls = yield* findPulls(problem, high);
  for (const { node, sign, variable } of floors) {
    (sign > 0 ? high : low).push(node);
    if (ownPulls[variable] !== Pull.Down) (sign > 0 ? low : high).push(node);
  }
  const pulls = yield* findPulls(problem, high, low);
  const mayWait = new Uint8Array(shop.activities.length);
  activityOf.forEach((activity, interval) => {
    if ((pulls[startOf(problem, interval)] & Pull.Up) !== 0) mayWait[activity] = 1;
  });
  for (const { to } of shop.backward) if (to !== NONE) mayWait[activityOf[to]] = 1;
  return mayWait;
}

function* findLandmarks({ problem, reader, activities, activityOf }: Shop, isScored: Uint8Array): Steps<Landmark[][]> {
  const landmarks = activities.map((): Landmark[] => []);
  const pace = new Pace();
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    if (pace.due()) yield;
    if (isScored[node] === 0 || reader.isTimed[node] === 0) continue;
    if (!['within', 'outside', 'in'].includes(kindOf(problem, node))) continue;
    const { starts, constant, terms } = reader.sum(problem.inputs[problem.firstEdge[node]]);
    if (pace.due(256)) yield;
    if (starts.size !== 1) continue;
    const [[interval, factor]] = starts;
    if (Math.abs(factor) !== 1) continue;
    const isEnd = terms.length > 0 && pastEnd(problem, interval, 0, terms) !== undefined;
    for (const edge of new Set(dataOf(problem, node))) {
      if (Number.isFinite(edge)) landmarks[activityOf[interval]].push({ time: factor * (edge - constant), isEnd });
    }
  }
  return landmarks;
}
