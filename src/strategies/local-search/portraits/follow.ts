// Searches a stand-in whose functions are portraits, beside the problem itself, in case the portraits hide its best.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import type { Steps } from '../../../expressions/steps.js';
import { compareCosts } from '../../../problem/problem.js';
import { Incumbent } from '../../incumbent.js';
import { interleave } from '../../interleave.js';
import type { Search, SearchContext } from '../../search.js';
import { Gallery } from './gallery.js';

/** Beside the stand-in's 1. It leads if it has made the latest gain. */
const PLAIN_SHARE = { unsolved: 1, leading: 0.05, trailing: 0.005, stalled: 0.1 };
/** Both count as stalled once the latest gain lies in this first part of the steps. */
const STALLED_AFTER = 0.1;
/** Learning pauses after about so many calls, and each counts as a step. */
const STEPS_PER_PAUSE = 2;
/** The problem itself has the run until its first solution, for at most so many steps a variable. */
const HEAD_START = 100;
const LONGEST_HEAD_START = 0.4;

type Searcher = (context: SearchContext) => Search;

function* counted<Result>({ budget }: SearchContext, work: Steps<Result>): Generator<number, Result, void> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield Math.min(STEPS_PER_PAUSE, Math.max(1, budget.stepsLeft()));
  }
}

/**
 * Offers what the functions themselves confirm, and returns the first assignment that shows a portrait to be wrong.
 * It starts from the last such one, which is seldom far from a good solution.
 */
function* searchStandIn(
  outer: SearchContext,
  gallery: Gallery,
  search: Searcher,
  start: Float64Array | undefined,
): Generator<number | void, Float64Array | undefined, void> {
  const auditor = new DirectEvaluator(outer.problem, KINDS);
  const incumbent = new Incumbent(outer.incumbent.bounds);
  const isWrong = (values: Float64Array): Generator<number, boolean, void> => counted(outer, gallery.check(values));
  let checked = outer.incumbent.best;
  if (checked !== undefined) yield* isWrong(checked.values);
  const problem = yield* gallery.standIn();
  const inner = search({ ...outer, problem, incumbent, hints: start ?? outer.hints });
  try {
    for (;;) {
      const known = outer.incumbent.best;
      if (known !== undefined && known !== checked && (yield* isWrong(known.values))) return known.values;
      checked = known;
      if (known !== undefined && (start === undefined || incumbent.best !== undefined))
        incumbent.offer(known.values, known.costs, known.strategy);
      const before = incumbent.best;
      const step = inner.next();
      const found = incumbent.best;
      if (found !== undefined && found !== before) {
        const { broken, costs } = yield* auditor.score(found.values);
        const isOffered = broken === 0 && outer.incumbent.offer(found.values, costs, found.strategy);
        if (broken > 0 || compareCosts(costs, found.costs) !== 0)
          return (yield* isWrong(found.values)) ? found.values : undefined;
        if (isOffered) checked = outer.incumbent.best;
      }
      if (step.done || incumbent.isOptimal) return undefined;
      yield step.value;
    }
  } finally {
    inner.return();
  }
}

function* searchPortraits(context: SearchContext, search: Searcher): Search {
  const gallery = yield* counted(context, Gallery.create(context));
  for (let start: Float64Array | undefined; gallery.portraits.size > 0;) {
    start = yield* searchStandIn(context, gallery, search, start);
    if (start === undefined) return;
  }
}

export function* followPortraits(context: SearchContext, search: Searcher): Search {
  const { incumbent, problem, budget } = context;
  if (problem.functions.length === 0) return yield* search(context);
  let [seen, isLeading, taken, gainedAt] = [incumbent.best, true, 0, 0];
  const plain = {
    search: search(context),
    get share() {
      if (incumbent.best === undefined) return PLAIN_SHARE.unsolved;
      return PLAIN_SHARE[isLeading ? 'leading' : gainedAt < STALLED_AFTER * taken ? 'stalled' : 'trailing'];
    },
  };
  const guided = {
    search: searchPortraits({ ...context, random: context.random.fork() }, search),
    get share() {
      const isEarly = taken < HEAD_START * problem.variableCount && (budget.progress() ?? 0) < LONGEST_HEAD_START;
      return isEarly && incumbent.best === undefined ? 0 : 1;
    },
  };
  return yield* interleave([plain, guided], (member, steps) => {
    taken += steps;
    if (incumbent.best !== seen) [isLeading, gainedAt] = [member === plain, taken];
    seen = incumbent.best;
  });
}
