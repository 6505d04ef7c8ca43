// The hard rules about neighbouring places of each sequence, in a form that checks a change in a few lookups:
// a decision diagram, and for each place a table of the pairs that it may form with the place before.
import { REJECT } from '../../../constraints/automaton/transitions.js';

/** Offsets from `place * PlaceField.Stride`. */
export const enum PlaceField {
  Variable,
  FirstSymbol,
  /** Its pairs lie at `FirstPair + earlier * PairStride + position`; a stride of 0 makes one row serve all. */
  FirstPair,
  PairStride,
  Stride,
}

/** A state is an offset into `next`. */
export interface Grammar {
  readonly places: Int32Array;
  readonly symbols: Int32Array;
  /** At `state + symbol`: the state after the place, or `REJECT`. */
  readonly next: Int32Array;
  readonly pairs: Uint8Array;
  /** By place: the first of the states before it. A sequence starts in that of its first place. */
  readonly firstStates: Int32Array;
}

/** The state after a place, or `REJECT`. `earlier` is the position at the place before. */
export function advance(
  { places, symbols, next, pairs }: Grammar,
  place: number,
  state: number,
  earlier: number,
  position: number,
): number {
  const at = PlaceField.Stride * place;
  if (pairs[places[at + PlaceField.FirstPair] + earlier * places[at + PlaceField.PairStride] + position] === 0)
    return REJECT;
  return next[state + symbols[places[at + PlaceField.FirstSymbol] + position]];
}
