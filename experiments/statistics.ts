// 95% intervals.
import type { Estimate } from './experiment.js';

const Z = 1.959964;

/** Wilson's score interval for a share, from 0 to 1. It stays honest at 0 and at all. */
export function wilson(successes: number, trials: number): Estimate {
  const centre = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const reach = (Z * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4)) / (trials + Z ** 2);
  return { y: successes / trials, low: Math.max(0, centre - reach), high: Math.min(1, centre + reach) };
}

/** The 97.5th percentile of Student's t: tabulated for few degrees of freedom, and else by its series in 1 / freedom. */
function studentQuantile(freedom: number): number {
  const series = Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2);
  return [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306][freedom - 1] ?? series;
}

/** Student's interval for a mean. With fewer than two values its ends are NaN. */
export function meanInterval(values: readonly number[]): Estimate {
  const { length } = values;
  const y = values.reduce((total, value) => total + value, 0) / length;
  const variance = values.reduce((total, value) => total + (value - y) ** 2, 0) / (length - 1);
  const reach = studentQuantile(length - 1) * Math.sqrt(variance / length);
  return { y, low: y - reach, high: y + reach };
}

/** The same for values that lie from 0 to `most`, as their true mean must too. */
export function boundedMean(values: readonly number[], most = Infinity): Estimate {
  const { y, low, high } = meanInterval(values);
  return { y, low: Math.max(0, low), high: Math.min(most, high) };
}

export function percent({ y, low, high }: Estimate): Estimate {
  return { y: 100 * y, low: 100 * low, high: 100 * high };
}

/** As in `47.5 (40.7 to 54.4)`. */
export function showEstimate({ y, low, high }: Estimate, digits = 1): string {
  if (Number.isNaN(y)) return 'none';
  const show = (value: number) =>
    value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return show(y) + (Number.isNaN(low) ? '' : ` (${show(low)} to ${show(high)})`);
}
