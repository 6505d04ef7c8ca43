// Local search: picks the methods that the model's structure allows.
import { interleave } from '../interleave.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { builtIn, type Strategy } from '../strategy.js';
import { anneal } from './annealing/anneal.js';
import { Choices } from './choices/choices.js';
import { LOCAL_SEARCH, type Method } from './method.js';
import { followPortraits } from './portraits/follow.js';
import { gatherClashes } from './restating/clashes.js';
import { searchRestated, type Restater } from './restating/restatement.js';
import { splitSlots } from './restating/slots.js';
import { removeSwitches } from './restating/switches.js';
import { countValuesInUse } from './restating/values-in-use.js';
import { planScheduling } from './scheduling/plan.js';
import { planTables } from './tables/plan.js';

const METHODS: readonly Method[] = [planScheduling, planTables];

/** Each may leave a form that a later one looks for. */
const RESTATERS: readonly Restater[] = [
  removeSwitches,
  (problem) => Choices.find(problem),
  splitSlots,
  gatherClashes,
  countValuesInUse,
];

function search(context: SearchContext): Search {
  return followPortraits(context, (inner) => searchInBestForm(inner, RESTATERS));
}

function* searchInBestForm(context: SearchContext, restaters: readonly Restater[]): Search {
  for (const [index, restate] of restaters.entries()) {
    const restatement = yield* restate(context.problem);
    if (restatement !== undefined)
      return yield* searchRestated(context, restatement, (inner) =>
        searchInBestForm(inner, restaters.slice(index + 1)),
      );
  }
  return yield* searchAsStated(context);
}

function* searchAsStated(context: SearchContext): Search {
  for (const method of METHODS) {
    const plan = yield* method(context.problem);
    if (plan === undefined) continue;
    // A method ends when it has nothing left to try.
    if (plan.share >= 1) return (yield* plan.search(context)) ?? (yield* anneal(context));
    return yield* interleave([
      { search: plan.search({ ...context, random: context.random.fork() }), share: plan.share },
      { search: anneal(context), share: 1 - plan.share },
    ]);
  }
  return yield* anneal(context);
}

export const localSearchEngine: Engine = { name: LOCAL_SEARCH, isComplete: false, search };

/** Improves a schedule by small changes, with moves that follow the model's structure. It proves only what bounds show. */
export function localSearch(): Strategy {
  return builtIn(localSearchEngine);
}
