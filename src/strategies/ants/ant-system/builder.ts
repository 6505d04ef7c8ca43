// One ant's construction. A value is drawn with weight τ_A^α · η^β / Nτ_A^α, as in equation 2 of Masukane and Mizuno.
import type { Candidates } from '../../../engines/construction/candidates.js';
import type { Construction } from '../../../engines/construction/construction.js';
import { MOST_LISTED } from '../../../engines/construction/pairs.js';
import type { Random } from '../../../engines/random.js';
import { CostScale, draw, power } from '../choice.js';
import type { Itinerary } from './itinerary.js';
import type { AntSystemSettings } from './options.js';
import { Tour } from './pair-layout.js';
import type { PairTrail } from './pair-trails.js';

const BETWEEN = 0;
/** Trying whether a borrowed start still fits. */
const BORROWING = 1;
const SCORING = 2;

export class Builder {
  readonly scale: CostScale;
  readonly tour: Tour;
  /** By candidate, after `weigh`. */
  readonly weights = new Float64Array(MOST_LISTED);
  private readonly sums = new Float64Array(MOST_LISTED + 2);
  private readonly offsets = new Int32Array(MOST_LISTED);
  private donor: Float64Array | undefined = undefined;
  private isHinted = false;
  private place = 0;
  private stage: number = BETWEEN;

  /** `trails` has the usual trail, and then the negative one if there is one. */
  constructor(
    private readonly construction: Construction,
    private readonly candidates: Candidates,
    private readonly itinerary: Itinerary,
    private readonly trails: readonly PairTrail[],
    private readonly settings: AntSystemSettings,
    private readonly random: Random,
  ) {
    this.scale = new CostScale(construction.problem);
    this.tour = new Tour(construction.problem.variableCount);
  }

  /** Starts an ant. It borrows part of a donor, or all of a warm start. */
  begin(donor: Float64Array | undefined, isHinted = false): void {
    if (donor !== undefined && isHinted) this.itinerary.planFromHints(donor);
    else this.itinerary.plan(donor);
    this.construction.reset();
    this.tour.clear();
    this.donor = donor;
    this.isHinted = isHinted;
    this.place = 0;
  }

  /** Builds on, and says whether the assignment is complete. If not, yield and call it again. */
  advance(): boolean {
    const { candidates, construction } = this;
    const { order } = this.itinerary;
    while (this.place < order.length) {
      if (construction.meter.isDue) return false;
      const variable = order[this.place];
      if (this.stage === BETWEEN) this.approach(variable);
      else if (!candidates.score()) return false;
      else if (this.stage === BORROWING && candidates.added[0] > 0) this.open(variable);
      else this.take(variable, candidates.values[this.choose(variable)]);
    }
    return true;
  }

  /** Sets `weights` for the scored candidates, and returns one that adds the least violation. */
  weigh(variable: number): number {
    const { candidates, weights, settings, offsets, trails } = this;
    const { added, count, values } = candidates;
    const { slots } = trails[0];
    const isListed = this.construction.isListed[variable] === 1;
    const safest = this.scale.weigh(candidates, settings.costBeta, weights);
    // A rule's last variable can lower its fault, when the plain distance replaces the estimate.
    const base = 1 - Math.min(0, added[safest]);
    for (let candidate = 0; candidate < count; candidate++) {
      offsets[candidate] = isListed ? candidate : slots.of(variable, values[candidate]) - slots.first[variable];
      if (added[candidate] > added[safest])
        weights[candidate] *= power((base + added[safest]) / (base + added[candidate]), settings.beta);
    }
    this.applyTrail(trails[0], variable, settings.alpha, false);
    if (trails.length > 1) this.applyTrail(trails[1], variable, settings.negativeAlpha, true);
    return safest;
  }

  /** Factors are relative to the strongest, so that no exponent overflows. */
  private applyTrail({ layout, levels }: PairTrail, variable: number, exponent: number, repels: boolean): void {
    const { sums, offsets, weights } = this;
    const { count } = this.candidates;
    this.construction.meter.work += count + layout.sum(levels, variable, this.tour, sums);
    let strongest = sums[offsets[0]];
    for (let candidate = 1; candidate < count; candidate++) {
      const sum = sums[offsets[candidate]];
      if (repels ? sum < strongest : sum > strongest) strongest = sum;
    }
    for (let candidate = 0; candidate < count; candidate++) {
      const sum = sums[offsets[candidate]];
      weights[candidate] *= power(repels ? strongest / sum : sum / strongest, exponent);
    }
  }

  /** A borrowed start keeps its place in the order. It keeps its time too if that fits and a cost could want it. */
  private approach(variable: number): void {
    const { donor, candidates } = this;
    if (donor === undefined || this.itinerary.isBorrowed[variable] === 0) this.open(variable);
    else if (this.construction.ordering.isStart[variable] === 0) this.take(variable, donor[variable]);
    else if (candidates.isEager(variable) && !this.isHinted) this.open(variable);
    else {
      candidates.openWith(variable, donor[variable]);
      this.stage = BORROWING;
    }
  }

  private open(variable: number): void {
    this.candidates.open(variable, this.donor === undefined ? NaN : this.donor[variable]);
    this.stage = SCORING;
  }

  private choose(variable: number): number {
    const { count } = this.candidates;
    if (count === 1) return 0;
    const safest = this.weigh(variable);
    return draw(this.weights, count, this.random, safest);
  }

  private take(variable: number, value: number): void {
    this.construction.assign(variable, value);
    this.tour.add(variable, this.trails[0].slots.of(variable, value));
    this.stage = BETWEEN;
    this.place++;
  }
}
