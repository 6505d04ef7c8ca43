// How a kind of node plugs into incremental evaluation. Every part is optional: without it, the node is recomputed
// from its inputs whenever one changes.
import { dataOf, inputsOf, type Problem } from '../../problem/problem.js';
import type { Network } from './network.js';

/** An output that is `inside` for a sum from `low` to `high`, and else `jump` plus a slope times the distance. */
export interface Shape {
  readonly low: number;
  readonly high: number;
  readonly below: number;
  readonly above: number;
  readonly jump: number;
  readonly inside: number;
}

export const IDENTITY: Shape = { low: 0, high: 0, below: -1, above: 1, jump: 0, inside: 0 };

/** How far the sum lies outside a range. */
export function distanceShape(low: number, high: number, below = 1, above = 1): Shape {
  return { low, high, below, above, jump: 0, inside: 0 };
}

/** 1 when the sum lies in a range, else 0; the reverse if `isInside` is false. */
export function flagShape(low: number, high: number, isInside = true): Shape {
  return { low, high, below: 0, above: 0, jump: +!isInside, inside: +isInside };
}

/**
 * Keeps something about an array of inputs, which the engine writes. It holds no undo code: the engine takes a
 * change back by reporting the opposite one.
 */
export interface Tracker {
  /** All the inputs may have changed. */
  reset?(): void;
  /** One input has just changed from `previous`. The others may not have caught up yet. */
  change?(index: number, previous: number): void;
  output(): number;
  /** An input that the output follows one for one at present, such as the greatest for a maximum. */
  leader?(): number;
}

export interface IncrementalForm {
  /** Adds `factor` times the node's value straight to a cell's sum. Returns false to be given a cell of its own. */
  feed?(network: Network, node: number, cell: number, factor: number): boolean;
  /** Makes the cell's output the node's value. Returns false for the default. */
  value?(network: Network, node: number, cell: number): boolean;
  /** Makes the cell's output 0 when the condition is as `wanted`, and else how far off it is. Returns false for the default. */
  distance?(network: Network, node: number, cell: number, wanted: boolean): boolean;
  /** New cells whose outputs add up to the condition's distance, so that a search can weigh them apart. */
  parts?(network: Network, node: number): number[] | undefined;
}

/** The form of a condition whose distance a tracker keeps. */
export function trackedDistance(
  create: (inputs: Float64Array, data: Float64Array, problem: Problem, node: number) => Tracker,
): IncrementalForm {
  return {
    distance(network, node, cell, wanted) {
      const { problem } = network;
      if (wanted)
        network.track(cell, inputsOf(problem, node), (inputs) => create(inputs, dataOf(problem, node), problem, node));
      return wanted;
    },
  };
}
