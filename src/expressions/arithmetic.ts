// The operators that give integers: their plain meanings and their bounds.
import type { Range } from './domain.js';
import { isUnsafe, type Operator } from './node.js';
import { infix, method, Precedence } from './print.js';

export function magnitude({ lower, upper }: Range): number {
  return Math.max(-lower, upper);
}

export function hull(ranges: readonly Range[]): Range {
  let lower = Infinity;
  let upper = -Infinity;
  for (const range of ranges) {
    lower = Math.min(lower, range.lower);
    upper = Math.max(upper, range.upper);
  }
  return { lower, upper };
}

export function rangeOfValues(values: ArrayLike<number>): Range {
  let lower = Infinity;
  let upper = -Infinity;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < lower) lower = values[index];
    if (values[index] > upper) upper = values[index];
  }
  return { lower, upper };
}

/** An unsafe partial sum spoils the total, so it is reported in the total's place. */
function sumRange(terms: readonly Range[]): Range {
  let lower = 0;
  let upper = 0;
  for (const term of terms) {
    lower = isUnsafe(lower) ? Math.min(lower, lower + term.lower) : lower + term.lower;
    upper = isUnsafe(upper) ? Math.max(upper, upper + term.upper) : upper + term.upper;
  }
  return { lower, upper };
}

const negated = ({ lower, upper }: Range): Range => ({ lower: -upper, upper: -lower });
const difference = ([left, right]: readonly Range[]): Range => sumRange([left, negated(right)]);
const positivePart = ({ lower, upper }: Range): Range => ({ lower: Math.max(0, lower), upper: Math.max(0, upper) });

function corners(left: Range, right: Range, combine: (left: number, right: number) => number): Range {
  // Zero times an unknown bound is zero.
  const ends = [left.lower, left.upper].flatMap((end) => [
    combine(end, right.lower) || 0,
    combine(end, right.upper) || 0,
  ]);
  return rangeOfValues(ends);
}

/** Rounding `dividend / divisor` first could carry a large quotient over an integer. */
export function truncatedQuotient(dividend: number, divisor: number): number {
  return Number.isFinite(dividend) ? (dividend - (dividend % divisor)) / divisor + 0 : dividend * Math.sign(divisor);
}

export const PLUS: Operator = {
  name: 'plus',
  meaning: ([a, b]) => a + b,
  range: sumRange,
  ...infix('+', Precedence.Sum),
};

export const MINUS: Operator = {
  name: 'minus',
  meaning: ([a, b]) => a - b,
  range: difference,
  ...infix('-', Precedence.Sum),
};

export const SUM: Operator = {
  name: 'sum',
  meaning: (terms) => terms.reduce((total, term) => total + term, 0),
  range: sumRange,
};

export const NEG: Operator = {
  name: 'neg',
  meaning: ([value]) => 0 - value,
  range: ([value]) => negated(value),
  precedence: Precedence.Prefix,
  print: ({ inputs }, { show }) => `-${show(inputs[0], Infinity)}`,
};

export const TIMES: Operator = {
  name: 'times',
  meaning: ([a, b]) => a * b + 0,
  range: ([left, right]) => corners(left, right, (a, b) => a * b),
  ...infix('*', Precedence.Product),
};

export const DIV: Operator = {
  name: 'div',
  meaning: ([dividend, divisor]) => truncatedQuotient(dividend, divisor),
  range([dividend, divisor]) {
    if (divisor.lower > 0 || divisor.upper < 0) return corners(dividend, divisor, truncatedQuotient);
    return hull([dividend, negated(dividend)]);
  },
  ...infix('/', Precedence.Product),
};

export const MOD: Operator = {
  name: 'mod',
  meaning: ([dividend, divisor]) => (dividend % divisor) + 0,
  range([dividend, divisor]) {
    const largest = Math.max(0, magnitude(divisor) - 1);
    return {
      lower: Math.max(-largest, Math.min(0, dividend.lower)),
      upper: Math.min(largest, Math.max(0, dividend.upper)),
    };
  },
  ...infix('%', Precedence.Product),
};

export const ABS: Operator = {
  name: 'abs',
  meaning: ([value]) => Math.abs(value),
  range: ([value]) => ({ lower: Math.max(0, value.lower, -value.upper), upper: magnitude(value) }),
};

export const EXCESS: Operator = {
  name: 'excess',
  meaning: ([value, limit]) => Math.max(0, value - limit),
  range: (inputs) => positivePart(difference(inputs)),
  ...method('excess'),
};

export const SHORTFALL: Operator = {
  name: 'shortfall',
  meaning: ([value, target]) => Math.max(0, target - value),
  range: ([value, target]) => positivePart(difference([target, value])),
  ...method('shortfall'),
};

function extremum(name: string, pick: (a: number, b: number) => number): Operator {
  const pickAll = (values: readonly number[]): number => values.reduce((best, value) => pick(best, value));
  return {
    name,
    meaning: pickAll,
    range: (inputs) => ({
      lower: pickAll(inputs.map((input) => input.lower)),
      upper: pickAll(inputs.map((input) => input.upper)),
    }),
  };
}

export const MIN = extremum('min', Math.min);
export const MAX = extremum('max', Math.max);

/** Its inputs are the index, then the list. */
export const ELEMENT: Operator = {
  name: 'element',
  meaning: (inputs) => inputs[1 + inputs[0]],
  range: (inputs) => hull(inputs.slice(1 + Math.max(0, inputs[0].lower), 2 + inputs[0].upper)),
  print: ({ inputs }, { show, list }) => `element([${list(inputs.slice(1), show)}], ${show(inputs[0])})`,
};

export const IF_THEN_ELSE: Operator = {
  name: 'ifThenElse',
  meaning: ([condition, then, otherwise]) => (condition === 1 ? then : otherwise),
  range: (inputs) => hull(inputs.slice(1)),
};

/** An enum's index through a list of integers. */
export const MAP: Operator<readonly number[]> = {
  name: 'map',
  meaning: ([index], { data }) => data[index],
  range: (_, data) => rangeOfValues(data),
  print: ({ inputs }, { show }) => `${show(inputs[0])}.map(…)`,
};

export interface Counted {
  /** For each input, the number that stands for the value; -1 for an enum that lacks it. */
  readonly targets: readonly number[];
  readonly shown: string;
}

export const COUNT: Operator<Counted> = {
  name: 'count',
  meaning(inputs, { data }) {
    let matches = 0;
    for (let index = 0; index < inputs.length; index++) if (inputs[index] === data.targets[index]) matches++;
    return matches;
  },
  range: (inputs) => ({ lower: 0, upper: inputs.length }),
  print: ({ inputs, data }, { show, list }) => `count([${list(inputs, show)}], ${data.shown})`,
};
