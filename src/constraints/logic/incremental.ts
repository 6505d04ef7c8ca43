// A connective counts its true inputs. Its distance is the sum of its inputs' distances, or the least of them.
import { flagShape, IDENTITY, type IncrementalForm } from '../../engines/incremental/form.js';
import { FARTHEST, type Network } from '../../engines/incremental/network.js';
import { dataOf, inputsOf, kindOf } from '../../problem/problem.js';
import { ExtremumTracker } from '../extremum/incremental.js';

export const notForm: IncrementalForm = {
  feed(network, node, cell, factor) {
    network.wiring.addConstant(cell, factor);
    network.feed(cell, inputsOf(network.problem, node)[0], -factor);
    return true;
  },
};

/** Whether the condition can be more than one step from being as `wanted`. */
function isGraded(network: Network, node: number, wanted: boolean): boolean {
  const { problem } = network;
  const kind = kindOf(problem, node);
  const [input] = inputsOf(problem, node);
  if (kind === 'not') return isGraded(network, input, !wanted);
  if (kind === 'any' || kind === 'all') return wanted === (kind === 'all');
  if (kind !== 'within')
    return wanted && network.kindOf(node).distance !== undefined && inputsOf(problem, node).length !== 2;
  const [low, high] = dataOf(problem, node);
  return wanted && Math.max(low - problem.lower[input], problem.upper[input] - high) > 1;
}

function countInputs(network: Network, node: number, cell: number, needed: number, isEnough: boolean): boolean {
  network.wiring.setShape(cell, flagShape(needed, Infinity, isEnough));
  for (const input of inputsOf(network.problem, node)) network.feed(cell, input, 1);
  return true;
}

/** `deciding` is the value that settles the connective as soon as one input has it. */
function connectiveForm(deciding: boolean): IncrementalForm {
  const needed = (network: Network, node: number): number => (deciding ? 1 : inputsOf(network.problem, node).length);
  return {
    value: (network, node, cell) => countInputs(network, node, cell, needed(network, node), true),
    distance(network, node, cell, wanted) {
      const inputs = [...inputsOf(network.problem, node)];
      if (wanted === deciding) {
        if (!inputs.some((input) => isGraded(network, input, wanted)))
          return countInputs(network, node, cell, needed(network, node), !wanted);
        network.trackCells(
          cell,
          inputs.map((input) => network.distanceCell(input, wanted)),
          (distances) => new ExtremumTracker(distances, -1),
        );
        return true;
      }
      const total = network.addCell(IDENTITY);
      for (const input of inputs) {
        if (isGraded(network, input, wanted)) network.link(total, network.distanceCell(input, wanted), 1);
        else {
          network.wiring.addConstant(total, +wanted);
          network.feed(total, input, wanted ? -1 : 1);
        }
      }
      network.trackCells(cell, [total], (sum) => ({ output: () => Math.min(FARTHEST, sum[0]) }));
      return true;
    },
  };
}

export const anyForm = connectiveForm(true);
export const allForm = connectiveForm(false);
