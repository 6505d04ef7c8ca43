// Which tuple holds each place.
import type { Board, Guard } from './move.js';
import type { Tuples } from './tuples.js';

export const NOBODY = -1;

/** If `isStrict`, it keeps the tuples apart. */
export class Occupancy implements Guard {
  /** By place: the tuple that came there last. It may have left. */
  private readonly holders: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly board: Board,
    readonly tuples: Tuples,
    private readonly isStrict: boolean,
  ) {
    this.holders = new Int32Array(tuples.placeCount);
    this.places = new Int32Array(tuples.count);
  }

  reset(): void {
    this.holders.fill(NOBODY);
    for (let tuple = 0; tuple < this.tuples.count; tuple++) this.record(tuple);
  }

  holderOf(place: number): number {
    const holder = this.holders[place];
    return holder !== NOBODY && this.places[holder] === place ? holder : NOBODY;
  }

  /** The holder, unless the move on trial takes it away. */
  holderOnTrial(place: number): number {
    const holder = this.holderOf(place);
    return holder !== NOBODY && this.placeNow(holder) === place ? holder : NOBODY;
  }

  admits(): boolean {
    const { evaluator } = this.board;
    const { indexOf } = this.tuples;
    for (let change = 0; this.isStrict && change < evaluator.changeCount; change++) {
      const tuple = indexOf[evaluator.changedVariable(change)] >> 1;
      if (tuple < 0) continue;
      const place = this.placeNow(tuple);
      const holder = this.holderOnTrial(place);
      if (holder !== NOBODY && holder !== tuple) return false;
      for (let earlier = 0; earlier < change; earlier++) {
        const other = indexOf[evaluator.changedVariable(earlier)] >> 1;
        if (other >= 0 && other !== tuple && this.placeNow(other) === place) return false;
      }
    }
    return true;
  }

  accept(): void {
    const { evaluator } = this.board;
    for (let change = 0; change < evaluator.changeCount; change++) {
      const index = this.tuples.indexOf[evaluator.changedVariable(change)];
      if (index >= 0) this.record(index >> 1);
    }
  }

  placeNow(tuple: number): number {
    const { positions } = this.board;
    const { variables } = this.tuples;
    return this.tuples.placeOf(tuple, positions[variables[2 * tuple]], positions[variables[2 * tuple + 1]]);
  }

  private record(tuple: number): void {
    this.places[tuple] = this.placeNow(tuple);
    this.holders[this.places[tuple]] = tuple;
  }
}
