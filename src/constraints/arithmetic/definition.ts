// Arithmetic that is not linear, on two inputs.
import type { Kind } from '../../engines/kind.js';
import { truncatedQuotient } from '../../expressions/arithmetic.js';

export const timesKind: Kind = { name: 'times', value: (inputs) => inputs[0] * inputs[1] + 0 };

/** No assignment makes the divisor 0, but its bounds may include 0, and the value is then 0. */
export const divKind: Kind = {
  name: 'div',
  value: (inputs) => (inputs[1] === 0 ? 0 : truncatedQuotient(inputs[0], inputs[1])),
};

/** As for `div`, a divisor of 0 gives 0. */
export const modKind: Kind = { name: 'mod', value: (inputs) => (inputs[1] === 0 ? 0 : (inputs[0] % inputs[1]) + 0) };
