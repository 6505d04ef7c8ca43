// Local search: picks the methods that the model's structure allows.
import { interleave } from '../interleave.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { builtIn, type Strategy } from '../strategy.js';
import { anneal } from './annealing/anneal.js';
import { Choices } from './choices/choices.js';
import { LOCAL_SEARCH, type Method } from './method.js';
import { followPortraits } from './portraits/follow.js';
import { planScheduling } from './scheduling/plan.js';
import { planTables } from './tables/plan.js';

const METHODS: readonly Method[] = [planScheduling, planTables];

function* search(context: SearchContext): Search {
  const choices = yield* Choices.find(context);
  return yield* choices === undefined ? searchAsStated(context) : choices.run(context, searchAsStated);
}

function* searchAsStated(context: SearchContext): Search {
  for (const method of METHODS) {
    const plan = yield* method(context.problem);
    if (plan === undefined) continue;
    // A method ends when it has nothing left to try.
    if (plan.share >= 1) return (yield* plan.search(context)) ?? (yield* followPortraits(context, anneal));
    return yield* interleave([
      { search: plan.search({ ...context, random: context.random.fork() }), share: plan.share },
      { search: followPortraits(context, anneal), share: 1 - plan.share },
    ]);
  }
  return yield* followPortraits(context, anneal);
}

export const localSearchEngine: Engine = { name: LOCAL_SEARCH, isComplete: false, search };

/** Improves a schedule by small changes, with moves that follow the model's structure. It proves only what bounds show. */
export function localSearch(): Strategy {
  return builtIn(localSearchEngine);
}
