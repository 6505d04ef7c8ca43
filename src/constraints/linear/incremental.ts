// Sums and ranges are what cells are made of, so a range on a sum is a single cell.
import {
  distanceShape,
  flagShape,
  IDENTITY,
  type IncrementalForm,
  type Shape,
} from '../../engines/incremental/form.js';
import { FARTHEST, type Network } from '../../engines/incremental/network.js';
import { dataOf, inputsOf, WHOLE_VALUE, type Problem } from '../../problem/problem.js';

function feedTerms(network: Network, node: number, cell: number, factor: number): void {
  const { firstEdge, inputs, coefficients, positions } = network.problem;
  network.wiring.addConstant(cell, factor * dataOf(network.problem, node)[0]);
  for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
    if (positions[edge] === WHOLE_VALUE) network.feed(cell, inputs[edge], factor * coefficients[edge]);
    else network.wiring.addEntry(cell, inputs[edge], positions[edge], factor * coefficients[edge]);
  }
}

/** A sum's terms can be large though its value is not. */
function grossMagnitude(problem: Problem, node: number): number {
  const { firstEdge, inputs, coefficients, positions, lower, upper } = problem;
  let gross = Math.abs(dataOf(problem, node)[0]);
  for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
    const size = positions[edge] === WHOLE_VALUE ? Math.max(-lower[inputs[edge]], upper[inputs[edge]]) : 1;
    gross += Math.abs(coefficients[edge]) * size;
  }
  return gross;
}

export const linearForm: IncrementalForm = {
  feed(network, node, cell, factor) {
    const isShared = network.uses[node] > 1 && inputsOf(network.problem, node).length > 2;
    if (isShared || Math.abs(factor) * grossMagnitude(network.problem, node) > FARTHEST) return false;
    feedTerms(network, node, cell, factor);
    return true;
  },
  value(network, node, cell) {
    network.wiring.setShape(cell, IDENTITY);
    feedTerms(network, node, cell, 1);
    return true;
  },
};

function shapeInput(
  network: Network,
  node: number,
  cell: number,
  shapeOf: (low: number, high: number) => Shape,
): boolean {
  const [input] = inputsOf(network.problem, node);
  const [low, high] = dataOf(network.problem, node);
  if (network.isHuge(input)) return false;
  network.wiring.setShape(cell, shapeOf(low, high));
  network.feed(cell, input, 1);
  return true;
}

export const withinForm: IncrementalForm = {
  value: (network, node, cell) => shapeInput(network, node, cell, flagShape),
  distance(network, node, cell, wanted) {
    const { lower, upper } = network.problem;
    const [input] = inputsOf(network.problem, node);
    if (!wanted) return shapeInput(network, node, cell, flagShape);
    return upper[input] - lower[input] <= FARTHEST && shapeInput(network, node, cell, distanceShape);
  },
};

export const outsideForm: IncrementalForm = {
  value: (network, node, cell) => shapeInput(network, node, cell, distanceShape),
};
