// Finds plans for a row that are cheaper, at the links' present prices, than any that it has.
import type { Steps } from '../../../expressions/steps.js';
import type { Scale } from '../annealing/scale.js';
import { Beam, WIDEST_BEAM } from './beam.js';
import type { Blend, Plan } from './blend.js';
import type { Ledger } from './ledger.js';
import type { Rambler } from './rambler.js';
import { Course, Relaxation } from './relaxation.js';
import type { Restated } from './restate.js';

/** Updates of the totals' charges for each pricing: more while the row has no valid plan. */
const FIRST_ADJUSTMENTS = 10;
const ADJUSTMENTS = 3;
const WIDTH = 6;
/** A beam that finds nothing, though the bound leaves room for so many large changes, is now and then widened. */
const DOUBTFUL_GAP = 0.03;
const DOUBTS_PER_WIDE = 8;
const WIDE = 48;
const MOST_NEW_PLANS = 2;
/** In least changes: a plan must gain this much, and a charge moves by this much. */
const LEAST_GAIN = 0.1;
const LEAST_STRIDE = 0.05;
/** In large changes: about how much the prices of two choices differ. */
const SPREAD = 0.1;
/** In large changes: the first temperature of a walk through a row, and what a plan pays if a function refuses it. */
const RAMBLING_HEAT = 0.04;
const REFUSAL_FINE = 100;
/** After so many refusals in a row, only one pricing in so many tries a beam first. */
const BEAMS_IN_VAIN = { first: 3, every: 16 };

export class Pricer {
  /** By choice: what the search adds to its cost. */
  private readonly extras: Float64Array;
  /** Numbers read since the caller last reset it. */
  work = 0;
  rambled = 0;
  private readonly ledger: Ledger;
  private readonly courses: (Course | undefined)[] = [];
  private readonly relaxation: Relaxation;
  private readonly beam: Beam;

  constructor(
    private readonly restated: Restated,
    private readonly blend: Blend,
    private readonly scale: Scale,
  ) {
    const ledger = (this.ledger = restated.ledger);
    this.extras = new Float64Array(ledger.costs.length);
    this.relaxation = new Relaxation(ledger, LEAST_STRIDE * scale.least);
    this.beam = new Beam(ledger, this.relaxation, SPREAD * scale.large);
  }

  /** Call it before a row's first pricing. Returns false if the row is too large. */
  *prepare(row: number): Steps<boolean> {
    const { ledger } = this;
    const layers = yield* this.restated.paths.build(row);
    if (layers !== undefined)
      this.courses[row] = new Course(ledger.rows.first[row], layers, ledger.totals[row], SPREAD * this.scale.large);
    return layers !== undefined;
  }

  /** Makes each of the row's choices cheaper, by `pull` times its weight in the blend. */
  favour(row: number, pull: number): void {
    const { extras } = this;
    const { firstChoice, rows } = this.ledger;
    const plans = this.blend.plans[row];
    extras.fill(0, firstChoice[rows.first[row]], firstChoice[rows.first[row + 1]]);
    for (const { choices, weight } of plans)
      for (let offset = 0; offset < choices.length; offset++) extras[choices[offset]] -= pull * weight;
    for (const plan of plans) this.addExtras(plan);
    this.work += 2 * plans.length * plans[0].choices.length;
  }

  /** If users' functions bear on the row, it gets the board's assignment as a plan. */
  takePresent(row: number): void {
    const rambler = this.ramblerFor(row);
    if (rambler !== undefined) this.blend.plans[row].push(this.createPlan(row, rambler.present(row)));
  }

  /** Adds the plans to the blend, without weight. Returns by how much the cheapest is cheaper, or 0. */
  *price(row: number): Steps<number> {
    const { relaxation, blend, scale } = this;
    const course = this.courses[row] as Course;
    const known = blend.leastPrice(row);
    const target = known - LEAST_GAIN * scale.least;
    relaxation.open(course, blend.prices, this.extras);
    const { first, every } = BEAMS_IN_VAIN;
    const isBeamTried = course.refusals < first || ++course.refusals % every === 0;
    const gain = isBeamTried ? yield* this.priceByBeam(row, course, known, target) : 0;
    const rambler = this.ramblerFor(row);
    if (gain > 0 || course.refusals === 0 || rambler === undefined) return gain;
    const plan = this.createPlan(row, yield* rambler.ramble(row, blend, relaxation.costs, RAMBLING_HEAT * scale.large));
    this.rambled += rambler.work;
    rambler.work = 0;
    const price = blend.priceOf(plan);
    if (price >= target) return 0;
    blend.plans[row].push(plan);
    return known - price;
  }

  private ramblerFor(row: number): Rambler | undefined {
    const { rambler } = this.restated;
    return rambler?.functions.bearsOn(row) ? rambler : undefined;
  }

  private *priceByBeam(row: number, course: Course, known: number, target: number): Steps<number> {
    const { relaxation } = this;
    const plans = this.blend.plans[row];
    let least = known;
    for (let width = WIDTH; ; width *= 4) {
      const isLost = !plans.some(({ isValid }) => isValid);
      let ceiling = Infinity;
      for (let left = course.totals.length === 0 ? 1 : isLost ? FIRST_ADJUSTMENTS : ADJUSTMENTS; left > 0; left--) {
        ceiling = target + relaxation.solve(course);
        this.work += 1.5 * course.arcCount + 64;
        if (relaxation.values[0] >= ceiling) return known - least;
        if (left > 1) relaxation.adjust(course);
        if (course.arcCount > 20_000) yield;
      }
      least = Math.min(least, yield* this.harvest(row, course, Math.min(WIDEST_BEAM, width), ceiling, target));
      const isDoubtful = least === known && ceiling - relaxation.values[0] > DOUBTFUL_GAP * this.scale.large;
      if (isDoubtful && ++course.doubts % DOUBTS_PER_WIDE === 0)
        least = Math.min(least, yield* this.harvest(row, course, WIDE, ceiling, target));
      relaxation.adjust(course);
      if (width >= WIDEST_BEAM || course.refusals > 0 || plans.some(({ isValid }) => isValid)) return known - least;
      yield;
    }
  }

  private *harvest(row: number, course: Course, width: number, ceiling: number, target: number): Steps<number> {
    const { beam, blend } = this;
    const count = yield* beam.search(course, width, ceiling);
    this.work += 4 * beam.work + course.arcCount;
    beam.work = 0;
    const costs = Array.from({ length: count }, (_, way) => beam.costOf(course, way));
    let least = Infinity;
    for (let left = MOST_NEW_PLANS; left > 0; left--) {
      const way = costs.indexOf(Math.min(...costs));
      if (!(costs[way] < target)) break;
      costs[way] = Infinity;
      const plan = this.createPlan(row, beam.choicesOf(course, way));
      const price = blend.priceOf(plan);
      if (this.ramblerFor(row) !== undefined) {
        course.refusals = price < target && plan.isValid ? 0 : course.refusals + 1;
        yield;
        if (course.refusals > 0) continue;
      }
      least = Math.min(least, price);
      blend.plans[row].push(plan);
    }
    return least;
  }

  private createPlan(row: number, choices: Int32Array): Plan {
    const own = this.ramblerFor(row)?.ownCostOf(row, choices) ?? 0;
    const holds = own < Infinity;
    const plan = this.blend.createPlan(row, choices, holds ? own : REFUSAL_FINE * this.scale.large, holds);
    this.addExtras(plan);
    return plan;
  }

  private addExtras(plan: Plan): void {
    let extra = 0;
    for (let offset = 0; offset < plan.choices.length; offset++) extra += this.extras[plan.choices[offset]];
    plan.extra = extra;
  }
}
