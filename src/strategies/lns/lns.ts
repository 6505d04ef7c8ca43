// Large neighbourhood search: frees part of the best solution and searches that part exactly. Each kind of
// neighbourhood grows while it is searched to the end, and shrinks while it is not.
import { Solver } from '../../engines/propagation/solver.js';
import type { Random } from '../../engines/random.js';
import type { Steps } from '../../expressions/steps.js';
import { counted, exactSize } from '../exact/effort.js';
import { descend } from '../exact/exact.js';
import { Prover } from '../exact/prover.js';
import type { Found } from '../incumbent.js';
import { localSearchEngine } from '../local-search/local-search.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { builtIn, type Strategy } from '../strategy.js';
import { Keeper } from './keeper.js';
import { Neighbourhoods, type Neighbourhood } from './neighbourhoods.js';

const FIRST_SIZE = 20;
const GROWTH = 1.08;
const FIRST_PATIENCE = 60;
/** After so many neighbourhoods without a gain, each gets twice the conflicts. */
const STALL = 300;
/** How much of a neighbourhood's record its last turn makes up. */
const RECENCY = 0.05;
const LEAST_CREDIT = 0.03;

interface Arm {
  readonly free: Neighbourhood;
  size: number;
  /** How often it has paid lately. */
  credit: number;
}

function choose(arms: readonly Arm[], random: Random): Arm {
  let left = random.next() * arms.reduce((total, { credit }) => total + credit + LEAST_CREDIT, 0);
  return arms.find(({ credit }) => (left -= credit + LEAST_CREDIT) < 0) ?? arms[0];
}

export function* improve(context: SearchContext, solver: Solver): Steps<'proof'> {
  const { problem, random, incumbent } = context;
  const prover = yield* Prover.create(context, solver, 'lns');
  const neighbourhoods = yield* Neighbourhoods.create(problem, random);
  const keeper = new Keeper(prover.encoder, prover.searcher);
  const arms = neighbourhoods.list().map((free) => ({ free, size: FIRST_SIZE, credit: 0.5 }));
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
    const outcome = yield* prover.solve(Math.round(FIRST_PATIENCE * (1 + stalled / STALL)));
    context.count('neighbourhoods', 1);
    arm.credit += RECENCY * (+(outcome === 'solution') - arm.credit);
    if (outcome === 'refuted') arm.size = Math.min(problem.variableCount, arm.size * GROWTH);
    if (outcome === 'open') arm.size = Math.max(2, arm.size / GROWTH);
    // A wide cost must not fall by one at a time.
    if (outcome === 'solution') yield* descend(prover, 1);
  }
  return 'proof';
}

function* search(context: SearchContext): Search {
  if (exactSize(context.problem) === Infinity) return yield* localSearchEngine.search(context);
  const solver = new Solver();
  return yield* counted(solver, improve(context, solver), context.budget);
}

export const lnsEngine: Engine = { name: 'lns', isComplete: false, search };

/** Frees a part of the best solution at a time, chosen by the model's structure, and searches that part exactly. */
export function lns(): Strategy {
  return builtIn(lnsEngine);
}
