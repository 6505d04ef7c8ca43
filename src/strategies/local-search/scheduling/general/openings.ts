// Arrangements to start from: that of a given assignment, and those of a few dispatching rules.
import { leastLag } from '../structure/ordering.js';
import { durationOf, NONE, presenceOf, startOf } from '../structure/sums.js';
import type { Arrangement } from './arrangement.js';
import type { Layout } from './layout.js';
import type { Reorderer } from './reorder.js';

/**
 * Orders the activities by their starts in `values`, or by `keys` where those are NaN. Decoding the arrangement of
 * a solution gives that solution, with some starts earlier where that can do no harm.
 */
export function arrangeAs(
  layout: Layout,
  reorderer: Reorderer,
  values: Float64Array,
  keys: Float64Array,
  into: Arrangement,
): void {
  const { problem, activities, order } = layout.shop;
  const valueOf = (node: number): number => (node < problem.variableCount ? values[node] : problem.lower[node]);
  activities.forEach(({ interval, choices }, activity) => {
    const start = valueOf(startOf(problem, interval));
    const first = layout.firstMember[activity];
    into.members[first] = interval;
    choices.forEach(({ open }, choice) => {
      into.members[first + 1 + choice] = open.find((option) => valueOf(presenceOf(problem, option)) === 1) ?? open[0];
    });
    into.durations[activity] = valueOf(durationOf(problem, interval)) || 0;
    into.holds[activity] = layout.mayWait[activity] === 1 && !Number.isNaN(start) ? start : -Infinity;
    into.starts[activity] = Number.isNaN(start) ? keys[activity] : start;
  });
  layout.free.forEach((variable, index) => (into.settings[index] = values[variable]));
  into.order.set(order);
  reorderer.sort(into.order, into.starts);
}

/** Keys by activity: earliest start, latest start, start for the first landmark, and one chain after another. */
export function* dispatchKeys({ shop, landmarks }: Layout): Generator<Float64Array | void, void, void> {
  const { problem, activities, activityOf, order } = shop;
  const rank = new Float64Array(order.length);
  order.forEach((activity, place) => (rank[activity] = place));
  const arcs = shop.forward
    .filter(({ from }) => from !== NONE)
    .map((arc) => ({ from: activityOf[arc.from], to: activityOf[arc.to], lag: leastLag(problem, arc) }))
    .sort((first, second) => rank[first.from] - rank[second.from]);
  yield;
  const earliest = Float64Array.from(activities, ({ interval }) => problem.lower[startOf(problem, interval)]);
  const latest = Float64Array.from(activities, ({ interval }) => problem.upper[startOf(problem, interval)]);
  for (const arc of shop.forward) {
    if (arc.from === NONE)
      earliest[activityOf[arc.to]] = Math.max(earliest[activityOf[arc.to]], leastLag(problem, arc));
  }
  for (const arc of shop.backward) {
    if (arc.to === NONE) latest[activityOf[arc.from]] = Math.min(latest[activityOf[arc.from]], -leastLag(problem, arc));
  }
  const due = latest.map((time, activity) => Math.min(time, landmarks[activity][0]?.time ?? time));
  for (const { from, to, lag } of arcs) earliest[to] = Math.max(earliest[to], earliest[from] + lag);
  for (const { from, to, lag } of arcs.reverse()) {
    for (const times of [latest, due]) times[from] = Math.min(times[from], times[to] - lag);
  }
  // An activity that can hardly move must have its time before the others take it.
  const isRigid = (activity: number): boolean =>
    latest[activity] - earliest[activity] <= problem.lower[durationOf(problem, activities[activity].interval)];
  for (const keys of [latest, earliest, due, rank])
    yield keys.map((key, activity) => (isRigid(activity) ? -Infinity : key));
}
