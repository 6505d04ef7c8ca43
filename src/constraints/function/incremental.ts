// A lookup adds entries to whatever reads it. A larger table is a cell whose sum is the index of the tuple.
import { IDENTITY, type IncrementalForm, type Tracker } from '../../engines/incremental/form.js';
import type { Network } from '../../engines/incremental/network.js';
import { mix } from '../../problem/hash-index.js';
import { dataOf, inputsOf } from '../../problem/problem.js';
import { axisOf } from './definition.js';

function feedLookup(network: Network, node: number, cell: number, factor: number): boolean {
  network.feedTable(cell, inputsOf(network.problem, node)[0], dataOf(network.problem, node), factor);
  return true;
}

export const lookupForm: IncrementalForm = {
  feed: feedLookup,
  value(network, node, cell) {
    network.wiring.setShape(cell, IDENTITY);
    return feedLookup(network, node, cell, 1);
  },
};

function indexTable(network: Network, node: number, cell: number, table: Float64Array): boolean {
  const { problem, wiring } = network;
  const inputs = inputsOf(problem, node);
  const isFar = (input: number): boolean => input >= problem.variableCount && Math.abs(problem.lower[input]) > 2 ** 32;
  if (inputs.some(isFar)) return false;
  wiring.setTable(cell, table);
  for (let index = inputs.length - 1, stride = 1; index >= 0; index--) {
    const axis = axisOf(problem, inputs[index]);
    if (inputs[index] < problem.variableCount) wiring.addSlope(cell, inputs[index], 0, stride);
    else {
      wiring.addConstant(cell, -stride * axis.lower);
      network.feed(cell, inputs[index], stride);
    }
    stride *= axis.size;
  }
  return true;
}

const complements = new WeakMap<Float64Array, Float64Array>();

export const tabulatedForm: IncrementalForm = {
  value: (network, node, cell) => indexTable(network, node, cell, dataOf(network.problem, node)),
  distance(network, node, cell, wanted) {
    const table = dataOf(network.problem, node);
    if (wanted && !complements.has(table))
      complements.set(
        table,
        table.map((holds) => 1 - holds),
      );
    return indexTable(network, node, cell, wanted ? (complements.get(table) as Float64Array) : table);
  },
};

/** How many numbers one function's cache may hold, and how many all of them. */
const CACHE_SIZE = 2 ** 13;
const ALL_CACHES_SIZE = 2 ** 23;

/** A search tries the same neighbours again and again, so recent results are kept, with their arguments. */
class CachedCall implements Tracker {
  /** Each line is the inputs, then the result. */
  private readonly lines: Float64Array;
  private readonly mask: number;
  private hash = 0;

  constructor(
    private readonly inputs: Float64Array,
    private readonly call: (inputs: Float64Array) => number,
    size: number,
  ) {
    const lineCount = 2 ** Math.max(0, Math.floor(Math.log2(size / (inputs.length + 1))));
    this.lines = new Float64Array(lineCount * (inputs.length + 1)).fill(NaN);
    this.mask = lineCount - 1;
  }

  reset(): void {
    this.hash = this.inputs.reduce((hash, value, index) => hash ^ mix(mix(1, index), value), 0);
  }

  change(index: number, previous: number): void {
    this.hash ^= mix(mix(1, index), previous) ^ mix(mix(1, index), this.inputs[index]);
  }

  output(): number {
    const { inputs, lines } = this;
    const line = (this.hash & this.mask) * (inputs.length + 1);
    let same = 0;
    while (same < inputs.length && lines[line + same] === inputs[same]) same++;
    if (same < inputs.length) {
      lines[line + inputs.length] = this.call(inputs);
      lines.set(inputs, line);
    }
    return lines[line + inputs.length];
  }
}

export const callForm: IncrementalForm = {
  value(network, node, cell) {
    const { problem } = network;
    const size = Math.min(CACHE_SIZE, ALL_CACHES_SIZE / problem.functions.length);
    const call = problem.functions[dataOf(problem, node)[0]];
    network.track(cell, inputsOf(problem, node), (inputs) => new CachedCall(inputs, call, size));
    return true;
  },
};
