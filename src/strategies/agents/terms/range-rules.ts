// What can be said of a node while some of its inputs are open. A kind without a rule keeps its compiled bounds.
import { valueAt } from '../../../expressions/domain.js';
import { INTERVAL_PARTS } from '../../../expressions/intervals.js';
import { dataOf, inputsOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';

export interface Ranges {
  readonly problem: Problem;
  readonly low: Float64Array;
  readonly high: Float64Array;
  narrow(node: number, low: number, high: number): void;
  /** The low end of each input, in a buffer that the caller may change. */
  lowInputs(node: number): Float64Array;
  valueWith(node: number, inputs: Float64Array): number;
}

export type RangeRule = (ranges: Ranges, node: number) => void;

function linear(ranges: Ranges, node: number): void {
  const { problem, low, high } = ranges;
  const { inputs, coefficients, positions } = problem;
  const end = problem.firstEdge[node + 1];
  let least = dataOf(problem, node)[0];
  let most = least;
  for (let edge = problem.firstEdge[node]; edge < end;) {
    const input = inputs[edge];
    if (positions[edge] === WHOLE_VALUE) {
      const coefficient = coefficients[edge++];
      least += coefficient * (coefficient > 0 ? low : high)[input];
      most += coefficient * (coefficient > 0 ? high : low)[input];
      continue;
    }
    // At most one of a variable's edges counts.
    let smallest = 0;
    let largest = 0;
    for (; edge < end && inputs[edge] === input; edge++) {
      const value = valueAt(problem.domains[input], positions[edge]);
      if (value < low[input] || value > high[input]) continue;
      smallest = Math.min(smallest, coefficients[edge]);
      largest = Math.max(largest, coefficients[edge]);
    }
    least += low[input] === high[input] ? smallest + largest : smallest;
    most += low[input] === high[input] ? smallest + largest : largest;
  }
  ranges.narrow(node, least, most);
}

function outside(ranges: Ranges, node: number): void {
  const { problem, low, high } = ranges;
  const input = problem.inputs[problem.firstEdge[node]];
  const ends = dataOf(problem, node);
  const nearest = Math.max(0, ends[0] - high[input], low[input] - ends[1]);
  ranges.narrow(node, nearest, Math.max(0, ends[0] - low[input], high[input] - ends[1]));
}

function within(ranges: Ranges, node: number): void {
  outside(ranges, node);
  ranges.narrow(node, +(ranges.high[node] === 0), +(ranges.low[node] === 0));
}

function not(ranges: Ranges, node: number): void {
  const input = ranges.problem.inputs[ranges.problem.firstEdge[node]];
  ranges.narrow(node, 1 - ranges.high[input], 1 - ranges.low[input]);
}

/** For a kind whose value never falls when an input rises. */
function rising(ranges: Ranges, node: number): void {
  const values = ranges.lowInputs(node);
  const least = ranges.valueWith(node, values);
  inputsOf(ranges.problem, node).forEach((input, index) => (values[index] = ranges.high[input]));
  ranges.narrow(node, least, ranges.valueWith(node, values));
}

function times(ranges: Ranges, node: number): void {
  if (ranges.lowInputs(node).every((value) => value >= 0)) rising(ranges, node);
}

function element(ranges: Ranges, node: number): void {
  const { low, high } = ranges;
  const inputs = inputsOf(ranges.problem, node);
  const items = inputs.subarray(1 + low[inputs[0]], 2 + high[inputs[0]]);
  ranges.narrow(
    node,
    items.reduce((least, item) => Math.min(least, low[item]), Infinity),
    items.reduce((most, item) => Math.max(most, high[item]), -Infinity),
  );
}

/** How many different values the inputs could have, at least and at most. */
function countDistinct(ranges: Ranges, node: number): void {
  const { problem, low, high } = ranges;
  const seen = new Set<number>();
  let open = 0;
  for (const input of inputsOf(problem, node)) {
    if (low[input] === high[input]) seen.add(low[input]);
    else open++;
  }
  ranges.narrow(node, seen.size, seen.size + open);
}

function allDifferent(ranges: Ranges, node: number): void {
  const count = ranges.problem.firstEdge[node + 1] - ranges.problem.firstEdge[node];
  if (count === 2) return;
  countDistinct(ranges, node);
  ranges.narrow(node, 0, +(ranges.high[node] === count));
}

function table(ranges: Ranges, node: number): void {
  const { problem, low, high } = ranges;
  const inputs = inputsOf(problem, node);
  const cells = dataOf(problem, node);
  for (let row = 0; row < cells.length; row += inputs.length) {
    if (inputs.every((input, column) => low[input] <= cells[row + column] && cells[row + column] <= high[input]))
      return;
  }
  ranges.narrow(node, 0, 0);
}

/** The inputs at their lowest, with those of the first `count` intervals that are not settled made absent. */
function settledIntervals(ranges: Ranges, node: number, count: number): Float64Array {
  const inputs = inputsOf(ranges.problem, node);
  const values = ranges.lowInputs(node);
  for (let at = 0; at < INTERVAL_PARTS * count; at += INTERVAL_PARTS) {
    if (values[at] !== ranges.high[inputs[at]] || values[at + 1] !== ranges.high[inputs[at + 1]]) values[at + 2] = 0;
  }
  return values;
}

function noOverlap(ranges: Ranges, node: number): void {
  const count = inputsOf(ranges.problem, node).length / INTERVAL_PARTS;
  ranges.narrow(node, 0, ranges.valueWith(node, settledIntervals(ranges, node, count)));
}

function cumulative(ranges: Ranges, node: number): void {
  const inputs = inputsOf(ranges.problem, node);
  const capacity = inputs.length - 1;
  const values = settledIntervals(ranges, node, capacity / (INTERVAL_PARTS + 1));
  values[capacity] = ranges.high[inputs[capacity]];
  ranges.narrow(node, 0, ranges.valueWith(node, values));
}

/** Broken if the settled inputs alone make a run too long, or close one that is too short. */
function runLength(ranges: Ranges, node: number): void {
  const { problem, low, high } = ranges;
  const inputs = inputsOf(problem, node);
  const [min, max, openEnds] = dataOf(problem, node);
  const isEnd = (at: number): boolean => (at < 0 || at === inputs.length ? openEnds === 0 : high[inputs[at]] === 0);
  for (let at = 0, length = 0; at <= inputs.length; at++) {
    if (at < inputs.length && low[inputs[at]] === 1) length++;
    else if (length > max || (length > 0 && length < min && isEnd(at) && isEnd(at - length - 1)))
      return ranges.narrow(node, 0, 0);
    else length = 0;
  }
}

export const RANGE_RULES: Readonly<Record<string, RangeRule | undefined>> = {
  linear,
  within,
  outside,
  not,
  any: rising,
  all: rising,
  min: rising,
  max: rising,
  times,
  element,
  countDistinct,
  allDifferent,
  table,
  noOverlap,
  cumulative,
  runLength,
};
