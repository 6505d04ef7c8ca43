// Orders activities along their arcs, and sets aside the arcs that would close a cycle.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import type { Problem } from '../../../../problem/problem.js';
import type { Arc } from './arcs.js';
import { NONE } from './sums.js';

/** The least that the arc can put between its two starts. */
export function leastLag({ lower, upper }: Problem, { lag, terms }: Arc): number {
  return terms.reduce(
    (total, { node, factor, when }) =>
      total + (when === undefined ? Math.min(factor * lower[node], factor * upper[node]) : Math.min(0, factor)),
    lag,
  );
}

/** Only arcs that cannot lead back in time shape the order. It is depth first, so that a chain stays together. */
export function* orderArcs(
  problem: Problem,
  arcs: readonly Arc[],
  activityOf: Int32Array,
  count: number,
): Steps<{ order: Int32Array; forward: Arc[]; backward: Arc[] }> {
  const successors = Array.from({ length: count }, (): number[] => []);
  const waiting = new Int32Array(count);
  const pace = new Pace();
  const leading = new Set<Arc>();
  for (const arc of arcs) {
    if (pace.due(32)) yield;
    if (arc.from === NONE || arc.to === NONE || activityOf[arc.from] === activityOf[arc.to]) continue;
    if (leastLag(problem, arc) < 0) continue;
    leading.add(arc);
    successors[activityOf[arc.from]].push(activityOf[arc.to]);
    waiting[activityOf[arc.to]]++;
  }
  const order = new Int32Array(count);
  const rank = new Int32Array(count).fill(NONE);
  const ready = [...waiting.keys()].filter((activity) => waiting[activity] === 0).reverse();
  for (let placed = 0, unplaced = 0; placed < count; placed++) {
    while (rank[unplaced] !== NONE) unplaced++;
    // With nothing ready there is a cycle, which is cut here.
    const activity = ready.pop() ?? unplaced;
    order[(rank[activity] = placed)] = activity;
    for (const next of successors[activity]) if (--waiting[next] === 0 && rank[next] === NONE) ready.push(next);
    if (pace.due(4 * successors[activity].length)) yield;
  }
  const forward: Arc[] = [];
  const backward: Arc[] = [];
  for (const arc of arcs) {
    const leads = leading.has(arc) && rank[activityOf[arc.from]] < rank[activityOf[arc.to]];
    (leads || arc.from === NONE ? forward : backward).push(arc);
    if (pace.due(16)) yield;
  }
  return { order, forward, backward };
}
