// A search on workers, which to its run looks like any other. If they are lost, it goes on in the calling thread.
import type { Engine, Search, SearchContext } from '../../strategies/search.js';
import type { Clock } from '../clock.js';
import type { SolveOptions } from '../options.js';
import type { Briefing } from './briefing.js';
import { Portfolio, type Adopt } from './portfolio.js';
import { Relay } from './relay.js';
import type { Team } from './team.js';

export class TeamSearch {
  private readonly portfolio: Portfolio;

  constructor(
    private readonly team: Team,
    private readonly engine: Engine,
    private readonly context: SearchContext,
    private readonly clock: Clock,
    options: SolveOptions,
    adopt: Adopt,
  ) {
    this.portfolio = new Portfolio(team, engine, context, clock, options, adopt);
  }

  *search(briefing: Briefing): Search {
    const { team, engine, context } = this;
    yield* team.until(() => team.seats.length > 0);
    yield* briefing.deliver(context.problem, (order) => team.broadcast(order));
    const outcome = yield* engine.spreads ? this.spread() : this.race();
    if (outcome !== 'lost') return outcome;
    team.throwFailure();
    team.broadcast({ type: 'stop' });
    return yield* engine.search(context);
  }

  /** Takes in the workers' last solutions and counts. Returns whether one has a proof. */
  async finish(): Promise<boolean> {
    const { team, context, clock } = this;
    await team.stop();
    team.throwFailure();
    const isProven = await clock.complete(this.portfolio.collect(true));
    clock.steps += team.takeSteps();
    for (const { status } of team.seats) {
      for (const [counter, amount] of Object.entries(status?.counters ?? {})) context.count(counter, amount);
    }
    context.count('workers', team.seats.filter(({ hasLoaded }) => hasLoaded).length);
    context.count('workersLost', team.lost);
    return isProven;
  }

  private *race(): Generator<number | void, 'proof' | 'lost' | void, void> {
    if ((yield* this.portfolio.search()) === 'proof') return 'proof';
    return this.team.seats.some(({ status }) => status?.end === 'strategy') ? undefined : 'lost';
  }

  private *spread(): Generator<number | void, 'proof' | 'lost' | void, void> {
    const { team } = this;
    yield* team.until(() => team.seats.every(({ state }) => state !== 'loading'));
    const venue = new Relay(team);
    if (venue.size === 0) return 'lost';
    const search = this.engine.search({ ...this.context, venue });
    try {
      while (!venue.isBroken) {
        const step = search.next();
        if (step.done) return step.value;
        yield (step.value ?? 0) + team.takeSteps();
      }
      return 'lost';
    } finally {
      search.return();
    }
  }
}
