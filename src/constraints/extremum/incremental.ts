// The least or greatest input, from a tournament tree: a change costs the logarithm of the list's length.
import type { IncrementalForm, Tracker } from '../../engines/incremental/form.js';
import { inputsOf } from '../../problem/problem.js';

export class ExtremumTracker implements Tracker {
  /** Node `n` holds the greater of nodes `2n` and `2n + 1`; the inputs, times the sign, are the second half. */
  private readonly tree: Float64Array;

  /** `sign` is 1 for the greatest and -1 for the least. */
  constructor(
    private readonly inputs: Float64Array,
    private readonly sign: number,
  ) {
    this.tree = new Float64Array(2 * inputs.length);
  }

  reset(): void {
    const { tree, inputs } = this;
    inputs.forEach((value, index) => (tree[inputs.length + index] = this.sign * value));
    for (let node = inputs.length - 1; node > 0; node--) tree[node] = Math.max(tree[2 * node], tree[2 * node + 1]);
  }

  change(index: number): void {
    const { tree } = this;
    let winner = this.sign * this.inputs[index];
    for (let node = this.inputs.length + index; node > 0 && tree[node] !== winner; node >>= 1) {
      tree[node] = winner;
      if (tree[node ^ 1] > winner) winner = tree[node ^ 1];
    }
  }

  leader(): number {
    const { tree } = this;
    let node = 1;
    while (node < this.inputs.length) node = tree[2 * node] === tree[node] ? 2 * node : 2 * node + 1;
    return node - this.inputs.length;
  }

  output(): number {
    return this.sign * this.tree[1] + 0;
  }
}

function extremumForm(sign: number): IncrementalForm {
  return {
    value(network, node, cell) {
      network.track(cell, inputsOf(network.problem, node), (inputs) => new ExtremumTracker(inputs, sign));
      return true;
    },
  };
}

export const minForm = extremumForm(-1);
export const maxForm = extremumForm(1);
