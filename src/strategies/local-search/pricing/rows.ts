// The parts that pricing plans one at a time: each sequence, and each other small variable on its own.
import type { Problem } from '../../../problem/problem.js';
import type { Menu } from '../moves/menu.js';
import type { Sequences } from '../sequences/find.js';

/** The sequences come first, with the places that they have in `Sequences`. */
export interface Rows {
  readonly count: number;
  readonly sequenceCount: number;
  /** By row: its first place. */
  readonly first: Int32Array;
  /** By place. */
  readonly variables: Int32Array;
  readonly rowAt: Int32Array;
  /** By variable; -1 for a wide one. */
  readonly placeOf: Int32Array;
}

export function listRows(problem: Problem, sequences: Sequences, menu: Menu): Rows {
  const placeOf = sequences.placeOf.slice();
  const variables = new Int32Array(problem.variableCount);
  const rowAt = new Int32Array(problem.variableCount);
  const first = [...sequences.first];
  variables.set(sequences.variables);
  rowAt.set(sequences.sequenceAt);
  let places = sequences.variables.length;
  for (let variable = 0; variable < problem.variableCount; variable++) {
    if (placeOf[variable] >= 0 || menu.optionCount(variable) === 0) continue;
    placeOf[variable] = places;
    variables[places] = variable;
    rowAt[places] = first.length - 1;
    first.push(++places);
  }
  return {
    count: first.length - 1,
    sequenceCount: sequences.count,
    first: Int32Array.from(first),
    variables: variables.subarray(0, places),
    rowAt,
    placeOf,
  };
}
