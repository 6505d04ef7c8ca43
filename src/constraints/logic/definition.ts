// The connectives. Their inputs are distinct conditions.
import type { Kind } from '../../engines/kind.js';

export const notKind: Kind = { name: 'not', value: (inputs) => 1 - inputs[0] };

export const anyKind: Kind = { name: 'any', value: (inputs) => +inputs.includes(1) };

export const allKind: Kind = { name: 'all', value: (inputs) => +!inputs.includes(0) };
