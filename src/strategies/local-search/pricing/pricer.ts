// Finds plans for a row that are cheaper, at the links' present prices, than any that it has.
import type { Steps } from '../../../expressions/steps.js';
import type { Scale } from '../annealing/scale.js';
import { Beam, WIDEST_BEAM } from './beam.js';
import type { Blend, Plan } from './blend.js';
import type { Ledger } from './ledger.js';
import type { PathBuilder } from './paths.js';
import { Course, Relaxation } from './relaxation.js';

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

export class Pricer {
  /** By choice: what the search adds to its cost. */
  private readonly extras: Float64Array;
  /** Numbers read since the caller last reset it. */
  work = 0;
  private readonly courses: (Course | undefined)[] = [];
  private readonly relaxation: Relaxation;
  private readonly beam: Beam;

  constructor(
    private readonly ledger: Ledger,
    private readonly paths: PathBuilder,
    private readonly blend: Blend,
    private readonly scale: Scale,
  ) {
    this.extras = new Float64Array(ledger.costs.length);
    this.relaxation = new Relaxation(ledger, LEAST_STRIDE * scale.least);
    this.beam = new Beam(ledger, this.relaxation, SPREAD * scale.large);
  }

  /** Call it before a row's first pricing. Returns false if the row is too large. */
  *prepare(row: number): Steps<boolean> {
    const { ledger } = this;
    const layers = yield* this.paths.build(row);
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

  /** Adds the plans to the blend, without weight. Returns by how much the cheapest is cheaper, or 0. */
  *price(row: number): Steps<number> {
    const { relaxation, blend } = this;
    const course = this.courses[row] as Course;
    const plans = blend.plans[row];
    const known = blend.leastPrice(row);
    const target = known - LEAST_GAIN * this.scale.least;
    relaxation.open(course, blend.prices, this.extras);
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
      if (width >= WIDEST_BEAM || plans.some(({ isValid }) => isValid)) return known - least;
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
      const plan = blend.createPlan(row, beam.choicesOf(course, way));
      this.addExtras(plan);
      least = Math.min(least, blend.priceOf(plan));
      blend.plans[row].push(plan);
    }
    return least;
  }

  private addExtras(plan: Plan): void {
    let extra = 0;
    for (let offset = 0; offset < plan.choices.length; offset++) extra += this.extras[plan.choices[offset]];
    plan.extra = extra;
  }
}
