// Judges one host's ants, and lays their pheromone before they leave. An ant competes only with those that have been
// to the same hosts, and lays more the more hosts it has seen.
import { compareCosts } from '../../../problem/problem.js';
import type { CsaaSettings } from '../../ants/csaa/options.js';
import { Patience } from '../../ants/csaa/patience.js';
import { compareAnts, type Ant, type Group, type Swarm } from '../../ants/csaa/swarm.js';
import type { Counted } from '../../ants/finishing.js';
import type { Traveller } from './messages.js';

/** One ant's stay on this host. */
export interface Stay {
  /** Its score has the costs of every host so far. On a revisit, its path is that of the first visit. */
  readonly ant: Ant;
  /** As it would leave. */
  readonly traveller: Traveller;
  readonly isRevisit: boolean;
}

const MOST_RECORDS = 1024;

/** Variables can move, so the number of values is part of what makes ants comparable. */
function groupOf({ traveller, isRevisit }: Stay, arrivedValues: number): string {
  const hosts = traveller.visits.map(({ host }) => host).sort((first, second) => first - second);
  return `${hosts.join()}/${arrivedValues}/${isRevisit ? traveller.revisits.join() : 'first'}`;
}

export class Deposits {
  private readonly groups = new Map<string, Stay[]>();
  private readonly records = new Map<string, Float64Array>();
  private readonly patience: Patience;

  /** An ant that will come back lays `revisitShare` of its pheromone then, and the rest now. */
  constructor(
    private readonly swarm: Swarm,
    private readonly settings: CsaaSettings,
    private readonly host: number,
    private readonly hostCount: number,
    private readonly revisitShare: number,
  ) {
    this.patience = new Patience(settings.restartAfter);
  }

  add(stay: Stay, arrivedValues: number): void {
    const key = groupOf(stay, arrivedValues);
    if (!this.groups.get(key)?.push(stay)) this.groups.set(key, [stay]);
  }

  /** Lays the pheromone of the ants added since the last call, and returns them in groups, each with its best first. */
  *settle(): Counted<Stay[][]> {
    const { swarm, settings } = this;
    const judged: Group[] = [];
    for (const [key, stays] of this.groups) {
      stays.sort((first, second) => compareAnts(first.ant, second.ant));
      const [best] = stays;
      const reach = best.traveller.visits.length / this.hostCount;
      const share = reach * this.portionOf(best);
      // A refused ant has earned nothing. One that fails never comes back, so it lays all its pheromone now.
      for (const { ant } of stays) {
        if (ant.failed >= 0)
          swarm.punish(ant, ((ant.isRefused ? reach : reach - share) * settings.penalty) / settings.ants);
      }
      const ants = stays.map(({ ant }) => ant).filter(({ isRefused }) => !isRefused);
      judged.push({ ants, share, record: this.recordOf(key, best.ant) });
    }
    yield* swarm.update(judged);
    if (this.patience.runsOut()) this.forget();
    const groups = [...this.groups.values()];
    this.groups.clear();
    return groups;
  }

  /** A host rewards ants before it knows how they fare elsewhere, so its trails can settle on values that others refuse. */
  private forget(): void {
    this.swarm.trails.levels.fill(0);
    this.records.clear();
  }

  private portionOf({ traveller, isRevisit }: Stay): number {
    if (isRevisit) return this.revisitShare;
    return traveller.revisits.includes(this.host) ? 1 - this.revisitShare : 1;
  }

  private recordOf(key: string, { failed, score }: Ant): Float64Array | undefined {
    const { records } = this;
    if (records.size > MOST_RECORDS) records.clear();
    const record = records.get(key);
    if (failed < 0 && (record === undefined || compareCosts(score, record) < 0)) {
      records.set(key, score);
      this.patience.noteRecord();
    }
    return records.get(key);
  }
}
