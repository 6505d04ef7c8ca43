// The arrays of incremental evaluation.
//
// Everything is a *cell*: a running sum, and an output that is a function of it. Variables add to sums through
// entries indexed by (variable, position), and outputs add to later sums through links. A change therefore touches
// only the cells where the old or the new value counts. What is not a sum is a cell whose output a tracker gives.
import type { Tracker } from './form.js';

/** Offsets into `numbers`, from `cell * Stride.Cell`. */
export const enum CellNumber {
  Sum,
  Output,
  /** What one unit of output adds to the quantity that a search minimises. */
  Weight,
  /** What one unit of output adds to its level's true cost. */
  Price,
}

/** Offsets into `details`, from `cell * Stride.Cell`. */
export const enum CellDetail {
  /** `CellState.Clean` or `Settled`, or else the next cell in its queue. */
  State,
  /** Cells settle in rising order of rank. */
  Rank,
  /** A `Response` in the low two bits; above them an offset into `responses`, or a tracker's index. */
  Response,
  FirstLink,
}

export const enum CellState {
  LastInQueue = -1,
  Clean = -2,
  Settled = -3,
}

export const enum Response {
  /** A `Shape` of the sum. */
  Shape,
  /** The entry of a table at the sum. */
  Table,
  Tracker,
}

/** Offsets into `responses`. */
export const enum ShapeField {
  Low,
  High,
  Below,
  Above,
  Jump,
  Inside,
}

export const enum Stride {
  Cell = 4,
  /** A watcher is a tracker's cell, the index of its input, and an offset into `responses` for a lookup, or -1. */
  Watcher = 3,
}

/** Cells that a hard rule rests on settle first, so that a hopeless move never reaches the others. */
export const enum Stage {
  Hard,
  Soft,
}

/** Lists whose items are a target cell (as `cell * Stride.Cell`) and an amount. */
export interface Feeds {
  readonly first: Int32Array;
  readonly targets: Int32Array;
  readonly amounts: Float64Array;
}

export interface Layout {
  readonly cellCount: number;
  readonly numbers: Float64Array;
  readonly details: Int32Array;
  readonly responses: Float64Array;
  /** By cell: its sum before anything is added. */
  readonly constants: Float64Array;
  /** The cells in rising order of rank. */
  readonly order: Int32Array;
  readonly firstSoftRank: number;
  readonly rankCount: number;
  /** Whether no cost rests on a cell of the hard stage. */
  readonly areStagesApart: boolean;

  /** By variable: its first slot, or -1. A variable with slots has one for each position. */
  readonly firstSlot: Int32Array;
  /** By `2 * slot + stage`: what is added while the variable has that position. */
  readonly entries: Feeds;
  /** By `2 * variable + stage`: what each unit of its value adds, and in `perPosition` each unit of its position. */
  readonly slopes: Feeds & { readonly perPosition: Float64Array };
  /** By `2 * variable + stage`. */
  readonly watchers: { readonly first: Int32Array; readonly items: Int32Array };
  /** From a cell's `FirstLink` to the next cell's. A negative target is `~cell` of a tracker, and its amount an index. */
  readonly links: Omit<Feeds, 'first'>;

  readonly trackers: readonly Tracker[];
  readonly trackerInputs: readonly Float64Array[];

  /** The cells whose output must be 0. */
  readonly hardCells: Int32Array;
  /** By cell: for a hard cell, the index of its constraint; else -1. */
  readonly constraintOf: Int32Array;
  /** By cell: about how much one change moves its output. */
  readonly units: Float64Array;
  /** The cells with a price. */
  readonly costCells: Int32Array;
  /** By cell. */
  readonly levelOf: Int32Array;
  /** By level. */
  readonly costOffsets: Float64Array;
}

/** The output of a cell that no tracker computes. */
export function respond(responses: Float64Array, response: number, sum: number): number {
  const at = response >> 2;
  if ((response & 3) === Response.Table) return responses[at + (sum | 0)];
  const low = responses[at + ShapeField.Low];
  if (sum < low) return responses[at + ShapeField.Jump] + (low - sum) * responses[at + ShapeField.Below];
  const high = responses[at + ShapeField.High];
  if (sum > high) return responses[at + ShapeField.Jump] + (sum - high) * responses[at + ShapeField.Above];
  return responses[at + ShapeField.Inside];
}
