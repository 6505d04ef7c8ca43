// Reads a problem as items on a grid: each takes a column, such as a period, and a seat of its own in it, such as a room.
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Board } from '../moves/move.js';
import type { Tuples } from '../moves/tuples.js';

/** Items times places. */
const MOST_CHOICES = 2 ** 24;

/** One side of the tuples. A *line* is a column or a seat. */
export interface Axis {
  readonly size: number;
  /** By item. */
  readonly variables: Int32Array;
  /** At `item * size + line`: the position of its variable, or -1 if it may not go there. */
  readonly positions: Int32Array;
}

export interface Seating {
  readonly count: number;
  readonly columns: Axis;
  readonly seats: Axis;
}

function readAxis({ menu }: Board, tuples: Tuples, side: number): Axis | undefined {
  const variables = tuples.variables.filter((_, index) => index % 2 === side);
  const lines = new Map<number, number>();
  for (const variable of variables) {
    for (let option = 0; option < menu.optionCount(variable); option++) {
      const label = menu.labelAt(variable, menu.option(variable, option));
      if (!lines.has(label)) lines.set(label, lines.size);
    }
  }
  if (variables.length * lines.size > MOST_CHOICES / 16) return undefined;
  const positions = new Int32Array(variables.length * lines.size).fill(-1);
  variables.forEach((variable, item) => {
    for (let option = 0; option < menu.optionCount(variable); option++) {
      const position = menu.option(variable, option);
      positions[item * lines.size + (lines.get(menu.labelAt(variable, position)) as number)] = position;
    }
  });
  return { size: lines.size, variables, positions };
}

/** Whether two tuples coincide just when they have the same column and seat. */
function* isGrid({ count, columns, seats }: Seating, tuples: Tuples): Steps<boolean> {
  const placeAt = new Int32Array(columns.size * seats.size).fill(-1);
  const isTaken = new Uint8Array(tuples.placeCount);
  const pace = new Pace();
  for (let item = 0; item < count; item++) {
    for (let column = 0; column < columns.size; column++) {
      const coarse = columns.positions[item * columns.size + column];
      for (let seat = 0; coarse >= 0 && seat < seats.size; seat++) {
        const fine = seats.positions[item * seats.size + seat];
        if (fine < 0) continue;
        const place = tuples.placeOf(item, coarse, fine);
        const cell = column * seats.size + seat;
        if (placeAt[cell] === place) continue;
        if (placeAt[cell] >= 0 || isTaken[place] === 1) return false;
        isTaken[(placeAt[cell] = place)] = 1;
      }
    }
    if (pace.due(placeAt.length)) yield;
  }
  return true;
}

/** The tuples must be kept apart by a guard, and not by cells. */
export function* readSeating(board: Board, tuples: Tuples): Steps<Seating | undefined> {
  const { trackers, firstSlot, slopes } = board.evaluator.layout;
  const matters = (slot: number, variable: number): boolean =>
    slot >= 0 || slopes.first[2 * variable] < slopes.first[2 * variable + 2];
  if (
    trackers.length > 0 ||
    firstSlot.some((slot, variable) => tuples.indexOf[variable] < 0 && matters(slot, variable))
  )
    return undefined;
  const columns = readAxis(board, tuples, 0);
  yield;
  const seats = readAxis(board, tuples, 1);
  if (columns === undefined || seats === undefined || tuples.count * columns.size * seats.size > MOST_CHOICES)
    return undefined;
  const seating = { count: tuples.count, columns, seats };
  return (yield* isGrid(seating, tuples)) ? seating : undefined;
}
