// Runs one engine on every worker, each with its own seed, and passes on what any of them finds once it is checked.
import { positionOf } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import { compareCosts } from '../../problem/problem.js';
import type { Found } from '../../strategies/incumbent.js';
import type { Engine, Search, SearchContext } from '../../strategies/search.js';
import type { Clock } from '../clock.js';
import type { SolveOptions } from '../options.js';
import { total } from '../solution.js';
import type { Standing } from './protocol.js';
import type { Seat } from './seat.js';
import type { Team } from './team.js';

/** Offers a solution to the incumbent if the plain meanings bear it out, and says whether they did. */
export type Adopt = (claim: Found) => Steps<boolean>;

/** The caller's thread rests for this many times the length of a check before the next one. */
const REST_PER_CHECK = 25;

export class Portfolio {
  private nextCheckMs = 0;
  private shared: { best: Found | undefined; bounds: string } = { best: undefined, bounds: '' };
  /** The best costs that any worker has claimed. */
  private claimed: readonly number[] | undefined = undefined;

  constructor(
    private readonly team: Team,
    private readonly engine: Engine,
    private readonly context: SearchContext,
    private readonly clock: Clock,
    private readonly options: SolveOptions,
    private readonly adopt: Adopt,
  ) {}

  /** Ends with a proof, or when no worker is left at work. */
  *search(): Search {
    const { team } = this;
    do {
      team.throwFailure();
      if (yield* this.collect(false)) return 'proof';
      this.share();
      team.seats.forEach((seat, index) => seat.state === 'ready' && this.start(seat, index));
      team.isResting = true;
      yield team.takeSteps();
    } while (team.seats.some(({ isActive }) => isActive));
    team.throwFailure();
    if (yield* this.collect(true)) return 'proof';
    yield team.takeSteps();
  }

  /** Takes in what the workers have reported, and says whether that holds a proof. */
  *collect(isLast: boolean): Steps<boolean> {
    const { team, clock } = this;
    const { incumbent } = this.context;
    for (let seat = this.leader(); seat !== undefined; seat = this.leader()) {
      const claim = seat.claim as Found;
      if (!isLast && !this.isCheckDue(claim)) break;
      const beganMs = clock.elapsedMs;
      // The claim stays with its seat until it is judged, as the run may drop this work half way.
      const isTrue = this.fits(claim.values) && (yield* this.adopt(claim));
      if (!isTrue) seat.lose(new Error('A worker sent a solution that failed its check.'));
      if (seat.claim === claim) seat.claim = undefined;
      this.nextCheckMs = clock.elapsedMs + REST_PER_CHECK * (clock.elapsedMs - beganMs);
    }
    for (const seat of team.seats) {
      const { closest } = seat;
      seat.closest = undefined;
      if (closest !== undefined && incumbent.isCloser(closest.broken) && this.fits(closest.values))
        incumbent.offerClosest(closest.values, closest.broken, this.engine.name);
    }
    // A worker's word counts only once every solution that could refute it has been judged.
    if (this.leader() !== undefined) return false;
    return team.seats.filter((seat) => this.believe(seat)).length > 0;
  }

  private start(seat: Seat, index: number): void {
    const { engine, clock } = this;
    const { seed = 0, timeLimitMs = Infinity, maxSteps = Infinity } = this.options;
    const count = this.team.seats.length;
    seat.begin({
      type: 'search',
      recipe: engine.recipe ?? { name: engine.name },
      seed: index === 0 ? String(seed) : `${seed}/${index}`,
      seat: { index, count },
      hints: this.context.hints,
      timeLimitMs: Math.max(0, timeLimitMs - clock.elapsedMs),
      maxSteps: Math.floor((maxSteps + index) / count),
      ...this.standing(true),
    });
  }

  /** The seat with the best claim, if that would be an improvement. */
  private leader(): Seat | undefined {
    const { incumbent } = this.context;
    let leader: Seat | undefined;
    for (const seat of this.team.seats) {
      const { claim } = seat;
      if (claim === undefined) continue;
      if (!incumbent.improves(claim.costs)) seat.claim = undefined;
      else if (leader?.claim === undefined || compareCosts(claim.costs, leader.claim.costs) < 0) leader = seat;
    }
    const costs = leader?.claim?.costs;
    if (costs !== undefined && (this.claimed === undefined || compareCosts(costs, this.claimed) < 0)) {
      this.claimed = costs;
      this.clock.noteImprovement();
    }
    return leader;
  }

  private isCheckDue({ costs }: Found): boolean {
    return (
      this.context.incumbent.best === undefined ||
      this.clock.elapsedMs >= this.nextCheckMs ||
      total(costs) <= (this.options.targetCost ?? -Infinity) ||
      this.team.seats.some(({ status }) => status?.end === 'proof')
    );
  }

  private fits(values: Float64Array): boolean {
    const { domains } = this.context.problem;
    return values.length === domains.length && domains.every((domain, index) => positionOf(domain, values[index]) >= 0);
  }

  /** Takes a worker's bounds on trust, unless a checked solution refutes them. Says whether it has a proof. */
  private believe(seat: Seat): boolean {
    const { incumbent } = this.context;
    const { best } = incumbent;
    if (seat.status === undefined) return false;
    const { bounds, costs, end } = seat.status;
    const isProofSound = best && costs ? compareCosts(best.costs, costs) === 0 : !best && !costs;
    const areBoundsSound = bounds.length === incumbent.bounds.length && !(best && compareCosts(best.costs, bounds) < 0);
    if (!areBoundsSound || (end === 'proof' && !isProofSound)) {
      seat.lose(new Error('A worker claimed a bound that a solution refutes.'));
      return false;
    }
    bounds.forEach((bound, level) => incumbent.raiseBound(level, bound));
    return end === 'proof';
  }

  private share(): void {
    const { best, bounds } = this.context.incumbent;
    const { shared } = this;
    if (best === shared.best && bounds.join() === shared.bounds) return;
    this.shared = { best, bounds: bounds.join() };
    const standing = this.standing(best !== shared.best);
    for (const seat of this.team.seats) if (seat.state === 'working') seat.send({ type: 'share', ...standing });
  }

  private standing(withBest: boolean): Standing {
    const { best, bounds } = this.context.incumbent;
    const found = withBest ? best : undefined;
    return { best: found?.values, costs: found?.costs, strategy: found?.strategy, bounds: [...bounds] };
  }
}
