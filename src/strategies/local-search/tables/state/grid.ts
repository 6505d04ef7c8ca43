// Lays the allowed slots out as a rectangle: a row for each variable, and a column for each value still in use.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import type { Slots } from '../structure/slots.js';

/** The cell of a variable and a column is `variable * width + column`. */
export interface Grid {
  readonly slots: Slots;
  readonly width: number;
  /** Also the index of a spare cell, which stands for every slot that is not allowed. */
  readonly cellCount: number;
  /** By slot. */
  readonly cellOf: Int32Array;
  /** By cell: its slot, or -1 if its variable may not go there. */
  readonly slotOf: Int32Array;
}

export function* layOut(slots: Slots, allowed: Uint8Array): Steps<Grid> {
  const { variableCount, first, columns } = slots;
  const renumbered = new Int32Array(slots.width).fill(-1);
  let width = 0;
  for (let slot = 0; slot < slots.count; slot++)
    if (allowed[slot] === 1 && renumbered[columns[slot]] < 0) renumbered[columns[slot]] = width++;
  yield;
  const cellCount = variableCount * width;
  const cellOf = new Int32Array(slots.count).fill(cellCount);
  const slotOf = new Int32Array(cellCount).fill(-1);
  const pace = new Pace();
  for (let variable = 0; variable < variableCount; variable++) {
    for (let slot = first[variable]; slot < first[variable + 1]; slot++)
      if (allowed[slot] === 1) slotOf[(cellOf[slot] = variable * width + renumbered[columns[slot]])] = slot;
    if (pace.due(slots.width)) yield;
  }
  return { slots, width, cellCount, cellOf, slotOf };
}

/** By variable: the column of its position, or -1 if it has none or that is not allowed. */
export function columnsAt({ slots, width, cellCount, cellOf }: Grid, positions: Int32Array): Int32Array {
  return positions.map((position, variable) => {
    const cell = position < 0 ? cellCount : cellOf[slots.first[variable] + position];
    return cell === cellCount ? -1 : cell - variable * width;
  });
}

export function positionsAt({ slots, width, slotOf }: Grid, columns: Int32Array): Int32Array {
  return columns.map((column, variable) => slotOf[variable * width + column] - slots.first[variable]);
}
