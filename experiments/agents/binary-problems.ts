// Random binary constraint problems, as the papers on DIBT and DRAC draw them.
import type { Random } from '../../src/engines/random.js';
import { Model, table } from '../../src/index.js';

export interface BinaryConstraint {
  readonly first: number;
  readonly second: number;
  /** By the first variable's value, and then the second's. */
  readonly allows: readonly (readonly boolean[])[];
}

export interface BinaryProblem {
  readonly variables: number;
  readonly values: number;
  readonly constraints: readonly BinaryConstraint[];
}

export interface Shape {
  readonly variables: number;
  readonly values: number;
  /** The share of pairs of variables that have a constraint. */
  readonly density: number;
  /** The share of pairs of values that a constraint forbids. */
  readonly tightness: number;
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export function pairsOf(count: number): [number, number][] {
  return upTo(count).flatMap((second) => upTo(second).map((first): [number, number] => [first, second]));
}

/** Exactly that share of `0 .. count - 1`. */
function choose(random: Random, count: number, share: number): number[] {
  return random.shuffle(upTo(count)).slice(0, Math.round(share * count));
}

export function randomBinaryProblem(random: Random, { variables, values, density, tightness }: Shape): BinaryProblem {
  const pairs = pairsOf(variables);
  const constraints = choose(random, pairs.length, density).map((pair) => {
    const allows = upTo(values).map(() => new Array<boolean>(values).fill(true));
    for (const cell of choose(random, values ** 2, tightness)) allows[Math.floor(cell / values)][cell % values] = false;
    return { first: pairs[pair][0], second: pairs[pair][1], allows };
  });
  return { variables, values, constraints };
}

/** The variables are called x0, x1 and so on. */
export function binaryModel({ variables, values, constraints }: BinaryProblem): Model {
  const model = new Model();
  const x = upTo(variables).map((index) => model.intVar(`x${index}`, 0, values - 1));
  for (const { first, second, allows } of constraints) {
    const rows: number[][] = [];
    allows.forEach((row, value) => row.forEach((isAllowed, other) => isAllowed && rows.push([value, other])));
    model.constraint(table([x[first], x[second]], rows));
  }
  return model;
}
