// Restates a problem's rules as costs on sums: each is free within a range, and has a slope on either side of it.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import { Curves, type Hinge } from './curves.js';
import type { Terms } from './terms.js';

/** In `Terms`: the amount is simply a cost. */
export const PLAIN_COST = -1;
/** As a sum's row: it ties several rows together. */
export const LINK = -1;

/** The range and the slopes count in the sum's `unit`, about what one change adds to it. */
export interface Sum {
  readonly row: number;
  readonly unit: number;
  readonly low: number;
  readonly high: number;
  readonly below: number;
  readonly above: number;
  readonly isHard: boolean;
}

export interface Weighting {
  /** By level. */
  readonly factors: readonly number[];
  /** What one unit off a hard rule costs. */
  readonly hard: number;
  /** By constraint: 1 if the rows see to it, by their grammar or their functions. */
  readonly isKept: Uint8Array;
  /** The cost terms that they see to. */
  readonly granted: Set<number>;
}

export function costOf({ low, high, below, above }: Sum, value: number): number {
  return value < low ? below * (low - value) : value > high ? above * (value - high) : 0;
}

/** A slope for each unit of the input, and a flat one for each of the sum's own units. */
interface Side {
  end: number;
  slope: number;
  flat: number;
}

interface Valley {
  readonly input: number;
  readonly isHard: boolean;
  readonly low: Side;
  readonly high: Side;
}

class Valleys {
  readonly all: Valley[] = [];
  private readonly latest = new Map<number, Valley>();

  /** The two sides of one input become one valley, which halves the work of pricing them. */
  add(input: number, { low, high, slope }: Hinge, flat: number, isHard: boolean): void {
    let valley = this.latest.get(input);
    const clashes = ({ low: lowSide, high: highSide }: Valley): boolean =>
      (low > -Infinity && (lowSide.end > -Infinity || low > highSide.end)) ||
      (high < Infinity && (highSide.end < Infinity || high < lowSide.end));
    if (valley === undefined || valley.isHard !== isHard || clashes(valley)) {
      valley = {
        input,
        isHard,
        low: { end: -Infinity, slope: 0, flat: 0 },
        high: { end: Infinity, slope: 0, flat: 0 },
      };
      this.latest.set(input, valley);
      this.all.push(valley);
    }
    if (low > -Infinity) Object.assign(valley.low, { end: low, slope, flat });
    if (high < Infinity) Object.assign(valley.high, { end: high, slope, flat });
  }
}

/** Fills `terms`. Rules of other forms are left out; it gives nothing once there are too many. */
export function* readSums(
  problem: Problem,
  terms: Terms,
  { factors, hard, isKept, granted }: Weighting,
  mostOmitted: number,
): Steps<{ sums: Sum[]; isExact: boolean } | undefined> {
  const valleys = new Valleys();
  const curves = new Curves(problem);
  const pace = new Pace();
  const isRangeOfSum = (node: number): boolean =>
    kindOf(problem, node) === 'within' && kindOf(problem, inputsOf(problem, node)[0]) !== 'call';
  let omitted = 0;
  let areCurvesExact = true;
  const addRange = (node: number, slope: number, flat: number, isHard: boolean): void => {
    const [low, high] = dataOf(problem, node);
    valleys.add(inputsOf(problem, node)[0], { low, high, slope }, flat, isHard);
  };
  const addCurve = (node: number, weight: number): boolean => {
    const curve = curves.read(node, weight);
    if (curve === undefined) return false;
    for (const hinge of curve.hinges) valleys.add(curve.sum, hinge, 0, false);
    areCurvesExact &&= curve.isExact;
    return true;
  };
  for (let constraint = 0; constraint < problem.constraints.length; constraint++) {
    const node = problem.constraints[constraint];
    if (pace.due(isKept[constraint] === 1 ? 0 : 128)) yield;
    if (isKept[constraint] === 1) continue;
    if (isRangeOfSum(node)) addRange(node, 0, hard, true);
    else if (!terms.read(PLAIN_COST, node, -hard) && ++omitted > mostOmitted) return undefined;
  }
  const { nodes, weights, levels } = problem.costs;
  for (let term = 0; term < nodes.length; term++) {
    if (pace.due(256)) yield;
    if (granted.has(term)) continue;
    const weight = weights[term] * factors[levels[term]];
    const isNegated = kindOf(problem, nodes[term]) === 'not';
    const node = isNegated ? inputsOf(problem, nodes[term])[0] : nodes[term];
    const signed = isNegated ? -weight : weight;
    if (kindOf(problem, node) === 'outside' && signed > 0) addRange(node, signed, 0, false);
    else if (terms.read(PLAIN_COST, node, signed)) continue;
    // A broken wish costs the same however far off it is, which a slope only approximates.
    else if (isRangeOfSum(node) && signed < 0) addRange(node, 0, -signed, false);
    else if (!addCurve(node, signed) && ++omitted > mostOmitted) return undefined;
  }
  const sums: Sum[] = [];
  for (const { input, low, high, isHard } of valleys.all) {
    if (pace.due(64 + 16 * inputsOf(problem, input).length)) yield;
    if (!terms.read(sums.length, input, 1)) {
      if (++omitted > mostOmitted) return undefined;
      continue;
    }
    const { unit, constant, firstRow, lastRow } = terms;
    sums.push({
      row: firstRow === lastRow ? firstRow : LINK,
      unit,
      low: (low.end - constant) / unit,
      high: (high.end - constant) / unit,
      below: low.slope * unit + low.flat,
      above: high.slope * unit + high.flat,
      isHard,
    });
  }
  return {
    sums,
    isExact:
      omitted === 0 &&
      areCurvesExact &&
      valleys.all.every(({ isHard, low, high }) => isHard || low.flat + high.flat === 0),
  };
}
