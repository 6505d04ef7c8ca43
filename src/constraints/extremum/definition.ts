// The least and the greatest of two or more distinct inputs.
import type { Kind } from '../../engines/kind.js';
import { MAX, MIN } from '../../expressions/arithmetic.js';
import type { Operator } from '../../expressions/node.js';

function extremumKind(operator: Operator, sign: 1 | -1): Kind {
  return {
    name: operator.name,
    lower(builder, stated) {
      const inputs = [...new Set(stated)];
      if (inputs.length === 1) return inputs[0];
      return builder.add(
        operator.name,
        inputs,
        undefined,
        operator.range?.(
          inputs.map((input) => builder.rangeOf(input)),
          undefined,
        ),
      );
    },
    value(inputs) {
      let best = inputs[0];
      for (let index = 1; index < inputs.length; index++) if (sign * inputs[index] > sign * best) best = inputs[index];
      return best;
    },
  };
}

export const minKind = extremumKind(MIN, -1);
export const maxKind = extremumKind(MAX, 1);
