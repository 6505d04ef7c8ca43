// Dives of growing length, each polished by annealing. Annealing on its own challenges them, and takes over if it wins.
import { compareCosts } from '../../../problem/problem.js';
import type { SearchContext } from '../../search.js';
import { freshValues, startingValues } from '../../start.js';
import type { Annealer, Phase, Schedule } from '../annealing/annealer.js';
import { Diver } from './diver.js';
import { restate } from './restate.js';

/** In rounds of pricing every row. A dive shorter than the first is no test of the method. */
const FIRST_DIVE = 50;
const LONGEST_DIVE = 800;
const GROWTH = 4;
/** A dive that would take more of what is left than this takes all of it. */
const LAST_DIVE_SHARE = { growing: 0.08, grown: 0.6 };
/** A dive on approximate costs gets at most this much until it has met the challenge. */
const TRIAL_SHARE = 0.3;
/** Steps for each variable, to mend the hard rules between the rows' first plans. */
const FIRST_REPAIR = 100;
const LONG_REPAIR = 5000;
/** The part of a dive's steps that goes to its polish, and the heat of that, in least changes. */
const POLISH_SHARE = 0.05;
const POLISH_HEAT = 1;

interface Score {
  readonly broken: number;
  readonly costs: Float64Array;
}

const isBetter = (first: Score, second: Score): boolean =>
  (first.broken - second.broken || compareCosts(first.costs, second.costs)) < 0;

/** Returns at `end` of the budget, or earlier if pricing does not suit the problem. */
export function* dives(context: SearchContext, annealer: Annealer, end: number): Phase {
  const { budget } = context;
  const { walk, scale } = annealer;
  const progress = (): number => budget.progress() ?? 0;
  const score = (): Score => ({ broken: walk.record.broken, costs: walk.record.costs.slice() });
  const restated = yield* restate(walk.neighbourhood, scale);
  if (restated === undefined) return;
  const diver = new Diver(walk.neighbourhood.board, restated, scale, budget);
  if (!(yield* diver.start())) return;

  /** Ends after so many steps, or so much of the budget. */
  function within(steps: number, share: number): Schedule {
    const began = progress();
    return (taken) => (share > 0 ? Math.max(taken / steps, (progress() - began) / share) : 1);
  }

  const adopt = function* (repairSteps: number): Phase {
    yield* annealer.restart(diver.writeTo(startingValues(context)));
    yield* annealer.repair(repairSteps);
    walk.report();
  };

  yield* adopt(Math.min(FIRST_REPAIR * context.problem.variableCount, budget.stepsLeft() / 4));
  if (restated.rambler?.functions.hasRules) {
    // A walk through a row keeps to what the functions accept, so a dive needs a solution to start from.
    yield* annealer.repair(Math.min(LONG_REPAIR * context.problem.variableCount, budget.stepsLeft() / 2));
    if (walk.record.broken > 0) return;
    yield* diver.takePresent();
  }
  let best: Score | undefined;
  let [count, nextChallenge] = [0, 1];
  for (let rounds = FIRST_DIVE, isTrusted = restated.isExact; progress() < end;) {
    const began = progress();
    const share = (end - began) * (isTrusted ? 1 : TRIAL_SHARE);
    const lastShare = LAST_DIVE_SHARE[rounds < LONGEST_DIVE ? 'growing' : 'grown'];
    let planned = rounds;
    const steps = yield* diver.dive((taken) => {
      const spent = (progress() - began) / (share * (1 - POLISH_SHARE));
      // A dive of any length starts alike, so its first quarter can tell what it would take.
      if (4 * taken < planned && 4 * spent > lastShare) planned = Infinity;
      return Math.max(taken / planned, spent);
    });
    yield* adopt((POLISH_SHARE * steps) / 2);
    const left = began + share - progress();
    const polish = within(
      planned === Infinity && left < 3 * POLISH_SHARE * share ? Infinity : POLISH_SHARE * steps,
      left,
    );
    yield* annealer.cool(Math.min(annealer.hot, POLISH_HEAT * scale.least), polish, POLISH_SHARE * steps);
    if (best === undefined || isBetter(score(), best)) best = score();
    rounds = Math.min(LONGEST_DIVE, GROWTH * rounds);
    if (progress() >= end) return;

    // Annealing that keeps losing challenges ever more seldom.
    if (++count < nextChallenge) continue;
    nextChallenge = 2 * count;
    const challenge = steps / (isTrusted ? 4 : 2);
    yield* annealer.restart(freshValues(context));
    yield* annealer.cool(annealer.hot, within(challenge, end - progress()), challenge);
    if (!isBetter(best, score()) && (!restated.isExact || isBetter(score(), best))) return;
    isTrusted = true;
  }
}
