// States a shared resource to the solver.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import type { Steps } from '../../expressions/steps.js';
import { inputsOf } from '../../problem/problem.js';
import { postAtLeast, postAtMost } from '../linear/propagator.js';
import { intervalsOf, postDisjunction, type Interval } from '../no-overlap/propagator.js';
import { usageCount } from './definition.js';
import { postEnergy } from './propagator-energy.js';
import { postCumulative, type Usage } from './propagator.js';

const MOST_PAIRED = 150;

/** The pairs that have an order already, as two tasks often compete for several resources. */
class OrderedPairs {
  readonly keys = new Set<string>();
}

/** Two tasks that cannot run together get an order to branch on, and one that cannot run at all is absent. */
function* postExclusions(
  encoder: Encoder,
  guard: number,
  usages: readonly (Interval & Usage)[],
  capacity: number,
): Steps {
  const { solver } = encoder;
  const { trail } = solver;
  const { keys } = encoder.share(OrderedPairs);
  for (const [index, first] of usages.entries()) {
    if (trail.upper(first.demand) > trail.lower[capacity])
      solver.addDifference(encoder.gates.all([guard, first.present]), first.demand, capacity, 0);
    for (const second of usages.length > MOST_PAIRED ? [] : usages.slice(index + 1)) {
      if (trail.lower[first.demand] + trail.lower[second.demand] <= trail.upper(capacity)) continue;
      const key = [
        guard,
        ...[first, second].flatMap(({ start, duration, present }) => [start, duration, present]),
      ].join();
      if (!keys.has(key)) postDisjunction(encoder, guard, first, second);
      keys.add(key);
    }
    if (solver.isDue()) yield;
  }
}

/** `guard → at some moment the running tasks demand more than the capacity`. */
function postOverload({ gates, solver }: Encoder, guard: number, usages: readonly Usage[], capacity: number): void {
  const { trail } = solver;
  const earliest = usages.reduce((least, { start }) => Math.min(least, trail.lower[start]), 0);
  const latest = usages.reduce((most, { start }) => Math.max(most, trail.upper(start)), 0);
  const moment = solver.addVariable(earliest, latest);
  const load = new Sum();
  for (const { start, duration, demand, present } of usages) {
    const isRunning = gates.defineAll(gates.condition(), AT_MOST, [[present]]);
    solver.addDifference(isRunning, start, moment, 0);
    postAtLeast(solver, isRunning, new Sum().add(start, 1).add(duration, 1).add(moment, -1), 1);
    const share = solver.addVariable(0, trail.upper(demand));
    solver.addDifference(TRUE, share, demand, 0);
    solver.addClause([isRunning, solver.literals.atMost(share, 0)]);
    load.add(share, -1);
  }
  postAtMost(solver, guard, load.add(capacity, 1), -1);
}

export const cumulativePropagation: PropagationForm = {
  size(problem, node) {
    const count = usageCount(inputsOf(problem, node).length);
    return count * (100 + (count > MOST_PAIRED ? 0 : 4 * count));
  },
  *encode(encoder, node, need) {
    const { solver } = encoder;
    const views = encoder.inputViews(node);
    const count = usageCount(views.length);
    const capacity = views[views.length - 1];
    const usages = intervalsOf(encoder, node, count).map((interval, index) => ({
      ...interval,
      demand: views[INTERVAL_PARTS * count + index],
    }));
    const holds = encoder.resultOf(node);
    if (need & AT_MOST) {
      postCumulative(solver, holds, usages, capacity);
      postEnergy(solver, holds, usages, capacity);
      yield* postExclusions(encoder, holds, usages, capacity);
    }
    if (need & AT_LEAST) postOverload(encoder, holds ^ 1, usages, capacity);
    return holds;
  },
};
