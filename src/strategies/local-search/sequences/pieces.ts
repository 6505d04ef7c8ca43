// Joins the pieces of a band that gaps have cut up, such as the days either side of a holiday that has no variables.
// Pieces belong together if one hard sum reads nearly all of them.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { inputsOf, kindOf, type Problem } from '../../../problem/problem.js';

const LEAST_READ = 0.9;

export interface Piece {
  readonly variables: readonly number[];
  /** Whether it is long enough to be a sequence on its own. */
  readonly isBand: boolean;
}

export function* joinPieces(problem: Problem, pieces: readonly Piece[]): Steps<Int32Array[]> {
  const pieceOf = new Array<Piece | undefined>(problem.variableCount).fill(undefined);
  for (const piece of pieces) for (const variable of piece.variables) pieceOf[variable] = piece;
  const totals: { members: Piece[]; length: number }[] = [];
  const pace = new Pace();
  for (const node of problem.constraints) {
    const [sum] = inputsOf(problem, node);
    if (pace.due(16)) yield;
    if (kindOf(problem, node) !== 'within' || kindOf(problem, sum) !== 'linear') continue;
    const read = [...new Set(inputsOf(problem, sum))];
    if (pace.due(16 * read.length)) yield;
    // A sum over most of the model is a budget for many sequences.
    if (2 * read.length > problem.variableCount || read.some((input) => pieceOf[input] === undefined)) continue;
    const members = [...new Set(read.map((variable) => pieceOf[variable] as Piece))];
    const length = members.reduce((count, { variables }) => count + variables.length, 0);
    if (read.length >= LEAST_READ * length && members.some(({ isBand }) => isBand)) totals.push({ members, length });
  }
  const left = new Set(pieces);
  const joined: (readonly number[])[] = [];
  for (const { members } of totals.sort((first, second) => first.length - second.length)) {
    if (!members.every((piece) => left.has(piece))) continue;
    for (const piece of members) left.delete(piece);
    joined.push(members.flatMap(({ variables }) => variables));
  }
  for (const { variables, isBand } of left) if (isBand) joined.push(variables);
  return joined.map((variables) => Int32Array.from(variables));
}
