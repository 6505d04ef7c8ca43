// Counts the values that some input has, or, where values are too many, the inputs that repeat no earlier one.
import type { Encoder } from '../../engines/propagation/encoder.js';
import type { PropagationForm } from '../../engines/propagation/form.js';
import type { Gates } from '../../engines/propagation/gates.js';
import { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';
import { valueAt } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import { inputsOf, SMALL_DOMAIN, type Problem } from '../../problem/problem.js';
import { axisOf } from '../function/definition.js';
import { postOutside } from '../linear/propagator-forms.js';
import { postAtLeast, postAtMost, postEqual } from '../linear/propagator.js';

/** For each value, the conditions under which one of the views has it. */
export function* holdersOf(
  gates: Gates,
  views: readonly number[],
  shifts?: readonly number[],
): Steps<Map<number, number[]>> {
  const holders = new Map<number, number[]>();
  for (const [index, view] of views.entries()) {
    const { domain, conditions } = gates.casesOf(view);
    conditions.forEach((condition, position) => {
      const value = valueAt(domain, position) + (shifts?.[index] ?? 0);
      if (holders.get(value)?.push(condition) === undefined) holders.set(value, [condition]);
    });
    gates.solver.trail.work += 10 * domain.size;
    if (gates.solver.isDue()) yield;
  }
  return holders;
}

/** How many values the views have. */
export function* distinctCount({ gates, solver }: Encoder, views: readonly number[]): Steps<Sum> {
  const count = new Sum();
  if (views.every((view) => gates.isSmall(view))) {
    for (const conditions of (yield* holdersOf(gates, views)).values()) {
      count.add(gates.any(conditions), 1);
      if (solver.isDue()) yield;
    }
    return count;
  }
  for (const [index, view] of views.entries()) {
    const repeats = views.slice(0, index).map((earlier) => {
      const isEqual = gates.condition();
      postEqual(solver, isEqual, view, earlier);
      postOutside(gates, isEqual ^ 1, new Sum().add(view, 1).add(earlier, -1), 0, 0);
      return isEqual;
    });
    count.add(gates.any(repeats) ^ 1, 1);
    if (solver.isDue()) yield;
  }
  return count;
}

export function distinctCountSize(problem: Problem, node: number): number {
  const sizes = Array.from(inputsOf(problem, node), (input) => axisOf(problem, input).size);
  return sizes.some((size) => size > SMALL_DOMAIN)
    ? 30 * sizes.length ** 2
    : 3 * sizes.reduce((total, size) => total + size);
}

export const countDistinctPropagation: PropagationForm = {
  readsCases: () => true,
  size: distinctCountSize,
  *encode(encoder, node) {
    const count = yield* distinctCount(encoder, encoder.inputViews(node));
    const result = encoder.resultOf(node);
    count.add(result, -1);
    postAtMost(encoder.solver, TRUE, count, 0);
    postAtLeast(encoder.solver, TRUE, count, 0);
    return result;
  },
};
