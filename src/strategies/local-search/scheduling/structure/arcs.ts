// Reads precedences, releases, deadlines and maximal gaps, which all bound a difference of starts.
import { NONE, type Inequality, type SumReader, type Term } from './sums.js';

/**
 * Interval `to` starts at least `lag` plus `terms` after `from` starts, if both are present and no waiver is 1.
 * `NONE` stands for time 0, so a release comes from it and a deadline leads to it.
 */
export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly lag: number;
  readonly terms: readonly Term[];
  readonly waivers: readonly number[];
  readonly constraint: number;
  /** False if its constraint may ask for more while an interval is absent. */
  readonly isExact: boolean;
}

/** One arc for each finite end of the inequality, or none if it is of another form. */
export function arcsOf(reader: SumReader, rule: Inequality, constraint: number): Arc[] {
  const { constant, starts, terms, others, isExact } = reader.sum(rule.node);
  const withFactor = (wanted: number): number => [...starts].find(([, factor]) => factor === wanted)?.[0] ?? NONE;
  const [plus, minus] = [withFactor(1), withFactor(-1)];
  if (others.length > 0 || starts.size === 0 || starts.size !== +(plus !== NONE) + +(minus !== NONE)) return [];
  const waivers = rule.waivers.filter((waiver) => !reader.isAbsenceOf(waiver, [plus, minus]));
  const arcs: Arc[] = [];
  if (rule.most < Infinity)
    arcs.push({ from: plus, to: minus, lag: constant - rule.most, terms, waivers, constraint, isExact });
  if (rule.least > -Infinity) {
    const negated = terms.map((term) => ({ ...term, factor: -term.factor }));
    arcs.push({ from: minus, to: plus, lag: rule.least - constant, terms: negated, waivers, constraint, isExact });
  }
  return arcs;
}
