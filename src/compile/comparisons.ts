// Compiles comparisons, and distances such as `excess`, to a range on the difference of two nodes.
import { addAllDifferent } from '../constraints/all-different/definition.js';
import type { Steps } from '../expressions/steps.js';
import type { ProblemBuilder } from '../problem/builder.js';
import { LinearSum } from '../problem/linear-sum.js';
import { addNot, addWithin } from './connectives.js';

/** A node and the range that it is held against. */
interface Ranged {
  readonly node: number;
  readonly least: number;
  readonly most: number;
}

/**
 * Restates `least <= left - right <= most` on a node without a constant and with a positive first term, which other
 * comparisons can share. Gives nothing if the difference is too large to be exact.
 */
function* onDifference(
  builder: ProblemBuilder,
  left: number,
  right: number,
  least: number,
  most: number,
): Steps<Ranged | undefined> {
  const difference = new LinearSum(builder).add(left, 1).add(right, -1);
  if (!difference.isExact) {
    const fixed = builder.fixedValue(right);
    return fixed === undefined ? undefined : { node: left, least: least + fixed, most: most + fixed };
  }
  const [first] = difference.terms();
  const isNegated = first !== undefined && first.slope < 0;
  if (isNegated) difference.negate();
  const { constant } = difference;
  difference.constant = 0;
  const node = yield* difference.build();
  return isNegated
    ? { node, least: -most - constant, most: -least - constant }
    : { node, least: least - constant, most: most - constant };
}

/** The condition `least <= left - right <= most`. */
export function* addComparison(
  builder: ProblemBuilder,
  left: number,
  right: number,
  least: number,
  most: number,
): Steps<number | undefined> {
  const ranged = yield* onDifference(builder, left, right, least, most);
  return ranged && addWithin(builder, ranged.node, ranged.least, ranged.most);
}

/** Between small variables this is `allDifferent`, which the engines reason about value by value. */
export function* addEquality(
  builder: ProblemBuilder,
  left: number,
  right: number,
  isEqual: boolean,
): Steps<number | undefined> {
  const isOpenView = (node: number): boolean =>
    builder.fixedValue(node) === undefined && builder.viewOf(node) !== undefined;
  if (isOpenView(left) && isOpenView(right)) {
    const different = addAllDifferent(builder, [left, right]);
    return isEqual ? addNot(builder, different) : different;
  }
  const equal = yield* addComparison(builder, left, right, 0, 0);
  return isEqual || equal === undefined ? equal : addNot(builder, equal);
}

/** How far `left - right` lies outside `least .. most`. */
export function* addDistance(
  builder: ProblemBuilder,
  left: number,
  right: number,
  least: number,
  most: number,
): Steps<number | undefined> {
  const ranged = yield* onDifference(builder, left, right, least, most);
  if (ranged === undefined) return undefined;
  const distance = (value: number): number => Math.max(0, ranged.least - value, value - ranged.most);
  const view = builder.viewOf(ranged.node);
  if (view !== undefined) return builder.mapView(view, distance);
  const { lower, upper } = builder.rangeOf(ranged.node);
  const range = {
    lower: Math.max(0, ranged.least - upper, lower - ranged.most),
    upper: Math.max(distance(lower), distance(upper)),
  };
  if (range.lower === range.upper) return builder.constant(range.lower);
  return builder.add('outside', [ranged.node], [ranged.least, ranged.most], range);
}
