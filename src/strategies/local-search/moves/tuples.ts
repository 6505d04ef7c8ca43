// Moves for variables that are tied in one expression, such as a time and a place, where no two tuples may coincide.
// A tuple that moves onto another's place sends that one to the place it left.
import { valueAt } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, SMALL_DOMAIN, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { ANY_POSITION, type Aim } from './aim.js';
import type { Board, Guard, Move } from './move.js';

const MOST_PLACES = 2 ** 22;
const NOBODY = -1;

/** A sum of functions of two small variables. */
interface Pair {
  readonly variables: readonly number[];
  /** For each variable, what it adds at each position. The first includes the constant. */
  readonly parts: readonly number[][];
}

function readPair(problem: Problem, node: number): Pair | undefined {
  if (kindOf(problem, node) !== 'linear') return undefined;
  const variables = [...new Set(inputsOf(problem, node))];
  if (variables.length !== 2 || variables.some((input) => !(problem.domains[input]?.size <= SMALL_DOMAIN)))
    return undefined;
  const parts = variables.map((variable, side) =>
    new Array<number>(problem.domains[variable].size).fill(side === 0 ? dataOf(problem, node)[0] : 0),
  );
  for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
    const variable = problem.inputs[edge];
    const part = parts[variables.indexOf(variable)];
    if (problem.positions[edge] !== WHOLE_VALUE) part[problem.positions[edge]] += problem.coefficients[edge];
    else
      part.forEach(
        (_, position) => (part[position] += problem.coefficients[edge] * valueAt(problem.domains[variable], position)),
      );
  }
  // The coarser part comes first in every pair, however the variables were declared.
  const spread = (part: number[]): number => (Math.max(...part) - Math.min(...part)) / Math.max(1, part.length - 1);
  return spread(parts[0]) >= spread(parts[1])
    ? { variables, parts }
    : { variables: variables.reverse(), parts: parts.reverse() };
}

/** The tuples of one `allDifferent` rule, and which of them holds each place. */
export class Tuples implements Guard {
  readonly count: number;
  /** Two for each tuple. */
  readonly variables: Int32Array;
  /** By variable: its index in `variables`, or -1. */
  readonly indexOf: Int32Array;
  private readonly firstPart: Int32Array;
  private readonly parts: Int32Array;
  /** By place: the tuple that came there last. It may have left, or have company. */
  private readonly holders: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly board: Board,
    pairs: readonly Pair[],
    least: number,
    placeCount: number,
  ) {
    this.count = pairs.length;
    this.variables = Int32Array.from(pairs.flatMap((pair) => pair.variables));
    this.indexOf = new Int32Array(board.problem.variableCount).fill(-1);
    this.variables.forEach((variable, index) => (this.indexOf[variable] = index));
    const parts = pairs.flatMap(({ parts: [coarse, fine] }) => [
      coarse.map((part) => part + fine[0] - least),
      fine.map((part) => part - fine[0]),
    ]);
    this.parts = Int32Array.from(parts.flat());
    this.firstPart = new Int32Array(parts.length);
    for (let index = 1; index < parts.length; index++)
      this.firstPart[index] = this.firstPart[index - 1] + parts[index - 1].length;
    this.holders = new Int32Array(placeCount);
    this.places = new Int32Array(this.count);
  }

  reset(): void {
    this.holders.fill(NOBODY);
    for (let tuple = 0; tuple < this.count; tuple++) this.record(tuple);
  }

  holderAt(tuple: number, coarse: number, fine: number): number {
    const place = this.placeOf(tuple, coarse, fine);
    const holder = this.holders[place];
    return holder !== NOBODY && this.places[holder] === place ? holder : NOBODY;
  }

  admits(): boolean {
    return true;
  }

  accept(): void {
    const { evaluator } = this.board;
    for (let change = 0; change < evaluator.changeCount; change++) {
      const index = this.indexOf[evaluator.changedVariable(change)];
      if (index >= 0) this.record(index >> 1);
    }
  }

  private placeOf(tuple: number, coarse: number, fine: number): number {
    return this.parts[this.firstPart[2 * tuple] + coarse] + this.parts[this.firstPart[2 * tuple + 1] + fine];
  }

  private record(tuple: number): void {
    const { positions } = this.board;
    this.places[tuple] = this.placeOf(
      tuple,
      positions[this.variables[2 * tuple]],
      positions[this.variables[2 * tuple + 1]],
    );
    this.holders[this.places[tuple]] = tuple;
  }
}

/** The tuples of the largest rule that has them. */
export function* findTuples(board: Board): Steps<Tuples | undefined> {
  const { problem } = board;
  const pace = new Pace();
  let best: { pairs: Pair[]; least: number; most: number } | undefined;
  for (const node of problem.constraints) {
    if (pace.due()) yield;
    if (kindOf(problem, node) !== 'allDifferent') continue;
    const found = { pairs: [] as Pair[], least: Infinity, most: -Infinity };
    for (const input of inputsOf(problem, node)) {
      const pair = readPair(problem, input);
      if (pair === undefined) continue;
      found.pairs.push(pair);
      found.least = Math.min(found.least, problem.lower[input]);
      found.most = Math.max(found.most, problem.upper[input]);
      if (pace.due(512)) yield;
    }
    if (found.pairs.length > (best?.pairs.length ?? 1) && found.most - found.least < MOST_PLACES) best = found;
  }
  return best && new Tuples(board, best.pairs, best.least, best.most - best.least + 1);
}

const enum Sides {
  Coarse = 1,
  Fine = 2,
}

class Relocate implements Move {
  constructor(
    readonly name: string,
    private readonly board: Board,
    private readonly tuples: Tuples,
    private readonly sides: number,
    private readonly aim: Aim | undefined,
  ) {}

  propose(): boolean {
    const { board, tuples, aim } = this;
    if (aim === undefined) return this.relocate(board.random.below(tuples.count), this.sides, -1, ANY_POSITION);
    if (!aim.atTrouble(0.7)) return false;
    const index = tuples.indexOf[aim.variable];
    return (
      index >= 0 &&
      this.relocate(index >> 1, board.random.next() < 0.3 ? this.sides : 1 << (index & 1), index & 1, aim.position)
    );
  }

  private relocate(tuple: number, sides: number, aimedSide: number, aimedPosition: number): boolean {
    const { board, tuples } = this;
    const { positions } = board;
    const coarse = tuples.variables[2 * tuple];
    const fine = tuples.variables[2 * tuple + 1];
    const toCoarse =
      aimedSide === 0 && aimedPosition >= 0
        ? aimedPosition
        : sides & Sides.Coarse
          ? board.otherOption(coarse)
          : positions[coarse];
    const toFine =
      aimedSide === 1 && aimedPosition >= 0
        ? aimedPosition
        : sides & Sides.Fine
          ? board.otherOption(fine)
          : positions[fine];
    const holder = tuples.holderAt(tuple, toCoarse, toFine);
    if (holder !== NOBODY) {
      if (!board.give(tuples.variables[2 * holder], board.labelOf(coarse))) return false;
      if (!board.give(tuples.variables[2 * holder + 1], board.labelOf(fine))) return false;
    }
    board.place(coarse, toCoarse);
    board.place(fine, toFine);
    return true;
  }
}

export function tupleMoves(board: Board, aim: Aim, tuples: Tuples): Move[] {
  return [
    new Relocate('tuple first', board, tuples, Sides.Coarse, undefined),
    new Relocate('tuple second', board, tuples, Sides.Fine, undefined),
    new Relocate('tuple both', board, tuples, Sides.Coarse | Sides.Fine, undefined),
    new Relocate('tuple aimed', board, tuples, Sides.Coarse | Sides.Fine, aim),
  ];
}
