// Large neighbourhood search: frees part of the best solution and searches that part exactly. Each kind of
// neighbourhood grows while it is searched to the end, and shrinks while it is not.
import { Solver } from '../../engines/propagation/solver.js';
import type { Random } from '../../engines/random.js';
import type { Steps } from '../../expressions/steps.js';
import { counted, exactSize } from '../exact/effort.js';
import { descend } from '../exact/exact.js';
import { Prover } from '../exact/prover.js';
import type { Found } from '../incumbent.js';
import { interleave } from '../interleave.js';
import { localSearchEngine } from '../local-search/local-search.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { builtIn, type Strategy } from '../strategy.js';
import { Keeper } from './keeper.js';
import { Neighbourhoods, type Neighbourhood } from './neighbourhoods.js';

const FIRST_SIZE = 20;
/** A size changes by a large factor at first, since a large model may have time for only a few neighbourhoods. */
const FIRST_CHANGE = 0.7;
const LEAST_CHANGE = 0.08;
const FIRST_PATIENCE = 60;
/** So many neighbourhoods without a gain add as much again to the conflicts that each gets. */
const STALL = 300;
/** How much of a neighbourhood's record its last turn makes up. */
const RECENCY = 0.05;
const LEAST_CREDIT = 0.03;

interface Arm {
  readonly free: Neighbourhood;
  size: number;
  /** The part by which its size changes next. */
  change: number;
  /** How often it has paid lately. */
  credit: number;
}

function choose(arms: readonly Arm[], random: Random): Arm {
  let left = random.next() * arms.reduce((total, { credit }) => total + credit + LEAST_CREDIT, 0);
  return arms.find(({ credit }) => (left -= credit + LEAST_CREDIT) < 0) ?? arms[0];
}

/**
 * Goes on in a neighbourhood that has paid, at the level where it did, in strides that grow while they succeed.
 * Returns whether it was searched to the end.
 */
function* exhaust(prover: Prover, centre: Found, patience: number): Steps<boolean> {
  const { searcher, objective, context } = prover;
  const costsNow = (): readonly number[] => (context.incumbent.best as Found).costs;
  const level = costsNow().findIndex((cost, at) => cost < centre.costs[at]);
  const { view, offset } = objective.levels[level];
  const kept = searcher.assumptions.size;
  for (let stride = 1; ;) {
    const before = costsNow();
    searcher.retract(kept);
    searcher.branching.preferTarget();
    searcher.assume(view ^ 1, 1 - (before[level] - stride - offset));
    const outcome = yield* prover.solve(stride > 1 ? Math.ceil(patience / 4) : patience);
    if (outcome === 'impossible' || (outcome === 'solution' && costsNow() === before)) return true;
    if (outcome !== 'solution' && stride === 1) return outcome === 'refuted';
    stride = outcome === 'solution' ? 2 * stride : Math.max(1, Math.floor(stride / 8));
  }
}

export function* improve(context: SearchContext, solver: Solver): Steps<'proof'> {
  const { problem, random, incumbent } = context;
  const prover = yield* Prover.create(context, solver, 'lns');
  const neighbourhoods = yield* Neighbourhoods.create(problem, random);
  const keeper = new Keeper(prover.encoder, prover.searcher);
  const arms = neighbourhoods.list().map((free) => ({ free, size: FIRST_SIZE, change: FIRST_CHANGE, credit: 0.5 }));
  let centre: Found | undefined;
  if (incumbent.best === undefined) yield* descend(prover, FIRST_PATIENCE);
  for (let stalled = 0; yield* prover.synchronise(); stalled++) {
    if (prover.best === undefined) {
      yield* descend(prover, 10 * FIRST_PATIENCE);
      continue;
    }
    if (centre !== prover.best) {
      centre = prover.best;
      stalled = 0;
      keeper.centreOn(centre.values);
      yield* neighbourhoods.centreOn(centre.values);
    }
    const arm = choose(arms, random);
    neighbourhoods.freed.clear();
    arm.free(Math.min(problem.variableCount, Math.round(arm.size)));
    solver.trail.work += 500 + 20 * neighbourhoods.work;
    neighbourhoods.work = 0;
    if (arm.size < problem.variableCount) keeper.keepAllBut(neighbourhoods.freed);
    const patience = Math.round(FIRST_PATIENCE * (1 + stalled / STALL));
    const outcome = yield* prover.solve(patience);
    context.count('neighbourhoods', 1);
    arm.credit += RECENCY * (+(outcome === 'solution') - arm.credit);
    const isExhausted = outcome === 'solution' ? yield* exhaust(prover, centre, patience) : outcome === 'refuted';
    if (isExhausted) arm.size = Math.min(problem.variableCount, arm.size * (1 + arm.change));
    else {
      arm.size = Math.max(2, arm.size / (1 + arm.change));
      arm.change = Math.max(LEAST_CHANGE, 0.6 * arm.change);
    }
  }
  return 'proof';
}

/** Local search often finds a first solution much sooner than propagation does. */
function* firstSolution(context: SearchContext): Search {
  if (context.incumbent.best !== undefined) return;
  for (const steps of localSearchEngine.search(context)) {
    yield steps;
    if (context.incumbent.best !== undefined) return;
  }
}

function* search(context: SearchContext): Search {
  if (exactSize(context.problem) === Infinity) return yield* localSearchEngine.search(context);
  const solver = new Solver();
  const neighbourhoods = counted(solver, improve(context, solver), context.budget);
  return yield* interleave([
    { search: firstSolution({ ...context, random: context.random.fork() }), share: 1 },
    { search: neighbourhoods, share: 1 },
  ]);
}

export const lnsEngine: Engine = { name: 'lns', isComplete: false, search };

/** Frees a part of the best solution at a time, chosen by the model's structure, and searches that part exactly. */
export function lns(): Strategy {
  return builtIn(lnsEngine);
}
