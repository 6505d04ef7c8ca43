// The part of a shop that the makespan searches work on, in plain numbers.
//
// It is a relaxation: it leaves out optional activities and every rule that it cannot state, and takes the least
// of each duration and demand. So its bounds hold for the problem, but its schedules need checking.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { isFixed, type Problem } from '../../../../problem/problem.js';
import type { Arc } from '../structure/arcs.js';
import type { Activity, Shop } from '../structure/shop.js';
import { durationOf, NONE, pastEnd, presenceOf, startOf } from '../structure/sums.js';
import type { Makespan } from './objective.js';

export interface Use {
  readonly resource: number;
  /** Its index among the resource's intervals. */
  readonly slot: number;
  readonly demand: number;
}

/** One way to carry out a task. */
export interface Mode {
  /** The activity's own interval, then its chosen option if it has any. */
  readonly intervals: readonly number[];
  readonly duration: number;
  release: number;
  /** The latest end. */
  deadline: number;
  readonly uses: Use[];
}

export interface Link {
  readonly task: number;
  /** From the earlier task's end to the later one's start. It is never negative. */
  readonly gap: number;
}

export interface Task {
  readonly modes: readonly Mode[];
  /** What the makespan adds to its end; minus infinity if it does not count. */
  readonly tail: number;
  readonly predecessors: Link[];
  readonly successors: Link[];
}

export interface Project {
  readonly shop: Shop;
  readonly makespan: Makespan;
  /** Each comes after its predecessors. */
  readonly tasks: readonly Task[];
  /** By resource of the shop. */
  readonly capacities: readonly number[];
  /** Whether nothing was left out. */
  readonly isWhole: boolean;
}

interface Draft {
  readonly shop: Shop;
  readonly tasks: Task[];
  /** By interval: its task if it is an activity's own, and the modes that it is present in. */
  readonly taskOf: Map<number, number>;
  readonly modesOf: Map<number, Mode[]>;
  /** The constraints that the project states in full. */
  readonly stated: Set<number>;
}

export function* readProject(shop: Shop, makespan: Makespan): Steps<Project | undefined> {
  const { problem } = shop;
  const draft: Draft = {
    shop,
    tasks: [],
    taskOf: new Map(),
    modesOf: new Map(),
    stated: new Set(makespan.constraints),
  };
  const { tasks, taskOf, modesOf, stated } = draft;
  const pace = new Pace();
  for (const index of shop.order) {
    if (pace.due(256)) yield;
    const { interval, choices } = shop.activities[index];
    if (problem.lower[presenceOf(problem, interval)] === 0) continue;
    const modes = modesFor(problem, shop.activities[index]);
    if (modes.length === 0) return undefined;
    taskOf.set(interval, tasks.length);
    tasks.push({ modes, tail: makespan.tails.get(interval) ?? -Infinity, predecessors: [], successors: [] });
    for (const mode of modes) modesOf.set(mode.intervals[1] ?? interval, [mode]);
    modesOf.set(interval, modes);
    if (choices.length > 0) stated.add(choices[0].constraint);
  }
  const unstated = new Set<number>();
  for (const arc of shop.forward.concat(shop.backward)) {
    (addArc(draft, arc) ? stated : unstated).add(arc.constraint);
    if (pace.due(64)) yield;
  }
  for (const constraint of unstated) stated.delete(constraint);
  const capacities = yield* addUses(draft);
  if (tasks.length === 0 || capacities === undefined) return undefined;
  const statedNodes = new Set([...stated].map((constraint) => problem.constraints[constraint]));
  const isWhole =
    tasks.length === shop.activities.length &&
    problem.costs.nodes.length <= 1 &&
    [...makespan.tails.keys()].every((interval) => taskOf.has(interval)) &&
    problem.constraints.every((node) => statedNodes.has(node));
  return { shop, makespan, tasks, capacities, isWhole };
}

function modesFor(problem: Problem, { interval, choices }: Activity): Mode[] {
  const { lower, upper } = problem;
  const ways = choices.length === 0 ? [[interval]] : choices[0].open.map((option) => [interval, option]);
  return ways.flatMap((intervals) => {
    const duration = Math.max(...intervals.map((part) => lower[durationOf(problem, part)]));
    if (intervals.some((part) => upper[durationOf(problem, part)] < duration)) return [];
    const release = Math.max(...intervals.map((part) => lower[startOf(problem, part)]));
    const deadline = Math.min(...intervals.map((part) => upper[startOf(problem, part)])) + duration;
    return release + duration > deadline ? [] : [{ intervals, duration, release, deadline, uses: [] }];
  });
}

/** Says whether the project now states the arc in full. */
function addArc({ shop, tasks, taskOf, modesOf }: Draft, { from, to, lag, terms, waivers, isExact }: Arc): boolean {
  if (waivers.length > 0) return false;
  if (from === NONE) {
    if (!isExact || terms.length > 0) return false;
    for (const mode of modesOf.get(to) ?? []) mode.release = Math.max(mode.release, lag);
    return true;
  }
  const gap = pastEnd(shop.problem, from, lag, terms);
  if (!isExact || gap === undefined) return false;
  if (to === NONE) {
    for (const mode of modesOf.get(from) ?? []) mode.deadline = Math.min(mode.deadline, -gap);
    return true;
  }
  const [earlier, later] = [taskOf.get(from), taskOf.get(to)];
  if (earlier === undefined || later === undefined || earlier >= later || gap < 0) return false;
  tasks[earlier].successors.push({ task: later, gap });
  tasks[later].predecessors.push({ task: earlier, gap });
  return true;
}

/** Gives the capacities, or nothing if some demand cannot be met. */
function* addUses({ shop, modesOf, stated }: Draft): Steps<number[] | undefined> {
  const { problem } = shop;
  const capacities: number[] = [];
  const pace = new Pace();
  for (const [resource, { intervals, load, constraints }] of shop.resources.entries()) {
    const capacity = load === undefined ? 1 : problem.upper[load.capacity];
    capacities.push(Math.max(0, capacity));
    for (const [slot, interval] of intervals.entries()) {
      const demand = load === undefined ? 1 : problem.lower[load.demands[slot]];
      for (const mode of modesOf.get(interval) ?? []) {
        if (mode.duration === 0 || demand <= 0) continue;
        if (demand > capacity) return undefined;
        mode.uses.push({ resource, slot, demand });
      }
      if (pace.due(32)) yield;
    }
    const isSteady = load === undefined || [load.capacity, ...load.demands].every((node) => isFixed(problem, node));
    if (isSteady) for (const constraint of constraints) stated.add(constraint);
  }
  return capacities;
}
