// One item of a list, chosen by an index. `ifThenElse` compiles to it too.
import type { Kind } from '../../engines/kind.js';
import { hull } from '../../expressions/arithmetic.js';
import type { ProblemBuilder } from '../../problem/builder.js';

export function addElement(builder: ProblemBuilder, [stated, ...list]: readonly number[]): number {
  const index = builder.tighten(stated, { lower: 0, upper: list.length - 1 });
  const { lower, upper } = builder.rangeOf(index);
  if (lower === upper) return list[lower];
  return builder.add(
    'element',
    [index, ...list],
    undefined,
    hull(list.slice(lower, upper + 1).map((item) => builder.rangeOf(item))),
  );
}

/** Inputs: the index, whose bounds lie within the list, and then the list. */
export const elementKind: Kind = { name: 'element', lower: addElement, value: (inputs) => inputs[1 + inputs[0]] };
