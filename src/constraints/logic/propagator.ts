// The connectives as clauses.
import { opposite, type PropagationForm } from '../../engines/propagation/form.js';

export const notPropagation: PropagationForm = {
  slope: () => -1,
  encode: (encoder, node) => encoder.inputViews(node)[0] ^ 1,
};

export const anyPropagation: PropagationForm = {
  slope: () => 1,
  encode: (encoder, node, need) => encoder.gates.defineAll(encoder.resultOf(node), need, [encoder.inputViews(node)]),
};

export const allPropagation: PropagationForm = {
  slope: () => 1,
  encode(encoder, node, need) {
    const someFails = encoder.inputViews(node).map((view) => view ^ 1);
    return encoder.gates.defineAll(encoder.resultOf(node) ^ 1, opposite(need), [someFails]) ^ 1;
  },
};
