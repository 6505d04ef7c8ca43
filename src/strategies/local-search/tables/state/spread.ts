// Adds what a variable's value brings about to the other variables' cells, or takes it off again.
import type { Links } from '../structure/links.js';
import type { Grid } from './grid.js';

/** A number for each cell. */
export interface Sums {
  add(cell: number, amount: number): void;
}

export class Spread {
  /** `columns` is the present assignment, with -1 for a variable that has no place. */
  constructor(
    private readonly links: Links,
    private readonly grid: Grid,
    private readonly columns: Int32Array,
    private readonly sums: Sums,
  ) {}

  /** With a sign of 1 the variable enters the column, and with -1 it leaves. Returns the work done. */
  apply(variable: number, column: number, sign: number): number {
    const { links, sums } = this;
    const { cellOf, slotOf, width } = this.grid;
    const slot = slotOf[variable * width + column];
    const { first, items } = links.partners;
    const { amounts, bucketsOf, wideOf } = links;
    for (let link = first[slot], end = first[slot + 1]; link < end; link++)
      sums.add(cellOf[items[link]], sign * amounts[link]);
    let work = first[slot + 1] - first[slot];
    for (let at = bucketsOf.first[slot]; at < bucketsOf.first[slot + 1]; at++)
      work += this.applyBucket(bucketsOf.items[at], variable, sign);
    for (let at = wideOf.first[variable]; at < wideOf.first[variable + 1]; at++)
      work += this.applyWide(wideOf.items[at], variable, slot, sign);
    return 2 * work + 8;
  }

  private applyBucket(bucket: number, variable: number, sign: number): number {
    const { first, items } = this.links.buckets;
    const { cellOf, slots } = this.grid;
    const ownFirst = slots.first[variable];
    const ownEnd = slots.first[variable + 1];
    for (let at = first[bucket], end = first[bucket + 1]; at < end; at++)
      if (items[at] < ownFirst || items[at] >= ownEnd) this.sums.add(cellOf[items[at]], sign);
    return first[bucket + 1] - first[bucket];
  }

  /** A table counts in a variable's row only while all its other variables have a place. */
  private applyWide(index: number, variable: number, slot: number, sign: number): number {
    const { scope, table } = this.links.wide[index];
    const { columns, sums } = this;
    const { cellOf, slotOf, width } = this.grid;
    const { first } = this.grid.slots;
    let tuple = 0;
    let missing = -1;
    for (let place = 0; place < scope.length; place++) {
      const member = scope[place];
      tuple *= first[member + 1] - first[member];
      if (member === variable) tuple += slot - first[member];
      else if (columns[member] >= 0) tuple += slotOf[member * width + columns[member]] - first[member];
      else if (missing < 0) missing = member;
      else return scope.length;
    }
    let work = 6 * scope.length;
    for (let place = scope.length - 1, stride = 1; place >= 0; place--) {
      const member = scope[place];
      const size = first[member + 1] - first[member];
      if (member === missing || (missing < 0 && member !== variable)) {
        const own = missing < 0 ? slotOf[member * width + columns[member]] - first[member] : 0;
        for (let position = 0, entry = tuple - own * stride; position < size; position++, entry += stride)
          if (table[entry] !== 0) sums.add(cellOf[first[member] + position], sign * table[entry]);
        work += size;
      }
      stride *= size;
    }
    return work;
  }
}
