// The compiled form of a model: plain data in flat arrays. All of it but `functions` can be posted to a thread.
import { valueAt, type Domain } from '../expressions/domain.js';

/**
 * A graph of integer nodes, in which inputs come before their users and every node but a variable is in use.
 * Nodes `0 .. variableCount - 1` are the variables, in the order of the model's decisions.
 * A condition is a node whose value is 0 or 1. What a kind means is stated where it is defined, in `constraints/`.
 */
export interface Problem {
  readonly variableCount: number;
  readonly nodeCount: number;
  /** By variable; equal domains are mostly one object. A pinned variable has one value. */
  readonly domains: readonly Domain[];
  /** For an enum, by value: a number that other enums give to the same user's value. Only heuristics read it. */
  readonly labels: readonly (Int32Array | undefined)[];

  /** By node: an index into `kindNames`. */
  readonly kinds: Uint8Array;
  readonly kindNames: readonly string[];
  /** By node: safe integers that bound its value under every assignment. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By node: an index into `tables`, for the numbers that its kind needs. Equal tables are shared. */
  readonly tableOf: Int32Array;
  readonly tables: readonly Float64Array[];

  /** A node's edges are `firstEdge[node] .. firstEdge[node + 1] - 1`. */
  readonly firstEdge: Int32Array;
  /** By edge: the input node. */
  readonly inputs: Int32Array;
  /** By edge of a `linear` node: the term's coefficient. */
  readonly coefficients: Float64Array;
  /** By edge of a `linear` node: `WHOLE_VALUE`, or the position that the input variable must have for the term to count. */
  readonly positions: Int32Array;

  /** The conditions that must be 1. One that never holds is kept; one that always holds is not. */
  readonly constraints: Int32Array;
  /** By constraint: the index of the rule that it came from, or `NO_RULE`. A rule may give several. */
  readonly constraintRules: Int32Array;
  readonly costs: Costs;
  /** Three nodes for each interval variable: its start (a variable), its duration and its presence (or constants). */
  readonly intervals: Int32Array;

  /** What `call` nodes call, with their inputs' values. */
  readonly functions: readonly ((inputs: ArrayLike<number>) => number)[];
}

/**
 * Level 0 here is the model's highest. A level costs its offset plus each of its terms' weight times node.
 * The terms' magnitudes add up to a safe integer, so they can be summed in any order.
 */
export interface Costs {
  readonly offsets: Float64Array;
  readonly nodes: Int32Array;
  /** Negative where more is better. */
  readonly weights: Float64Array;
  readonly levels: Int32Array;
  readonly rules: Int32Array;
}

/** In `positions`: the term is its coefficient times the input's value. */
export const WHOLE_VALUE = -1;

/** In `constraintRules`: it is part of a variable's definition, as when a stretchable interval must end in time. */
export const NO_RULE = -1;

/** A variable with more values than this has no lookups and no terms by position. */
export const SMALL_DOMAIN = 1024;

export function kindOf(problem: Problem, node: number): string {
  return problem.kindNames[problem.kinds[node]];
}

export function inputsOf(problem: Problem, node: number): Int32Array {
  return problem.inputs.subarray(problem.firstEdge[node], problem.firstEdge[node + 1]);
}

export function dataOf(problem: Problem, node: number): Float64Array {
  return problem.tables[problem.tableOf[node]];
}

/** By position of the small variable that the node is, or looks up. */
export function valuesOf(problem: Problem, node: number): ArrayLike<number> {
  if (node >= problem.variableCount) return dataOf(problem, node);
  const domain = problem.domains[node];
  return domain.values ?? Array.from({ length: domain.size }, (_, position) => valueAt(domain, position));
}

export function isFixed(problem: Problem, node: number): boolean {
  return problem.lower[node] === problem.upper[node];
}

/** What a value has in common with other variables' values: an enum's label, or else the integer itself. */
export function labelOf(problem: Problem, variable: number, value: number): number {
  return problem.labels[variable]?.[value] ?? value;
}

/** The least that each level could cost, going by its terms' bounds alone. */
export function leastCosts({ costs, lower, upper }: Problem): number[] {
  const least = [...costs.offsets];
  costs.nodes.forEach((node, term) => {
    least[costs.levels[term]] += costs.weights[term] * (costs.weights[term] > 0 ? lower[node] : upper[node]);
  });
  return least;
}

/** Negative if `first` is better, comparing level by level. */
export function compareCosts(first: ArrayLike<number>, second: ArrayLike<number>): number {
  for (let level = 0; level < first.length; level++) {
    if (first[level] !== second[level]) return first[level] < second[level] ? -1 : 1;
  }
  return 0;
}
