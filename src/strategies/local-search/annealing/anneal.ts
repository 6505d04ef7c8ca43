// Simulated annealing in rounds of growing length, so that solutions come early and the last round gets most of the run.
import { compareCosts } from '../../../problem/problem.js';
import type { Search, SearchContext } from '../../search.js';
import { startingValues } from '../../start.js';
import { LOCAL_SEARCH } from '../method.js';
import { dives } from '../pricing/dives.js';
import { Annealer, type Phase, type Schedule } from './annealer.js';

const GROWTH = 4;
/** Rounds stop growing at this many steps for each value of a variable. Several rounds then beat one longer one. */
const LONGEST_ROUND = 20_000;
/** The same for a small model, for each pair of values. */
const LONGEST_SMALL_ROUND = 4;
/** Rounds of full length start at these multiples of the usual heat by turns, in case that is too little. */
const REHEATS = [1, 4, 1, 16];
/** Moves that keep every rule may not reach every solution, so one in so many of those rounds bends the rules. */
const FREE_EVERY = 3;
/** A round that would take more of what is left than this takes all of it. */
const LAST_ROUND_SHARE = 0.06;
/** The end of the run is kept for polishing the best solution. */
const POLISH_FROM = 0.99;
/** Steps to repair a warm start or a huge model, before pricing gets its turn at a first solution. */
const QUICK_REPAIR = { least: 20_000, perValue: 2 };
/** Up to so many values, pricing finds one sooner than a repair does, and a far better one. */
const QUICKLY_PRICED = 400_000;

/** Building a grid takes about as long as all before it, so it does not pay once this much of the run is spent. */
const LATEST_GRID = 0.4;

type Way = 'cool' | 'coolFreely';

/** Cools in both ways, and gives the one that ends better. The grid goes first, or if locked in it would inherit a tie. */
function* compareWays(annealer: Annealer, schedule: Schedule, steps: number): Generator<number | void, Way, void> {
  const { broken, costs } = annealer.walk.neighbourhood.board.evaluator;
  yield* annealer.cool(annealer.hot, schedule, steps);
  const onGrid = [broken.size, ...costs];
  yield* annealer.coolFreely(annealer.hot, schedule, steps);
  return compareCosts(onGrid, [broken.size, ...costs]) <= 0 ? 'cool' : 'coolFreely';
}

export function* anneal(context: SearchContext): Search {
  const annealer = yield* Annealer.create(context, startingValues(context), LOCAL_SEARCH);
  const { budget, incumbent, problem } = context;
  const { menu } = annealer.walk.neighbourhood.board;
  annealer.walk.report();
  if (menu.free.length === 0) return;
  const size = menu.free.reduce((values, variable) => values + Math.min(32, problem.domains[variable].size), 0);
  const progress = (): number => budget.progress() ?? 0;

  let way: Way = 'cool';

  function* polish(steps: number): Search {
    if (incumbent.best !== undefined) yield* annealer.restart(incumbent.best.values);
    yield* annealer[way](Math.min(annealer.hot, 2 * annealer.cold), (taken) => taken / steps, steps);
  }

  let steps = Math.ceil(Math.min(200 + 20 * size, budget.stepsLeft() / 20));
  yield* annealer.weights.recall(context);
  const repair = (most: number): Phase => annealer.repair(Math.min(most, budget.stepsLeft() / 2));
  if (annealer.walk.neighbourhood.grammar !== undefined) {
    const isWarm = context.hints.some((hint) => !Number.isNaN(hint));
    if (isWarm || size > QUICKLY_PRICED) yield* repair(QUICK_REPAIR.least + QUICK_REPAIR.perValue * size);
    if (isWarm && incumbent.best !== undefined) yield* polish(steps / 4);
    yield* dives(context, annealer, POLISH_FROM);
  }
  if (incumbent.best === undefined) yield* repair(100 * steps);
  if (progress() > LATEST_GRID) way = 'coolFreely';
  if (incumbent.best !== undefined) yield* polish(steps / 4);
  const longest = Math.max(steps, size * Math.min(LONGEST_ROUND, LONGEST_SMALL_ROUND * size));
  for (let round = 0, lastShare = 0; ; round++, steps = Math.min(GROWTH * steps, longest)) {
    const began = progress();
    const isGrowing = steps < longest;
    const share = lastShare * (isGrowing ? GROWTH : 1);
    const left = POLISH_FROM - began;
    if (left <= 0) yield* polish(steps / 100);
    else if (share > (isGrowing ? LAST_ROUND_SHARE : 0.6) * left) {
      yield* annealer[way](annealer.hot, () => (progress() - began) / left, (steps * left) / share);
    } else {
      const length = steps;
      const hot = annealer.hot * (isGrowing ? 1 : REHEATS[round % REHEATS.length]);
      const schedule = (taken: number): number => Math.max(taken / length, (progress() - began) / left);
      if (isGrowing && annealer.isGridInDoubt) way = yield* compareWays(annealer, schedule, length);
      else yield* annealer[isGrowing || round % FREE_EVERY > 0 ? way : 'coolFreely'](hot, schedule, length);
    }
    lastShare = progress() - began;
    yield* annealer.weights.remember(context, annealer.scale.large);
    if (incumbent.best === undefined) yield* annealer.repair(steps);
  }
}
