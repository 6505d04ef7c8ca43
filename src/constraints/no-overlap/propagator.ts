// For each pair of intervals, a condition says which comes first. Search branches on those, and learns in their terms.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import type { Steps } from '../../expressions/steps.js';
import { dataOf, inputsOf, type Problem } from '../../problem/problem.js';
import { TaskStarts } from '../alternative/propagator.js';
import { postCumulative } from '../cumulative/propagator.js';
import { postFromInputs } from '../function/propagator.js';
import { postAtLeast, postAtMost } from '../linear/propagator.js';
import { postEdgeFinding, type Task } from './propagator-edges.js';

/** With more intervals, and no set-up times, a time table takes the place of the pairs. */
const MOST_PAIRED = 200;

export interface Interval extends Task {
  /** The node of its start. */
  readonly node: number;
  readonly duration: number;
}

/** The first `count` intervals among a node's inputs. One counts as present only if it lasts. */
export function intervalsOf(encoder: Encoder, node: number, count: number): Interval[] {
  const { problem, views, gates, solver } = encoder;
  const inputs = inputsOf(problem, node);
  return Array.from({ length: count }, (_, index) => {
    const [own, duration, present] = inputs.subarray(INTERVAL_PARTS * index);
    const start = encoder.share(TaskStarts).whenPresent(own);
    return {
      node: start,
      start: views[start],
      shift: 0,
      duration: views[duration],
      length: Math.max(1, problem.lower[duration]),
      present: gates.all([views[present], solver.literals.atLeast(views[duration], 1)]),
    };
  });
}

/** How far the first interval's end lies past the second's start. */
const overrun = (first: Interval, second: Interval): Sum =>
  new Sum().add(first.start, 1).add(first.duration, 1).add(second.start, -1);

/** If the guard holds and both are present, one ends at least its gap before the other starts. */
export function postDisjunction(
  encoder: Encoder,
  guard: number,
  first: Interval,
  second: Interval,
  gaps = [0, 0],
): void {
  const { gates, solver } = encoder;
  const excuses = [guard ^ 1, first.present ^ 1, second.present ^ 1];
  if (excuses.some((excuse) => solver.literals.isTrue(excuse))) return;
  const firstLeads = gates.condition();
  const isCertain = excuses.every((excuse) => solver.literals.isTrue(excuse ^ 1));
  const secondLeads = isCertain ? firstLeads ^ 1 : gates.condition();
  if (!isCertain) {
    solver.addClause([...excuses, firstLeads, secondLeads]);
    for (const excuse of excuses)
      for (const leads of [firstLeads, secondLeads]) solver.addClause([excuse ^ 1, leads ^ 1]);
  }
  postAtMost(solver, firstLeads, overrun(first, second), -gaps[0]);
  postAtMost(solver, secondLeads, overrun(second, first), -gaps[1]);
  encoder.orderings.push(
    { condition: firstLeads, earlier: first.node, later: second.node },
    { condition: secondLeads, earlier: second.node, later: first.node },
  );
}

function* postPairs(
  encoder: Encoder,
  holds: number,
  need: number,
  intervals: readonly Interval[],
  setups: Float64Array,
): Steps {
  const { gates, solver } = encoder;
  const clashes = [holds];
  for (const [index, first] of intervals.entries()) {
    for (let other = index + 1; other < intervals.length; other++) {
      const second = intervals[other];
      const gaps = [setups[index * intervals.length + other] ?? 0, setups[other * intervals.length + index] ?? 0];
      if (need & AT_MOST) postDisjunction(encoder, holds, first, second, gaps);
      if (need & AT_LEAST) {
        const clash = gates.defineAll(gates.condition(), AT_MOST, [[first.present], [second.present]]);
        postAtLeast(solver, clash, overrun(first, second), 1 - gaps[0]);
        postAtLeast(solver, clash, overrun(second, first), 1 - gaps[1]);
        clashes.push(clash);
      }
      if (solver.isDue()) yield;
    }
  }
  if (need & AT_LEAST) solver.addClause(clashes);
}

const countOf = (problem: Problem, node: number): number => inputsOf(problem, node).length / INTERVAL_PARTS;
const isPaired = (problem: Problem, node: number): boolean =>
  countOf(problem, node) <= MOST_PAIRED || dataOf(problem, node).length > 0;

export const noOverlapPropagation: PropagationForm = {
  size: (problem, node) => countOf(problem, node) * (isPaired(problem, node) ? 16 * countOf(problem, node) : 100),
  *encode(encoder, node, need) {
    const { problem, solver } = encoder;
    if (!isPaired(problem, node) && need & AT_LEAST) return postFromInputs(encoder, node);
    const intervals = intervalsOf(encoder, node, countOf(problem, node));
    const holds = encoder.resultOf(node);
    if (isPaired(problem, node)) yield* postPairs(encoder, holds, need, intervals, dataOf(problem, node));
    else
      postCumulative(
        solver,
        holds,
        intervals.map((interval) => ({ ...interval, demand: TRUE })),
        TRUE,
      );
    if (need & AT_MOST) postEdgeFinding(solver, holds, intervals);
    return holds;
  },
};
