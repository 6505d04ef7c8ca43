// Exact search: turns between looking for a better solution and raising the bound, with ever longer turns.
import { Solver } from '../../engines/propagation/solver.js';
import type { Steps } from '../../expressions/steps.js';
import { localSearchEngine } from '../local-search/local-search.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { builtIn, type Strategy } from '../strategy.js';
import { Cores } from './cores.js';
import { counted, exactSize } from './effort.js';
import { Prover } from './prover.js';

const FIRST_TURN = 200;
const TURN_GROWTH = 1.5;
/** A try at a much better cost gets so many conflicts. */
const WHILE_LEAPING = 20;

/** Assumes a cost at the open level. */
function aimAt(prover: Prover, cost: number): void {
  const { view, offset } = prover.objective.levels[prover.openLevel];
  prover.searcher.assume(view ^ 1, 1 - (cost - offset));
}

/** Seeks better solutions. While they come easily it asks for ever more, or a wide cost would fall by one at a time. */
export function* descend(prover: Prover, effort: number): Steps {
  const { objective } = prover;
  const limit = prover.effort + effort;
  for (let stride = 1; prover.effort < limit && (yield* prover.synchronise());) {
    const { best, openLevel } = prover;
    if (best !== undefined) {
      stride = Math.min(stride, Math.ceil((best.costs[openLevel] - objective.least(openLevel)) / 2));
      if (stride > 1 || openLevel < best.costs.length - 1) aimAt(prover, best.costs[openLevel] - stride);
    }
    const outcome = yield* prover.solve(stride > 1 ? WHILE_LEAPING : limit - prover.effort);
    stride = outcome === 'solution' ? 2 * stride : Math.ceil(stride / 4);
  }
}

/** Refutes costs just above the bound, in strides that grow while that is easy. Overloaded resources show here. */
function* ascend(prover: Prover, effort: number): Steps {
  const { objective } = prover;
  let limit = prover.effort + effort;
  for (let stride = 1; prover.effort < limit && (yield* prover.synchronise());) {
    const { best, openLevel } = prover;
    const least = objective.least(openLevel);
    const most = best?.costs[openLevel] ?? Infinity;
    stride = Math.min(stride, Math.ceil((most - least) / 2));
    aimAt(prover, least + stride - 1);
    // A try that propagation alone refutes counts as a conflict.
    const allowed = limit-- - prover.effort;
    const outcome = yield* prover.solve(stride > 1 ? Math.ceil(allowed / 4) : allowed);
    stride = outcome === 'refuted' ? 2 * stride : Math.ceil(stride / 4);
  }
}

/** Ends when nothing is better than the incumbent. */
export function* prove(context: SearchContext, solver: Solver): Steps<'proof'> {
  const prover = yield* Prover.create(context, solver, 'exact');
  const coresByLevel = new Map<number, Cores | undefined>();
  for (let turn = FIRST_TURN; yield* prover.synchronise(); turn = Math.ceil(turn * TURN_GROWTH)) {
    const began = prover.effort;
    yield* descend(prover, turn);
    // Where conflicts are dear, a turn overruns. Cores get as much.
    const spent = prover.effort - began;
    if (prover.objective.levels.length === 0 || !(yield* prover.synchronise())) continue;
    const level = prover.openLevel;
    if (!coresByLevel.has(level)) coresByLevel.set(level, Cores.of(prover, level));
    yield* coresByLevel.get(level)?.advance(spent) ?? ascend(prover, Math.min(turn, FIRST_TURN + turn / 10));
  }
  return 'proof';
}

function* search(context: SearchContext): Search {
  if (exactSize(context.problem) === Infinity) return yield* localSearchEngine.search(context);
  const solver = new Solver();
  return yield* counted(solver, prove(context, solver), context.budget);
}

export const exactEngine: Engine = { name: 'exact', isComplete: true, search };

/** Searches completely, learning from each conflict. Given time, it proves the best solution, or that there is none. */
export function exact(): Strategy {
  return builtIn(exactEngine);
}
