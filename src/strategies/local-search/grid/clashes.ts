// Sorts the hard rules of a grid into clashes, which chains keep by design, and barriers, which turn moves down.
import { CellDetail, respond, Response, Stride } from '../../../engines/incremental/layout.js';
import { SourceKind, type Sources } from '../../../engines/incremental/sources.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { inputsOf, kindOf, valuesOf } from '../../../problem/problem.js';
import type { Board } from '../moves/move.js';
import type { Seating } from './seating.js';

export interface Clashes {
  /** By cell: 1 if it allows one item of one column. */
  readonly isCount: Uint8Array;
  /** By item: its cliques, whose members all differ in column by rules on two of them. */
  readonly cliquesOf: readonly (readonly number[])[];
  readonly cliqueCount: number;
  /** The other hard cells. */
  readonly barriers: readonly number[];
}

export function* readClashes(board: Board, seating: Seating, sources: Sources): Steps<Clashes> {
  const { hardCells, cellCount, constraintOf } = board.evaluator.layout;
  const reader = new ClashReader(board, seating, sources);
  const isCount = new Uint8Array(cellCount);
  const rivals = Array.from({ length: seating.count }, () => new Set<number>());
  const barriers: number[] = [];
  const pace = new Pace();
  for (const cell of hardCells) {
    const pair = reader.pairOf(board.problem.constraints[constraintOf[cell]]);
    if (pair !== undefined) pair.forEach((item, side) => rivals[item].add(pair[1 - side]));
    else if (reader.isCount(cell)) isCount[cell] = 1;
    else barriers.push(cell);
    if (pace.due(32 + 8 * (sources.first[cell + 1] - sources.first[cell]))) yield;
  }
  return { isCount, barriers, ...(yield* coverByCliques(rivals)) };
}

class ClashReader {
  /** By variable: the item whose column it is, or -1. */
  private readonly itemOf: Int32Array;
  /** What the rules on pairs compare, by column and back. */
  private readonly valueAt = new Map<number, number>();
  private readonly columnWith = new Map<number, number>();
  private readonly compared = new Map<number, number>();

  constructor(
    private readonly board: Board,
    private readonly seating: Seating,
    private readonly sources: Sources,
  ) {
    this.itemOf = new Int32Array(board.problem.variableCount).fill(-1);
    seating.columns.variables.forEach((variable, item) => (this.itemOf[variable] = item));
  }

  /** The two items that a constraint keeps in different columns. */
  pairOf(node: number): number[] | undefined {
    const { problem } = this.board;
    if (kindOf(problem, node) !== 'allDifferent' || inputsOf(problem, node).length !== 2) return undefined;
    const pair = Array.from(inputsOf(problem, node), (input) => {
      if (!this.compared.has(input)) this.compared.set(input, this.itemNamedBy(input));
      return this.compared.get(input) as number;
    });
    return pair.includes(-1) || pair[0] === pair[1] ? undefined : pair;
  }

  /** A cell that counts only values which are never tried passes too. */
  isCount(cell: number): boolean {
    const { evaluator, menu } = this.board;
    const { details, responses, constants, firstSlot } = evaluator.layout;
    const { first, items, amounts, variableOfSlot } = this.sources;
    let label: number | undefined;
    for (let index = first[cell]; index < first[cell + 1]; index++) {
      if ((items[index] & 3) !== SourceKind.Slot) return false;
      const variable = variableOfSlot[items[index] >> 2];
      const position = (items[index] >> 2) - firstSlot[variable];
      if (!menu.isOption(variable, position)) continue;
      label ??= menu.labelAt(variable, position);
      const isOnce = amounts[index] === 1 && (index === first[cell] || items[index - 1] !== items[index]);
      if (this.itemOf[variable] < 0 || !isOnce || menu.labelAt(variable, position) !== label) return false;
    }
    const response = details[Stride.Cell * cell + CellDetail.Response];
    if (label === undefined || (response & 3) !== Response.Shape) return label === undefined;
    const breaks = (count: number): boolean => respond(responses, response, constants[cell] + count) !== 0;
    return !breaks(0) && !breaks(1) && breaks(2) && breaks(this.seating.count);
  }

  /** The item whose column a node stands for, with the same value for each column as the others; or -1. */
  private itemNamedBy(node: number): number {
    const { problem } = this.board;
    const { valueAt, columnWith } = this;
    const { size, positions } = this.seating.columns;
    const item = this.itemOf[kindOf(problem, node) === 'lookup' ? inputsOf(problem, node)[0] : node] ?? -1;
    if (item < 0) return -1;
    const values = valuesOf(problem, node);
    const open = Array.from({ length: size }, (_, column) => [column, values[positions[item * size + column]]]).filter(
      ([, value]) => value !== undefined,
    );
    const fits = ([column, value]: number[]): boolean =>
      (valueAt.get(column) ?? value) === value && (columnWith.get(value) ?? column) === column;
    if (!open.every(fits) || new Set(open.map(([, value]) => value)).size < open.length) return -1;
    for (const [column, value] of open) {
      valueAt.set(column, value);
      columnWith.set(value, column);
    }
    return item;
  }
}

/** Greedy, and each clique is grown as far as it goes, so that items with the same rivals get the same cliques. */
function* coverByCliques(rivals: readonly Set<number>[]): Steps<Pick<Clashes, 'cliquesOf' | 'cliqueCount'>> {
  const cliquesOf = rivals.map((): number[] => []);
  const uncovered = rivals.map((others) => new Set(others));
  const pace = new Pace();
  let cliqueCount = 0;
  for (const [item, left] of uncovered.entries()) {
    for (; left.size > 0; cliqueCount++) {
      const clique = new Set([item]);
      for (const other of [...left, ...rivals[item]]) {
        if (!clique.has(other) && [...clique].every((member) => rivals[member].has(other))) clique.add(other);
      }
      for (const member of clique) {
        cliquesOf[member].push(cliqueCount);
        for (const other of clique) uncovered[member].delete(other);
      }
      if (pace.due(8 * clique.size * rivals[item].size)) yield;
    }
  }
  return { cliquesOf, cliqueCount };
}
