// How the stated operators that have no kind of their own are written with those that do.
import { addElement } from '../constraints/element/definition.js';
import { rangeOfValues } from '../expressions/arithmetic.js';
import type { Node } from '../expressions/node.js';
import type { Steps } from '../expressions/steps.js';
import type { ProblemBuilder } from '../problem/builder.js';
import { LinearSum } from '../problem/linear-sum.js';
import { addComparison, addDistance, addEquality } from './comparisons.js';
import { addConnective, addNot, addWithin } from './connectives.js';

/** Gives nothing where the numbers are too large for the linear form. */
export type Rewrite = (
  builder: ProblemBuilder,
  inputs: number[],
  stated: Node<never>,
) => number | Steps<number | undefined>;

const comparison =
  (least: number, most: number): Rewrite =>
  (builder, [left, right]) =>
    addComparison(builder, left, right, least, most);
const distance =
  (least: number, most: number): Rewrite =>
  (builder, [left, right]) =>
    addDistance(builder, left, right, least, most);

function* between(builder: ProblemBuilder, [value, least, most]: number[]): Steps<number | undefined> {
  const [from, to] = [builder.fixedValue(least), builder.fixedValue(most)];
  if (from !== undefined && to !== undefined) {
    return (yield* addComparison(builder, value, builder.constant(0), from, to)) ?? addWithin(builder, value, from, to);
  }
  const above = yield* addComparison(builder, value, least, 0, Infinity);
  const below = yield* addComparison(builder, value, most, -Infinity, 0);
  return above === undefined || below === undefined ? undefined : addConnective(builder, 'all', [above, below]);
}

function* before(builder: ProblemBuilder, inputs: number[]): Steps<number | undefined> {
  const [start, duration, present, laterStart, , laterPresent, gap] = inputs;
  const ready = new LinearSum(builder).add(start, 1).add(duration, 1).add(gap, 1);
  const inOrder = ready.isExact
    ? yield* addComparison(builder, yield* ready.build(), laterStart, -Infinity, 0)
    : undefined;
  return inOrder === undefined
    ? undefined
    : addConnective(builder, 'any', [addNot(builder, present), addNot(builder, laterPresent), inOrder]);
}

/** A product with a fixed factor is linear. */
function* times(builder: ProblemBuilder, [left, right]: number[], stated: Node): Steps<number | undefined> {
  const factor = builder.fixedValue(left) ?? builder.fixedValue(right);
  if (factor === undefined) {
    const range = stated.operator.range?.([builder.rangeOf(left), builder.rangeOf(right)], undefined);
    if (
      range?.lower === 0 &&
      range.upper === 1 &&
      builder.rangeOf(left).lower === 0 &&
      builder.rangeOf(right).lower === 0
    ) {
      return addConnective(builder, 'all', [left, right]);
    }
    return builder.add('times', [Math.min(left, right), Math.max(left, right)], undefined, range);
  }
  const scaled = new LinearSum(builder).add(builder.fixedValue(left) === undefined ? left : right, factor);
  return scaled.isExact ? yield* scaled.build() : undefined;
}

export const REWRITES: ReadonlyMap<string, Rewrite> = new Map<string, Rewrite>([
  ['eq', (builder, [left, right]) => addEquality(builder, left, right, true)],
  ['ne', (builder, [left, right]) => addEquality(builder, left, right, false)],
  ['lt', comparison(-Infinity, -1)],
  ['le', comparison(-Infinity, 0)],
  ['gt', comparison(1, Infinity)],
  ['ge', comparison(0, Infinity)],
  ['between', between],
  ['excess', distance(-Infinity, 0)],
  ['shortfall', distance(0, Infinity)],
  ['abs', (builder, [value]) => addDistance(builder, value, builder.constant(0), 0, 0)],
  ['times', times],
  ['not', (builder, [condition]) => addNot(builder, condition)],
  [
    'implies',
    (builder, [premise, conclusion]) => addConnective(builder, 'any', [addNot(builder, premise), conclusion]),
  ],
  ['ifThenElse', (builder, [condition, then, otherwise]) => addElement(builder, [condition, otherwise, then])],
  [
    'map',
    (builder, inputs, { data }: Node<readonly number[]>) => builder.add('tabulated', inputs, data, rangeOfValues(data)),
  ],
  ['before', before],
]);
