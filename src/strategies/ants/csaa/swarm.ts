// One CSAA swarm (Mertens and Holvoet, 2004) over some of a problem's variables. The paper gives no formulas: these are
// an interpretation, which docs/ants.md states.
import { KINDS } from '../../../constraints/registry.js';
import { Candidates } from '../../../engines/construction/candidates.js';
import { Construction } from '../../../engines/construction/construction.js';
import { Meter } from '../../../engines/construction/meter.js';
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import { listOf, type Adjacency } from '../../../problem/adjacency.js';
import { compareCosts, type Problem } from '../../../problem/problem.js';
import type { Budget } from '../../search.js';
import type { Counted } from '../finishing.js';
import { findPartners } from '../partners.js';
import { END, GraphTrails } from './graph-trails.js';
import type { CsaaSettings } from './options.js';
import { Walker, type Advice, type Ant } from './walker.js';

export type { Ant };

const MOST_PARTNERS = 16;

/** Ants that can be compared, as they have set the same variables. Their deposits are scaled by `share`. */
export interface Group {
  readonly ants: readonly Ant[];
  readonly share: number;
  /** The best score that such ants have had. Without it, the best of these lays the full reward. */
  readonly record?: Float64Array;
}

/** Negative if `first` did better: an ant that finished beats one that failed, and a longer walk a shorter one. */
export function compareAnts(first: Ant, second: Ant): number {
  if (first.failed < 0 && second.failed < 0) return compareCosts(first.score, second.score);
  return +(first.failed >= 0) - +(second.failed >= 0) || second.path.length - first.path.length;
}

export class Swarm {
  static *create(problem: Problem, settings: CsaaSettings, random: Random, budget?: Budget): Steps<Swarm> {
    const construction = yield* Construction.create(problem, KINDS, new Meter(budget));
    const trails = new GraphTrails(problem.domains, settings.trailLimit);
    const partners = yield* findPartners(problem, [problem.constraints], MOST_PARTNERS);
    const candidates = yield* Candidates.create(construction, random);
    const walker = new Walker(construction, candidates, trails, partners, settings, random);
    return new Swarm(settings, construction, trails, walker, partners);
  }

  private variables: Int32Array;

  private constructor(
    private readonly settings: CsaaSettings,
    /** It holds the last ant's assignment. */
    readonly construction: Construction,
    readonly trails: GraphTrails,
    readonly walker: Walker,
    /** By variable: those that share a hard rule with it. */
    private readonly partners: Adjacency,
  ) {
    this.variables = construction.free;
  }

  /** How many times a rule has been evaluated. */
  get checks(): number {
    return this.construction.meter.checks;
  }

  /** The variables that its ants set. At first it has them all. */
  setVariables(variables: ArrayLike<number>): void {
    this.variables = Int32Array.from(variables);
  }

  /** An ant sets those of the swarm's variables that are NaN in `arrived`. Pinned variables are always set. */
  walk(arrived?: Float64Array, advice: Advice = {}): Counted<Ant> {
    return this.walker.walk(this.variables, arrived, advice);
  }

  /** Evaporates once. Then in each group the failed ants deposit, and the best: if all failed, the one that got furthest. */
  *update(groups: readonly Group[]): Counted {
    const { meter } = this.construction;
    const { reward, penalty, ants: swarmSize } = this.settings;
    yield* this.evaporate();
    for (const { ants, share, record } of groups) {
      if (ants.length === 0) continue;
      const best = ants.reduce((one, other) => (compareAnts(other, one) < 0 ? other : one));
      const leaders = ants.filter((ant) => compareAnts(ant, best) === 0);
      for (const ant of ants) {
        if (ant.failed >= 0) this.punish(ant, (share * penalty) / swarmSize);
        if (compareAnts(ant, best) === 0)
          this.reward(ant, (share * reward * this.meritOf(ant, record)) / leaders.length);
        if (meter.isDue) yield meter.take();
      }
    }
  }

  evaporate(): Counted {
    return this.trails.evaporate(this.settings.evaporation, this.construction.meter);
  }

  /** Raises every edge that the ant walked. */
  reward({ path, values, failed }: Ant, amount: number): void {
    const { trails } = this;
    path.forEach((variable, place) => {
      const next = path[place + 1] ?? (failed < 0 ? END : failed);
      const slot = trails.slots.of(variable, values[variable]);
      trails.lay(trails.valueEdge(slot, next), amount);
      trails.lay(trails.selectionEdge(variable, next), amount);
      if (this.settings.sharedTrails) trails.lay(trails.sharedValue(slot), amount);
    });
    this.construction.meter.work += 4 * path.length;
  }

  /** Lowers the value edges that a failed ant walked, and raises the selection edges from its path into the failure. */
  punish({ path, values, failed, isRefused }: Ant, amount: number): void {
    const { trails } = this;
    path.forEach((variable, place) => {
      trails.lay(trails.valueEdge(trails.slots.of(variable, values[variable]), path[place + 1] ?? failed), -amount);
      trails.lay(trails.selectionEdge(variable, failed), amount);
    });
    this.construction.meter.work += 4 * path.length;
    if (!this.settings.sharedTrails) return;
    if (!isRefused) trails.lay(trails.sharedSelection(failed), amount);
    for (const culprit of listOf(this.partners, failed)) {
      if (!Number.isNaN(values[culprit]))
        trails.lay(trails.sharedValue(trails.slots.of(culprit, values[culprit])), -amount);
    }
  }

  private meritOf({ failed, path, score }: Ant, record: Float64Array | undefined): number {
    if (failed >= 0) return path.length / Math.max(1, this.variables.length);
    return record === undefined ? 1 : 1 / Math.sqrt(1 + this.walker.scale.excess(score, record));
  }
}
