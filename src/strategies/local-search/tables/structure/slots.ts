// Numbers every value of every variable, and says which values of different variables are the same thing.
import { positionOf, valueAt } from '../../../../expressions/domain.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, kindOf, labelOf, SMALL_DOMAIN, WHOLE_VALUE, type Problem } from '../../../../problem/problem.js';

/** The most cells that a variable × value table may have. */
export const MOST_CELLS = 2 ** 22;
/** Rows by label may be this many times wider than the largest domain. */
const MOST_PADDING = 4;

/** A variable's slots are `first[variable] .. first[variable + 1] - 1`, one for each position. */
export interface Slots {
  readonly variableCount: number;
  readonly count: number;
  readonly first: Int32Array;
  /** By slot: its column, which no other slot of its variable has. Equal values share one, where there is room. */
  readonly columns: Int32Array;
  readonly width: number;
  /** A variable that follows from the others and has only its first slot, or -1. */
  readonly derived: number;
}

/** A node that follows from one variable. */
export interface View {
  readonly variable: number;
  /** By position. */
  readonly values: Float64Array;
}

/** Gives nothing if the table would be too large. */
export function* numberSlots(problem: Problem, derived = -1): Steps<Slots | undefined> {
  const { variableCount, domains } = problem;
  const first = new Int32Array(variableCount + 1);
  let widest = 1;
  for (let variable = 0; variable < variableCount; variable++) {
    const size = variable === derived ? 1 : domains[variable].size;
    widest = Math.max(widest, size);
    if (size > SMALL_DOMAIN || widest * variableCount > MOST_CELLS) return undefined;
    first[variable + 1] = first[variable] + size;
  }
  const columns = new Int32Array(first[variableCount]);
  const slots = { variableCount, count: columns.length, first, columns, derived };
  const mostColumns = Math.min(MOST_PADDING * widest, MOST_CELLS / variableCount);
  const columnOf = new Map<number, number>();
  const pace = new Pace();
  for (let variable = 0; variable < variableCount && columnOf.size <= mostColumns; variable++) {
    for (let slot = first[variable]; slot < first[variable + 1]; slot++) {
      const label = labelOf(problem, variable, valueAt(domains[variable], slot - first[variable]));
      if (!columnOf.has(label)) columnOf.set(label, columnOf.size);
      columns[slot] = columnOf.get(label) as number;
    }
    if (pace.due(4 * widest)) yield;
  }
  if (columnOf.size <= mostColumns) return { ...slots, width: columnOf.size };
  for (let variable = 0; variable < variableCount; variable++) {
    for (let slot = first[variable]; slot < first[variable + 1]; slot++) columns[slot] = slot - first[variable];
    if (pace.due(widest)) yield;
  }
  return { ...slots, width: widest };
}

export function sizeOf({ first }: Slots, variable: number): number {
  return first[variable + 1] - first[variable];
}

export function viewOf(problem: Problem, node: number): View | undefined {
  const kind = kindOf(problem, node);
  const edge = problem.firstEdge[node];
  if (kind === 'lookup') return { variable: problem.inputs[edge], values: dataOf(problem, node) };
  const isAffine =
    kind === 'linear' && problem.firstEdge[node + 1] === edge + 1 && problem.positions[edge] === WHOLE_VALUE;
  const variable = isAffine ? problem.inputs[edge] : node;
  const domain = variable < problem.variableCount ? problem.domains[variable] : undefined;
  if (domain === undefined || domain.size > SMALL_DOMAIN) return undefined;
  const [offset, slope] = isAffine ? [dataOf(problem, node)[0], problem.coefficients[edge]] : [0, 1];
  const values = new Float64Array(domain.size);
  for (let position = 0; position < domain.size; position++)
    values[position] = offset + slope * valueAt(domain, position);
  return { variable, values };
}

/** Whether two of the views are equal exactly when their variables are in the same column. */
export function followColumns(slots: Slots, views: readonly View[]): boolean {
  const valueIn = new Array<number | undefined>(slots.width);
  const seen = new Set<number>();
  for (const { variable, values } of views) {
    for (let position = 0; position < values.length; position++) {
      const column = slots.columns[slots.first[variable] + position];
      if (valueIn[column] === values[position]) continue;
      if (valueIn[column] !== undefined || seen.has(values[position])) return false;
      seen.add((valueIn[column] = values[position]));
    }
  }
  return true;
}

/** By variable: the position of its value, or -1 if that is NaN or has no slot. */
export function positionsOf(problem: Problem, slots: Slots, values: Float64Array): Int32Array {
  return Int32Array.from(values, (value, variable) => {
    if (variable === slots.derived) return 0;
    const position = Number.isNaN(value) ? -1 : positionOf(problem.domains[variable], value);
    return position < sizeOf(slots, variable) ? position : -1;
  });
}

export function valuesAt({ domains }: Problem, positions: Int32Array): Float64Array {
  return new Float64Array(positions).map((position, variable) => valueAt(domains[variable], position));
}
