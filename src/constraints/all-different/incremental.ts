// The distance is the number of inputs that repeat an earlier one. A pair is one cell on its difference.
import { distanceShape, flagShape, IDENTITY, type IncrementalForm } from '../../engines/incremental/form.js';
import { FARTHEST, type Network } from '../../engines/incremental/network.js';
import { inputsOf } from '../../problem/problem.js';
import { addValueCounts, trackDistinct } from '../count-distinct/incremental.js';

function comparePair(network: Network, node: number, cell: number, whenEqual: boolean): boolean {
  const { lower, upper } = network.problem;
  const inputs = inputsOf(network.problem, node);
  if (inputs.length > 2 || inputs.some((input) => Math.max(-lower[input], upper[input]) > FARTHEST)) return false;
  network.wiring.setShape(cell, flagShape(0, 0, whenEqual));
  inputs.forEach((input, side) => {
    // A lookup has an entry for nearly every value, too many to repeat for each of many pairs.
    const isShared = input >= network.problem.variableCount && network.uses[input] > 2;
    if (isShared) network.link(cell, network.valueCell(input), 1 - 2 * side);
    else network.feed(cell, input, 1 - 2 * side);
  });
  return true;
}

function parts(network: Network, node: number): number[] | undefined {
  return inputsOf(network.problem, node).length === 2
    ? undefined
    : addValueCounts(network, node, distanceShape(-Infinity, 1), 2);
}

export const allDifferentForm: IncrementalForm = {
  parts,
  value(network, node, cell) {
    if (!comparePair(network, node, cell, false)) network.flagDistance(node, cell);
    return true;
  },
  distance(network, node, cell, wanted) {
    if (comparePair(network, node, cell, wanted)) return true;
    if (!wanted) return false;
    const counts = parts(network, node);
    network.wiring.setShape(cell, IDENTITY);
    if (counts === undefined) trackDistinct(network, node, cell, inputsOf(network.problem, node).length, -1);
    else for (const count of counts) network.link(cell, count, 1);
    return true;
  },
};
