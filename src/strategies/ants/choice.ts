// How an ant weighs a variable's candidates by what they would add, and draws one.
import type { Candidates } from '../../engines/construction/candidates.js';
import { MOST_LISTED } from '../../engines/construction/pairs.js';
import type { Random } from '../../engines/random.js';
import type { Problem } from '../../problem/problem.js';

/** `**` is slow, and the usual exponents are small integers. */
export function power(base: number, exponent: number): number {
  if (exponent !== (exponent & 63)) return base ** exponent;
  let result = 1;
  for (let bits = exponent & 63, square = base; bits > 0; bits >>= 1, square *= square) if (bits & 1) result *= square;
  return result;
}

/** An index, in proportion to the weights. If they have all vanished, it is `fallback`. */
export function draw(weights: Float64Array, count: number, random: Random, fallback = 0): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += weights[index];
  let left = random.next() * total;
  for (let index = 0; index < count; index++) if ((left -= weights[index]) < 0) return index;
  return fallback;
}

/** Measures costs in each level's smallest weight, so that scaling every priority changes nothing. */
export class CostScale {
  private readonly units: Float64Array;

  constructor({ costs }: Problem) {
    this.units = new Float64Array(costs.offsets.length).fill(Infinity);
    costs.weights.forEach((weight, term) => {
      this.units[costs.levels[term]] = Math.min(this.units[costs.levels[term]], Math.abs(weight));
    });
  }

  /** By how many units a score is worse than the best, at the first level where they differ. */
  excess(score: Float64Array, best: Float64Array): number {
    const level = this.units.findIndex((_, index) => score[1 + index] !== best[1 + index]);
    return level < 0 ? 0 : Math.max(0, score[1 + level] - best[1 + level]) / this.units[level];
  }

  /**
   * Sets each weight to 1 / (1 + cost above the cheapest)^exponent, multiplied over the levels. A candidate that loses
   * at one level, or on violation, counts as the worst at all lower ones, so that it never outweighs one that wins.
   * Returns a candidate that adds the least violation.
   */
  weigh({ added, count }: Candidates, exponent: number, weights: Float64Array): number {
    let safest = 0;
    for (let candidate = 0; candidate < count; candidate++) {
      weights[candidate] = 1;
      if (added[candidate] < added[safest]) safest = candidate;
    }
    for (let level = this.units.length - 1; level >= 0; level--) {
      const from = (1 + level) * MOST_LISTED;
      let least = Infinity;
      let lightest = 1;
      for (let candidate = 0; candidate < count; candidate++) {
        if (added[candidate] > added[safest]) continue;
        least = Math.min(least, added[from + candidate]);
        lightest = Math.min(lightest, weights[candidate]);
      }
      let floor = 1;
      for (let candidate = 0; candidate < count; candidate++) {
        if (added[candidate] > added[safest]) continue;
        const excess = (added[from + candidate] - least) / this.units[level];
        if (excess > 0) weights[candidate] = lightest / power(1 + excess, exponent);
        floor = Math.min(floor, weights[candidate]);
      }
      for (let candidate = 0; candidate < count; candidate++)
        if (added[candidate] > added[safest]) weights[candidate] = floor;
    }
    return safest;
  }
}
