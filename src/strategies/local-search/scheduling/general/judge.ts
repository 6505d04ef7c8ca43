// Scores decoded schedules against the current one, and decides which to accept.
import type { Evaluator } from '../../../../engines/incremental/evaluator.js';
import type { Arrangement } from './arrangement.js';

/** A typical rise forgets the past at this rate. */
const FORGETTING = 1 / 1024;
const LEAST_PRESSURE = 0.25;
const MOST_PRESSURE = 1e4;
const PRESSURE_RATE = 1.03;
const MOST_WEIGHT = 1e6;

/** The geometric mean of the recent rises of one quantity, which gives temperatures their unit. */
class Scale {
  private logarithm = 0;
  private samples = 0;

  /** The change in units of a typical rise. */
  measure(change: number): number {
    if (change > 0) this.logarithm += (Math.log(change) - this.logarithm) * Math.max(FORGETTING, 1 / ++this.samples);
    return change === 0 ? 0 : change / Math.exp(this.logarithm);
  }
}

export class Judge {
  /** Of the schedule on trial: its costs by level, and how many activities and side rules are at fault. */
  readonly costs: Float64Array;
  faults = 0;
  private readonly weights: Float64Array;
  private readonly scales: Scale[];
  private readonly violationScale = new Scale();
  private violationRise = 0;
  /** What a typical rise in violation counts for, in typical rises of cost. */
  private pressure = 4;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly scored: Int32Array,
    activityCount: number,
  ) {
    this.costs = new Float64Array(evaluator.costs.length);
    this.weights = new Float64Array(activityCount).fill(1);
    this.scales = Array.from(evaluator.costs, () => new Scale());
  }

  /** Puts the assignment of `trial` on trial in the evaluator. */
  score(values: Float64Array, trial: Arrangement, current: Arrangement): void {
    const { evaluator, scored, weights } = this;
    for (let index = 0; index < scored.length; index++) evaluator.set(scored[index], values[scored[index]]);
    let rise = evaluator.settleHard();
    let faults = evaluator.preview(this.costs);
    for (let activity = 0; activity < weights.length; activity++) {
      rise += weights[activity] * (trial.excesses[activity] - current.excesses[activity]);
      if (trial.excesses[activity] > 0) faults++;
    }
    this.violationRise = Math.abs(rise) < 1e-9 ? 0 : rise;
    this.faults = faults;
  }

  /** Whether the schedule on trial breaks less, or as much at a lower cost. */
  isBetter(): boolean {
    const level = this.changedLevel();
    return this.violationRise === 0
      ? level >= 0 && this.costs[level] < this.evaluator.costs[level]
      : this.violationRise < 0;
  }

  /** How much worse the schedule on trial is, in typical rises. Only the highest level that changes counts. */
  rise(heedsCosts: boolean): number {
    const level = heedsCosts ? this.changedLevel() : -1;
    const cost = level < 0 ? 0 : this.scales[level].measure(this.costs[level] - this.evaluator.costs[level]);
    return cost + (heedsCosts ? this.pressure : 1) * this.violationScale.measure(this.violationRise);
  }

  /** Between moves: makes whatever the current schedule breaks weigh more, and eases off if it breaks nothing. */
  adapt(current: Arrangement): void {
    const { evaluator, weights } = this;
    const { broken } = evaluator;
    let isBroken = broken.size > 0;
    for (let index = 0; index < broken.size; index++) {
      const cell = broken.items[index];
      evaluator.setWeight(cell, Math.min(MOST_WEIGHT, PRESSURE_RATE * evaluator.weightOf(cell)));
    }
    for (let activity = 0; activity < weights.length; activity++) {
      const isLate = current.excesses[activity] > 0;
      weights[activity] = isLate
        ? Math.min(MOST_WEIGHT, PRESSURE_RATE * weights[activity])
        : 1 + 0.995 * (weights[activity] - 1);
      isBroken ||= isLate;
    }
    const pressure = isBroken ? this.pressure * PRESSURE_RATE : this.pressure / PRESSURE_RATE;
    this.pressure = Math.max(LEAST_PRESSURE, Math.min(MOST_PRESSURE, pressure));
  }

  private changedLevel(): number {
    for (let level = 0; level < this.costs.length; level++)
      if (this.costs[level] !== this.evaluator.costs[level]) return level;
    return -1;
  }
}
