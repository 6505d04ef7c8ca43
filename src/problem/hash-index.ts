// Finds equal things by their hash, so that they can be shared.
import { intColumn } from './columns.js';

/** Folds a number into a 32-bit hash. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value ^ Math.imul(value / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Holds the ids 0, 1, 2, … under their hashes. */
export class HashIndex {
  private readonly hashes = intColumn();
  /** Ids plus one, by open addressing. */
  private cells: Int32Array;

  constructor(expected = 16) {
    this.cells = new Int32Array(2 ** Math.ceil(Math.log2(2 * expected + 2)));
  }

  /** The first id under `hash` that `matches`, or -1. */
  find(hash: number, matches: (id: number) => boolean): number {
    const mask = this.cells.length - 1;
    for (let cell = hash & mask; this.cells[cell] !== 0; cell = (cell + 1) & mask) {
      const id = this.cells[cell] - 1;
      if (this.hashes.items[id] === hash && matches(id)) return id;
    }
    return -1;
  }

  /** Returns the next id. */
  add(hash: number): number {
    const id = this.hashes.push(hash);
    if (2 * id >= this.cells.length) {
      this.cells = new Int32Array(2 * this.cells.length);
      for (let earlier = 0; earlier < id; earlier++) this.place(earlier);
    }
    this.place(id);
    return id;
  }

  private place(id: number): void {
    const mask = this.cells.length - 1;
    let cell = this.hashes.items[id] & mask;
    while (this.cells[cell] !== 0) cell = (cell + 1) & mask;
    this.cells[cell] = id + 1;
  }
}
