// No two inputs are equal. `ne` between small variables compiles to it too.
import { byDistance, type Kind } from '../../engines/kind.js';
import { comparableNodes, type EnumVar } from '../../expressions/enums.js';
import { Condition, type IntLike } from '../../expressions/integers.js';
import { createNode, type Operator } from '../../expressions/node.js';
import type { ProblemBuilder } from '../../problem/builder.js';
import { distinctValues } from '../count-distinct/definition.js';

const ALL_DIFFERENT: Operator = {
  name: 'allDifferent',
  meaning: (inputs) => +(new Set(inputs).size === inputs.length),
};

/** Whether no two items are equal. They are all integers or all enums; with a repeated variable it is false. */
export function allDifferent(list: Iterable<IntLike> | Iterable<EnumVar<unknown>>): Condition {
  return new Condition(createNode(ALL_DIFFERENT, comparableNodes(list, 'allDifferent()')));
}

export function addAllDifferent(builder: ProblemBuilder, inputs: readonly number[]): number {
  const sorted = Int32Array.from(inputs).sort();
  if (sorted.some((input, index) => input === sorted[index + 1])) return builder.constant(0);
  return inputs.length < 2 ? builder.constant(1) : builder.add('allDifferent', [...sorted]);
}

/** It has two or more distinct inputs. */
export const allDifferentKind: Kind = {
  name: 'allDifferent',
  lower: addAllDifferent,
  ...byDistance((inputs) => inputs.length - distinctValues(inputs)),
};
