// What the solver costs: its size before it is built, and its work as counted steps.
import { KINDS } from '../../constraints/registry.js';
import { encodedSize } from '../../engines/propagation/size.js';
import type { Solver } from '../../engines/propagation/solver.js';
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import type { Budget } from '../search.js';

/** A larger problem would take many hundreds of megabytes. */
export const LARGEST_SIZE = 12_000_000;

const TICKS_PER_STEP = 50;

/** About how many literals the solver would hold, or Infinity if it would not be built. Building takes about a step for each. */
export function exactSize(problem: Problem): number {
  return encodedSize(problem, KINDS, LARGEST_SIZE);
}

/** Passes on the solver's work as steps at each pause. */
export function* counted<Result>(
  { trail }: Solver,
  work: Steps<Result>,
  budget: Pick<Budget, 'stepsLeft'>,
): Generator<number, Result, void> {
  try {
    for (let reported = Math.floor(trail.work / TICKS_PER_STEP); ;) {
      const step = work.next();
      if (step.done) return step.value;
      const steps = Math.floor(trail.work / TICKS_PER_STEP) - reported;
      reported += steps;
      yield Math.min(Math.max(1, steps), budget.stepsLeft());
    }
  } finally {
    work.return(undefined as never);
  }
}
