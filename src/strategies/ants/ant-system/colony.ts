// The cycle of AS, cAS, ASNEP and cASNEP: every ant builds, and then the best and the worst lay their trails.
import { KINDS } from '../../../constraints/registry.js';
import { Candidates } from '../../../engines/construction/candidates.js';
import { Construction } from '../../../engines/construction/construction.js';
import { Meter } from '../../../engines/construction/meter.js';
import { compareCosts } from '../../../problem/problem.js';
import type { Found } from '../../incumbent.js';
import type { SearchContext } from '../../search.js';
import { Finisher, type Counted, type Scored } from '../finishing.js';
import { findPartners } from '../partners.js';
import { Slots } from '../slots.js';
import { carryTrails } from '../trail-memory.js';
import { Builder } from './builder.js';
import { Itinerary } from './itinerary.js';
import type { AntSystemSettings } from './options.js';
import { chooseBlocks } from './pair-layout.js';
import { layoutOf, PairTrail, type Deposit, type SavedPairTrails } from './pair-trails.js';

export const ANT_SYSTEM = 'antSystem';

/** Up to so many slots, every pair has a trail. */
const MOST_DENSE_SLOTS = 1024;
const MOST_SPARSE_TRAILS = 2 ** 19;
const MOST_PARTNERS = 32;

export class Colony {
  static *create(context: SearchContext, settings: AntSystemSettings): Counted<Colony> {
    const { problem, random } = context;
    const construction = yield* Construction.create(problem, KINDS, new Meter(context.budget));
    const slots = new Slots(problem.domains);
    const partners = yield* findPartners(problem, [problem.constraints, problem.costs.nodes], MOST_PARTNERS);
    const blocks =
      slots.count > MOST_DENSE_SLOTS ? yield* chooseBlocks(slots, partners, MOST_SPARSE_TRAILS) : undefined;
    const layout = layoutOf(slots, blocks);
    const trails = [new PairTrail(slots, layout, settings.trailMin, settings.trailMax)];
    if (settings.negative)
      trails.push(new PairTrail(slots, layout, settings.negativeTrailMin, settings.negativeTrailMax));
    const saved: SavedPairTrails = { domains: problem.domains, blocks, levels: trails.map(({ levels }) => levels) };
    yield* carryTrails(context, ANT_SYSTEM, saved, function* (earlier) {
      for (const [index, levels] of earlier.saved.levels.slice(0, trails.length).entries())
        yield* trails[index].restore(earlier, levels);
    });
    const itinerary = new Itinerary(construction, settings, partners, random);
    const candidates = yield* Candidates.create(construction, random);
    const builder = new Builder(construction, candidates, itinerary, trails, settings, random);
    const finisher = yield* Finisher.create(context, ANT_SYSTEM, settings.polish);
    return new Colony(context, settings, construction, trails, builder, finisher);
  }

  /** What each ant holds: its last assignment, or if it is cunning, its donor. */
  readonly held: Scored[] = [];
  /** The last of the run's solutions that an ant set out from. */
  private adopted: Found | undefined = undefined;
  /** Since the last restart. */
  private readonly bestScore: Float64Array;
  private idleCycles = 0;
  private isFresh = true;

  private constructor(
    private readonly context: SearchContext,
    private readonly settings: AntSystemSettings,
    private readonly construction: Construction,
    readonly trails: readonly PairTrail[],
    private readonly builder: Builder,
    private readonly finisher: Finisher,
  ) {
    this.bestScore = construction.score.map(() => Infinity);
  }

  *cycle(): Counted {
    const { construction, builder, finisher, context, settings } = this;
    const { meter } = construction;
    for (let ant = 0; ant < settings.ants; ant++) {
      const start = this.warmStart(ant);
      builder.begin(start ?? (settings.cunning ? this.held[ant]?.values : undefined), start !== undefined);
      while (!builder.advance()) yield meter.take();
      context.count('constructions', 1);
      context.count('checks', meter.checks);
      meter.checks = 0;
      // The run must see a solution at once, as it may be the last.
      if (finisher.offer(construction) || meter.isDue) yield meter.take();
      if (finisher.isPolishing) yield* finisher.polish(construction);
      this.keep(ant, construction);
    }
    yield* this.layTrails();
    if (++this.idleCycles > settings.restartAfter) this.restart();
    context.count('cycles', 1);
  }

  /** The first ant sets out from the warm start, and later from any solution that another strategy finds. */
  private warmStart(ant: number): Float64Array | undefined {
    const { incumbent, hints } = this.context;
    if (ant > 0) return undefined;
    const { isFresh } = this;
    this.isFresh = false;
    if (incumbent.best !== this.adopted && incumbent.best?.strategy !== ANT_SYSTEM)
      return (this.adopted = incumbent.best)?.values;
    return isFresh && hints.some((hint) => !Number.isNaN(hint)) ? hints : undefined;
  }

  private keep(ant: number, { values, score }: Scored): void {
    const { cunning, acceptTies } = this.settings;
    const held = (this.held[ant] ??= { values: values.slice(), score: score.map(() => Infinity) });
    const comparison = compareCosts(score, held.score);
    if (cunning && (comparison > 0 || (comparison === 0 && !acceptTies))) return;
    held.values.set(values);
    held.score.set(score);
    if (compareCosts(score, this.bestScore) >= 0) return;
    this.bestScore.set(score);
    this.idleCycles = 0;
  }

  private restart(): void {
    for (const trail of this.trails) trail.reset();
    this.held.length = 0;
    this.bestScore.fill(Infinity);
    this.context.count('restarts', 1);
  }

  /** The papers' `conf`. For a solution it is 1, plus its cost above the best seen. */
  private conflictsOf(score: Float64Array): number {
    return score[0] > 0 ? score[0] : 1 + this.builder.scale.excess(score, this.bestScore);
  }

  /** Every ant that is tied for best (`sign` 1) or for worst (-1) deposits. */
  private deposits(sign: number, isInverse: boolean): Deposit[] {
    const extreme = this.held.reduce((one, other) => (sign * compareCosts(other.score, one.score) < 0 ? other : one));
    const conflicts = this.conflictsOf(extreme.score);
    return this.held
      .filter(({ score }) => compareCosts(score, extreme.score) === 0)
      .map(({ values }) => ({ values, amount: isInverse ? 1 / conflicts : conflicts }));
  }

  private *layTrails(): Counted {
    const { evaporation, negativeDeposit } = this.settings;
    const { free, meter } = this.construction;
    const [usual, negative] = this.trails;
    yield* usual.update(evaporation, this.deposits(1, true), free, meter);
    if (negative !== undefined)
      yield* negative.update(evaporation, this.deposits(-1, negativeDeposit === 'inverse'), free, meter);
  }
}
