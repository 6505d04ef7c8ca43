// CSAA with every variable on one host.
import type { Found } from '../../incumbent.js';
import type { Search, SearchContext } from '../../search.js';
import { Finisher, type Counted } from '../finishing.js';
import { carryTrails } from '../trail-memory.js';
import type { CsaaSettings } from './options.js';
import { Patience } from './patience.js';
import { compareAnts, Swarm, type Ant } from './swarm.js';

export const CSAA = 'csaa';

class Host {
  /** The last of the run's solutions that guided an ant. */
  private adopted: Found | undefined = undefined;
  private isFresh = true;
  private furthest = -1;
  private checks = 0;
  /** The best ant since the trails were last fresh. */
  private champion: Ant | undefined = undefined;
  private readonly patience: Patience;

  constructor(
    private readonly context: SearchContext,
    private readonly settings: CsaaSettings,
    private readonly swarm: Swarm,
    private readonly finisher: Finisher,
  ) {
    this.patience = new Patience(settings.restartAfter);
  }

  *cycle(): Counted {
    const { context, swarm, finisher } = this;
    const { incumbent } = context;
    const { construction } = swarm;
    const ants: Ant[] = [];
    while (ants.length < this.settings.ants) {
      const ant = yield* swarm.walk(undefined, { guide: this.warmStart(), reference: incumbent.best?.values });
      ants.push(ant);
      context.count('constructions', 1);
      this.countChecks();
      if (ant.failed >= 0) context.count('failedAnts', 1);
      else if (finisher.offer(construction)) yield construction.meter.take();
    }
    const leader = ants.reduce((one, other) => (compareAnts(other, one) < 0 ? other : one));
    const finished = yield* this.finish(leader);
    if (finished !== undefined && finished.score[0] === 0) ants.push(finished);
    const record = incumbent.best && Float64Array.of(0, ...incumbent.best.costs);
    yield* swarm.update([{ ants, share: 1, record }]);
    this.restartIfSettled(finished?.score[0] === 0 && compareAnts(finished, leader) < 0 ? finished : leader);
    context.count('cycles', 1);
    this.countChecks();
  }

  private countChecks(): void {
    this.context.count('checks', this.swarm.checks - this.checks);
    this.checks = this.swarm.checks;
  }

  private restartIfSettled(best: Ant): void {
    if (this.champion === undefined || compareAnts(best, this.champion) < 0) {
      this.champion = best;
      this.patience.noteRecord();
    }
    if (!this.patience.runsOut()) return;
    this.swarm.trails.levels.fill(0);
    this.champion = undefined;
    this.context.count('restarts', 1);
  }

  /** The first ant follows the warm start, and a later one any solution that another strategy finds. */
  private warmStart(): Float64Array | undefined {
    const { incumbent, hints } = this.context;
    const guide = this.isFresh ? hints : undefined;
    this.isFresh = false;
    return incumbent.best !== this.adopted && incumbent.best?.strategy !== CSAA
      ? (this.adopted = incumbent.best)?.values
      : guide;
  }

  /** Completes the leading ant whatever it breaks, to polish it or to have something to show as the closest. */
  private *finish(leader: Ant): Counted<Ant | undefined> {
    const { swarm, finisher } = this;
    const isNews = this.context.incumbent.best === undefined && leader.path.length > this.furthest;
    if (!isNews && !finisher.isPolishing) return undefined;
    this.furthest = Math.max(this.furthest, leader.path.length);
    const rest = yield* swarm.walk(leader.values, { isLenient: true });
    finisher.offer(swarm.construction);
    yield swarm.construction.meter.take();
    yield* finisher.polish(rest);
    return { ...rest, path: leader.path.concat(rest.path) };
  }
}

export function* searchOnOneHost(context: SearchContext, settings: CsaaSettings): Search {
  const swarm = yield* Swarm.create(context.problem, settings, context.random, context.budget);
  yield* carryTrails(context, CSAA, swarm.trails.save(), (earlier) => swarm.trails.restore(earlier));
  const host = new Host(context, settings, swarm, yield* Finisher.create(context, CSAA, settings.polish));
  for (let cycle = 0; cycle < settings.cycles; cycle++) yield* host.cycle();
}
