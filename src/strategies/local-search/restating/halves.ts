// Finds variables that stand for a pair: their values form rows of one width, and rules read the row or the column.
import { LARGEST_VALUE } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, valuesOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { viewedVariable } from '../sequences/find.js';

const LEAST_COVER = 0.5;
const FEWEST_SLOTS = 4;

/** The variables of a rule that gives each a place of its own. A place is `width * coarse + fine`, from 0. */
export interface Slots {
  /** By variable: its coarse halves, rising. */
  readonly rows: ReadonlyMap<number, readonly number[]>;
  readonly width: number;
}

/** Whether a table by position follows from the coarse half alone (0), the fine half alone (1), or neither (-1). */
export function halfOf(table: ArrayLike<number>, width: number): number {
  let [isCoarse, isFine] = [true, true];
  for (let position = 1; position < table.length && (isCoarse || isFine); position++) {
    isCoarse &&= table[position] === table[position - (position % width)];
    isFine &&= table[position] === table[position % width];
  }
  return isCoarse ? 0 : isFine ? 1 : -1;
}

/** What a linear node adds for each variable that it reads by position. */
export function tablesIn(problem: Problem, node: number): Map<number, number[]> {
  const tables = new Map<number, number[]>();
  for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
    const variable = problem.inputs[edge];
    if (problem.positions[edge] === WHOLE_VALUE) continue;
    if (!tables.has(variable)) tables.set(variable, new Array<number>(problem.domains[variable].size).fill(0));
    (tables.get(variable) as number[])[problem.positions[edge]] += problem.coefficients[edge];
  }
  return tables;
}

/** The widths under which every reader of the variables, apart from `places`, sees one half alone, and both are seen. */
function* findWidths(problem: Problem, places: ReadonlySet<number>, variables: ReadonlySet<number>): Steps<number[]> {
  const sizes = [...new Set([...variables].map((variable) => problem.domains[variable].size))];
  const halves = new Map<number, Set<number>>();
  for (let width = 2; width <= sizes[0]; width++)
    if (sizes.every((size) => size % width === 0)) halves.set(width, new Set());
  const seen = new Set<ArrayLike<number>>();
  const pace = new Pace();
  for (let node = problem.variableCount; node < problem.nodeCount && halves.size > 0; node++) {
    if (pace.due(16 * inputsOf(problem, node).length)) yield;
    const kind = kindOf(problem, node);
    if (places.has(node) || !inputsOf(problem, node).some((input) => variables.has(input))) continue;
    if (kind === 'tabulated') return [];
    const linear =
      kind === 'linear' ? [...tablesIn(problem, node)].filter(([variable]) => variables.has(variable)) : [];
    for (const table of kind === 'lookup' ? [dataOf(problem, node)] : linear.map(([, own]) => own)) {
      if (seen.has(table)) continue;
      if (kind === 'lookup') seen.add(table);
      for (const [width, found] of halves) if (found.add(halfOf(table, width)).has(-1)) halves.delete(width);
      if (pace.due(4 * table.length)) yield;
    }
  }
  return [...halves].filter(([, found]) => found.size === 2).map(([width]) => width);
}

/** Gives nothing unless each variable's places are whole rows, in rising order. */
function* listRows(problem: Problem, places: Int32Array, width: number): Steps<Slots['rows'] | undefined> {
  const least = places.reduce((lowest, node) => Math.min(lowest, problem.lower[node]), Infinity);
  const rows = new Map<number, number[]>();
  for (const node of places) {
    const values = valuesOf(problem, node);
    const own: number[] = [];
    for (let position = 0; position < values.length; position++) {
      if (position % width === 0) own.push(Math.floor((values[position] - least) / width));
      if (values[position] - least !== width * own[own.length - 1] + (position % width)) return undefined;
    }
    if (own.some((row, index) => row <= own[index - 1] || row > LARGEST_VALUE)) return undefined;
    rows.set(viewedVariable(problem, node), own);
    yield;
  }
  return rows;
}

export function* findSlots(problem: Problem): Steps<Slots | undefined> {
  const { firstEdge, variableCount } = problem;
  const rule = problem.constraints.find(
    (node) =>
      firstEdge[node + 1] - firstEdge[node] >= Math.max(FEWEST_SLOTS, LEAST_COVER * variableCount) &&
      kindOf(problem, node) === 'allDifferent' &&
      inputsOf(problem, node).every((input) => viewedVariable(problem, input) >= 0),
  );
  if (rule === undefined || problem.intervals.length > 0) return undefined;
  const places = inputsOf(problem, rule);
  const variables = new Set(places.map((node) => viewedVariable(problem, node)));
  for (const width of variables.size === places.length ? yield* findWidths(problem, new Set(places), variables) : []) {
    const rows = yield* listRows(problem, places, width);
    if (rows !== undefined) return { rows, width };
  }
  return undefined;
}
