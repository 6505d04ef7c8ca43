// The same problem in a form that the searches know better, and a search on that form.
import type { Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import { Incumbent } from '../../incumbent.js';
import type { Search, SearchContext } from '../../search.js';

/** It has the same optimum, so its bounds and proofs hold for the original. */
export interface Restatement {
  readonly problem: Problem;
  /** From the original's values. NaN stands for no value, in and out. A solution may get cheaper, never dearer. */
  encode(values: Float64Array): Float64Array;
  /** To the original's values, with the same verdict and costs. */
  decode(values: Float64Array): Float64Array;
  /** A variable of the original, to name it by. */
  originOf(variable: number): number;
}

/** Looks for its form in a problem, and gives nothing, quickly, if that is not there. */
export type Restater = (problem: Problem) => Steps<Restatement | undefined>;

export function withSameVariables(problem: Problem): Restatement {
  return { problem, encode: (values) => values, decode: (values) => values, originOf: (variable) => variable };
}

/** Passes solutions both ways. */
export function* searchRestated(
  outer: SearchContext,
  restatement: Restatement,
  search: (context: SearchContext) => Search,
): Search {
  const { problem } = restatement;
  const incumbent = new Incumbent(outer.incumbent.bounds);
  const nameOf = (variable: number): string => outer.nameOf(restatement.originOf(variable));
  const inner = search({ ...outer, problem, incumbent, hints: restatement.encode(outer.hints), nameOf });
  try {
    for (;;) {
      const known = outer.incumbent.best;
      if (known && incumbent.improves(known.costs))
        incumbent.offer(restatement.encode(known.values), known.costs, known.strategy);
      const step = inner.next();
      const { best, closest, bounds } = incumbent;
      if (best && outer.incumbent.improves(best.costs))
        outer.incumbent.offer(restatement.decode(best.values), best.costs, best.strategy);
      if (closest && outer.incumbent.isCloser(closest.broken))
        outer.incumbent.offerClosest(restatement.decode(closest.values), closest.broken, closest.strategy);
      bounds.forEach((bound, level) => outer.incumbent.raiseBound(level, bound));
      if (step.done) return step.value;
      yield step.value;
    }
  } finally {
    inner.return();
  }
}
