// How many different values the inputs have.
import type { Kind } from '../../engines/kind.js';
import { hull } from '../../expressions/arithmetic.js';
import type { Range } from '../../expressions/domain.js';
import { comparableNodes, type EnumVar } from '../../expressions/enums.js';
import { IntExpression, type IntLike } from '../../expressions/integers.js';
import { createNode, type Operator } from '../../expressions/node.js';
import type { ProblemBuilder } from '../../problem/builder.js';

function range(inputs: readonly Range[]): Range {
  const { lower, upper } = hull(inputs);
  return inputs.length === 0 ? { lower: 0, upper: 0 } : { lower: 1, upper: Math.min(inputs.length, upper - lower + 1) };
}

const COUNT_DISTINCT: Operator = { name: 'countDistinct', meaning: (inputs) => new Set(inputs).size, range };

/** How many different values the items have. They are all integers or all enums. */
export function countDistinct(list: Iterable<IntLike> | Iterable<EnumVar<unknown>>): IntExpression {
  return new IntExpression(createNode(COUNT_DISTINCT, comparableNodes(list, 'countDistinct()')));
}

export function distinctValues(values: Float64Array): number {
  if (values.length === 2) return values[0] === values[1] ? 1 : 2;
  return values
    .slice()
    .sort()
    .reduce((count, value, index, sorted) => count + +(value !== sorted[index + 1]), 0);
}

export function addCountDistinct(builder: ProblemBuilder, stated: readonly number[]): number {
  const inputs = [...new Set(stated)];
  if (inputs.length < 2) return builder.constant(inputs.length);
  return builder.add('countDistinct', inputs, undefined, range(inputs.map((input) => builder.rangeOf(input))));
}

/** It has two or more distinct inputs. */
export const countDistinctKind: Kind = {
  name: 'countDistinct',
  lower: addCountDistinct,
  value: distinctValues,
};
