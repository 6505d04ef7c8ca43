// Drives one member of the portfolio in a worker, and reports what it finds.
import { Random } from '../../engines/random.js';
import { positionOf } from '../../expressions/domain.js';
import { leastCosts } from '../../problem/problem.js';
import { Incumbent } from '../../strategies/incumbent.js';
import type { Search } from '../../strategies/search.js';
import { Clock } from '../clock.js';
import type { SearchOrder, Standing, Status } from '../team/protocol.js';
import type { Loaded } from './member.js';
import { engineFrom } from './recipes.js';
import type { Uplink } from './uplink.js';

/** A better solution or bound waits at most this long. All else waits until the run asks for a sign of life. */
const REPORT_EVERY_MS = 30;
/** A large problem is reported less often, as a report holds a value for each variable. */
const VARIABLES_PER_MS = 250;

export class Searcher {
  private readonly clock: Clock;
  private readonly incumbent: Incumbent;
  private readonly counters: Record<string, number> = {};
  /** What the run knows already. */
  private known: Pick<Incumbent, 'best' | 'closest'> & { bounds: string } = {
    best: undefined,
    closest: undefined,
    bounds: '',
  };
  private reportedMs = 0;
  private hasEnded = false;

  constructor(
    private readonly loaded: Loaded,
    private readonly order: SearchOrder,
    private readonly uplink: Uplink,
  ) {
    this.requireValues(order.hints, true);
    this.clock = new Clock({ timeLimitMs: order.timeLimitMs, maxSteps: order.maxSteps });
    this.incumbent = new Incumbent(leastCosts(loaded.problem));
    this.adopt(order);
  }

  adopt({ best, costs = [], strategy, bounds }: Standing): void {
    const { incumbent } = this;
    if (bounds.length !== incumbent.bounds.length || (best !== undefined && costs.length !== bounds.length))
      throw new Error('The costs that were sent do not fit the problem.');
    bounds.forEach((bound, level) => incumbent.raiseBound(level, bound));
    if (best !== undefined && incumbent.offer(this.requireValues(best), costs, String(strategy)))
      this.known.best = incumbent.best;
  }

  async run(memory: Map<string, unknown>): Promise<void> {
    const { order, counters, incumbent, clock } = this;
    const search = engineFrom(order.recipe).search({
      problem: this.loaded.problem,
      incumbent,
      hints: order.hints,
      random: new Random(order.seed),
      budget: clock,
      memory,
      seat: order.seat,
      nameOf: (variable) => this.loaded.names[variable],
      count: (counter, amount) => (counters[counter] = (counters[counter] ?? 0) + amount),
    });
    this.report(await this.drive(search).finally(() => search.return()));
  }

  private async drive(search: Search): Promise<Status['end']> {
    const { clock, incumbent, uplink } = this;
    const reportEveryMs = Math.max(REPORT_EVERY_MS, this.loaded.problem.variableCount / VARIABLES_PER_MS);
    clock.beginSearch();
    while (!incumbent.isOptimal) {
      if (uplink.isStopped || clock.limitReached() !== undefined) return 'limit';
      const step = search.next();
      if (step.done) return step.value ?? (incumbent.isOptimal ? 'proof' : 'strategy');
      clock.steps += step.value ?? 0;
      if (incumbent.best !== undefined && this.known.best === undefined) this.report();
      if (!clock.isSliceOver) continue;
      if (clock.elapsedMs - this.reportedMs >= reportEveryMs && this.hasNews) this.report();
      // With no time limit, a run pauses while its loop's body waits.
      if (this.order.timeLimitMs === Infinity && uplink.hasLapsed) await uplink.nextOrder();
      await clock.endSlice();
    }
    return 'proof';
  }

  private get hasNews(): boolean {
    const { best, bounds } = this.incumbent;
    return best !== this.known.best || bounds.join() !== this.known.bounds;
  }

  report(end?: Status['end']): void {
    if (this.hasEnded) return this.uplink.keepAlive(true);
    this.hasEnded = end !== undefined;
    const { best, closest, bounds } = this.incumbent;
    const { known, clock } = this;
    this.known = { best, closest, bounds: bounds.join() };
    this.reportedMs = clock.elapsedMs;
    this.uplink.send({
      type: 'status',
      steps: clock.steps,
      counters: this.counters,
      bounds,
      best: best === known.best ? undefined : best?.values,
      costs: best?.costs,
      strategy: best?.strategy,
      closest: closest === known.closest ? undefined : closest?.values,
      broken: closest?.broken,
      end,
    });
  }

  private requireValues(values: Float64Array, mayHaveGaps = false): Float64Array {
    const { domains } = this.loaded.problem;
    const fits = (value: number, variable: number): boolean =>
      Number.isNaN(value) ? mayHaveGaps : positionOf(domains[variable], value) >= 0;
    if (values instanceof Float64Array && values.length === domains.length && values.every(fits)) return values;
    throw new Error('The values that were sent do not fit the problem.');
  }
}
