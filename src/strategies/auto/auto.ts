// The default strategy: local search, large neighbourhoods and exact search by turns, on one incumbent.
import { exactSize } from '../exact/effort.js';
import { exactEngine } from '../exact/exact.js';
import { interleave, type Member } from '../interleave.js';
import { lnsEngine } from '../lns/lns.js';
import { localSearchEngine } from '../local-search/local-search.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { builtIn, type Strategy } from '../strategy.js';
import { tiedPart } from './lags.js';
import { Shares } from './shares.js';

/** Past this, even measuring the exact solver's size would hold the caller up. */
const MOST_EDGES = 1_000_000;
/** An exact solver starts once its share would pay for this much of building it, so that it is not built in vain. */
const DOWN_PAYMENT = 0.25;
/** Building one this small is not worth waiting for. */
const NEGLIGIBLE_SIZE = 20_000;

function* search(context: SearchContext): Search {
  const size = context.problem.inputs.length > MOST_EDGES ? Infinity : exactSize(context.problem);
  if (size === Infinity) return yield* localSearchEngine.search(context);
  const shares = new Shares(context, yield* tiedPart(context.problem));
  const delay = Math.max(1, DOWN_PAYMENT * (size - NEGLIGIBLE_SIZE));
  const member = (engine: Engine, share: () => number, wait: number): Member => ({
    search: engine.search(engine === localSearchEngine ? context : { ...context, random: context.random.fork() }),
    delay: wait,
    get share() {
      return share();
    },
  });
  const local = member(localSearchEngine, () => 1 - shares.exact - shares.lns, 0);
  const lns = member(lnsEngine, () => shares.lns, delay + size * DOWN_PAYMENT);
  const members = [local, member(exactEngine, () => shares.exact, delay), lns];
  return yield* interleave(members, (last, steps) =>
    shares.review(last === local ? 'local' : last === lns ? 'lns' : 'exact', steps),
  );
}

/** The default. It gives most of the time to local search, and to exact search as far as a proof looks within reach. */
export function auto(): Strategy {
  return builtIn({ name: 'auto', isComplete: true, search });
}
