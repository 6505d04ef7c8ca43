// A problem as a few long arrays, which can be cut into parts and sent anywhere.
import type { Domain } from '../../expressions/domain.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';

export const COLUMN_TYPES = {
  kinds: Uint8Array,
  lower: Float64Array,
  upper: Float64Array,
  tableOf: Int32Array,
  firstEdge: Int32Array,
  inputs: Int32Array,
  coefficients: Float64Array,
  positions: Int32Array,
  constraints: Int32Array,
  constraintRules: Int32Array,
  intervals: Int32Array,
  costOffsets: Float64Array,
  costNodes: Int32Array,
  costWeights: Float64Array,
  costLevels: Int32Array,
  costRules: Int32Array,
  /** The tables end to end, and where each ends. */
  tables: Float64Array,
  tableEnds: Int32Array,
  /** Likewise, the lists that hold domains' values and enums' labels. */
  lists: Int32Array,
  listEnds: Int32Array,
  /** Three numbers for each distinct domain: its bounds, and its list or -1. */
  domains: Float64Array,
  /** By variable: its domain, and its list of labels or -1. */
  domainOf: Int32Array,
  labelsOf: Int32Array,
};

export type ColumnName = keyof typeof COLUMN_TYPES;
export type Column = Uint8Array | Int32Array | Float64Array;
export type Columns = { readonly [Name in ColumnName]: (typeof COLUMN_TYPES)[Name]['prototype'] };

/** What a receiver must know before the parts come. */
export interface Shape {
  readonly lengths: Readonly<Record<ColumnName, number>>;
  readonly kindNames: readonly string[];
}

export const columnNames = (): ColumnName[] => Object.keys(COLUMN_TYPES) as ColumnName[];

/** NaN unless every length is a count. */
export function bytesOf({ lengths }: Shape): number {
  return columnNames().reduce((bytes, name) => {
    const length = lengths[name];
    return Number.isInteger(length) && length >= 0 ? bytes + length * COLUMN_TYPES[name].BYTES_PER_ELEMENT : NaN;
  }, 0);
}

function* join<Joined extends Column>(
  arrays: readonly Joined[],
  Type: new (length: number) => NoInfer<Joined>,
): Steps<[Joined, Int32Array]> {
  const joined = new Type(arrays.reduce((length, array) => length + array.length, 0));
  const ends = new Int32Array(arrays.length);
  const pace = new Pace();
  for (let index = 0, end = 0; index < arrays.length; index++) {
    joined.set(arrays[index], end);
    ends[index] = end += arrays[index].length;
    if (pace.due(arrays[index].length)) yield;
  }
  return [joined, ends];
}

function numberOf<Item>(numbers: Map<Item, number>, item: Item | undefined): number {
  if (item === undefined) return -1;
  if (!numbers.has(item)) numbers.set(item, numbers.size);
  return numbers.get(item) as number;
}

export function* toColumns(problem: Problem): Steps<Columns> {
  const domainNumbers = new Map<Domain, number>();
  const listNumbers = new Map<Int32Array, number>();
  const domains: number[] = [];
  const domainOf = new Int32Array(problem.variableCount);
  const labelsOf = new Int32Array(problem.variableCount);
  const pace = new Pace();
  for (const [variable, domain] of problem.domains.entries()) {
    if (!domainNumbers.has(domain)) domains.push(domain.lower, domain.upper, numberOf(listNumbers, domain.values));
    domainOf[variable] = numberOf(domainNumbers, domain);
    labelsOf[variable] = numberOf(listNumbers, problem.labels[variable]);
    if (pace.due(16)) yield;
  }
  const [tables, tableEnds] = yield* join(problem.tables, Float64Array);
  const [lists, listEnds] = yield* join([...listNumbers.keys()], Int32Array);
  const { offsets, nodes, weights, levels, rules } = problem.costs;
  return {
    ...problem,
    ...{ costOffsets: offsets, costNodes: nodes, costWeights: weights, costLevels: levels, costRules: rules },
    ...{ tables, tableEnds, lists, listEnds, domains: Float64Array.from(domains), domainOf, labelsOf },
  };
}
