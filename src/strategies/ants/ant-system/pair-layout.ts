// Where the trail on a pair of slots is kept. Small models keep every pair; large ones keep a bounded part.
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Adjacency } from '../../../problem/adjacency.js';
import type { Slots } from '../slots.js';

/** The slots that an ant has taken so far. */
export class Tour {
  readonly slots: Int32Array;
  length = 0;
  /** By variable: its slot, or -1. */
  readonly slotOf: Int32Array;

  constructor(variableCount: number) {
    this.slots = new Int32Array(variableCount);
    this.slotOf = new Int32Array(variableCount).fill(-1);
  }

  clear(): void {
    this.length = 0;
    this.slotOf.fill(-1);
  }

  add(variable: number, slot: number): void {
    this.slots[this.length++] = this.slotOf[variable] = slot;
  }
}

export interface PairLayout {
  readonly size: number;
  /** Sets `sums[offset]` to τ_A for each of a variable's slots. Returns the work done. */
  sum(levels: Float32Array, variable: number, tour: Tour, sums: Float64Array): number;
  /** Adds to the trails that `sum` reads for the slot that a variable has in a complete tour. Returns the work done. */
  lay(levels: Float32Array, variable: number, tour: Tour, amount: number): number;
  /** The variables whose pairs with this one are kept. The variable itself stands for its own trails. */
  partnersOf(variable: number): Iterable<number>;
  /** Where the trail from a partner's slot to a variable's slot is, or -1 if it is not kept. */
  indexOf(variable: number, slot: number, partner: number, partnerSlot: number): number;
}

/** A square matrix. A pair is kept in both directions, and each direction gets a deposit once. */
export class DenseLayout implements PairLayout {
  readonly size: number;

  constructor(private readonly slots: Slots) {
    // `sum` reads three rows at a time.
    this.size = slots.count * (slots.count + 2);
  }

  sum(levels: Float32Array, variable: number, { slots: taken, length }: Tour, sums: Float64Array): number {
    const { first, count } = this.slots;
    const size = first[variable + 1] - first[variable];
    if (length === 0) sums.fill(1, 0, size);
    for (let offset = 0; offset < size && length > 0; offset += 3) {
      const row = Math.imul(first[variable] + offset, count);
      let one = 0;
      let two = 0;
      let three = 0;
      for (let at = 0; at < length; at++) {
        const index = (row + taken[at]) | 0;
        one += levels[index];
        two += levels[(index + count) | 0];
        three += levels[(index + count + count) | 0];
      }
      sums[offset] = one;
      sums[offset + 1] = two;
      sums[offset + 2] = three;
    }
    return (size * length) >> 4;
  }

  lay(levels: Float32Array, variable: number, { slots: taken, length, slotOf }: Tour, amount: number): number {
    const row = slotOf[variable] * this.slots.count;
    for (let at = 0; at < length; at++) levels[row + taken[at]] += amount;
    return length >> 4;
  }

  partnersOf(): Iterable<number> {
    return this.slots.domains.keys();
  }

  indexOf(variable: number, slot: number, partner: number, partnerSlot: number): number {
    return variable === partner ? -1 : slot * this.slots.count + partnerSlot;
  }
}

/** What a sparse layout keeps: for each variable its partners, and for each of those where its block begins. */
export interface Blocks extends Adjacency {
  readonly starts: Int32Array;
}

/** Gives each variable its first partners, as far as its share of `budget` trails goes. */
export function* chooseBlocks(slots: Slots, partners: Adjacency, budget: number): Steps<Blocks> {
  const variableCount = slots.domains.length;
  const first = new Int32Array(variableCount + 1);
  const items = new Int32Array(partners.items.length);
  const starts = new Int32Array(partners.items.length + 1);
  const pace = new Pace();
  let kept = 0;
  starts[0] = slots.count;
  for (let variable = 0; variable < variableCount; variable++) {
    const end = slots.count + (budget * slots.first[variable + 1]) / slots.count;
    for (let at = partners.first[variable]; at < partners.first[variable + 1]; at++) {
      const next = starts[kept] + slots.sizeOf(variable) * slots.sizeOf(partners.items[at]);
      if (next > end) break;
      items[kept++] = partners.items[at];
      starts[kept] = next;
    }
    first[variable + 1] = kept;
    if (pace.due(16)) yield;
  }
  return { first, items: items.slice(0, kept), starts: starts.slice(0, kept + 1) };
}

/** Each slot has one trail of its own, which stands in for all the pairs that are not kept. Blocks of pairs follow. */
export class SparseLayout implements PairLayout {
  readonly size: number;

  constructor(
    private readonly slots: Slots,
    private readonly blocks: Blocks,
  ) {
    this.size = blocks.starts[blocks.starts.length - 1];
  }

  sum(levels: Float32Array, variable: number, { slotOf }: Tour, sums: Float64Array): number {
    const { first, items } = this.blocks;
    const size = this.slots.sizeOf(variable);
    for (let offset = 0; offset < size; offset++) sums[offset] = levels[this.slots.first[variable] + offset];
    for (let block = first[variable]; block < first[variable + 1]; block++) {
      if (slotOf[items[block]] < 0) continue;
      const row = this.rowOf(block, size, slotOf[items[block]]);
      for (let offset = 0; offset < size; offset++) sums[offset] += levels[row + offset];
    }
    return (size * (1 + first[variable + 1] - first[variable])) >> 3;
  }

  lay(levels: Float32Array, variable: number, { slotOf }: Tour, amount: number): number {
    const { first, items } = this.blocks;
    const offset = slotOf[variable] - this.slots.first[variable];
    levels[slotOf[variable]] += amount;
    for (let block = first[variable]; block < first[variable + 1]; block++)
      levels[this.rowOf(block, this.slots.sizeOf(variable), slotOf[items[block]]) + offset] += amount;
    return 1 + first[variable + 1] - first[variable];
  }

  partnersOf(variable: number): Iterable<number> {
    const { first, items } = this.blocks;
    return [variable, ...items.subarray(first[variable], first[variable + 1])];
  }

  indexOf(variable: number, slot: number, partner: number, partnerSlot: number): number {
    const { first, items } = this.blocks;
    if (variable === partner) return slot === partnerSlot ? slot : -1;
    for (let block = first[variable]; block < first[variable + 1]; block++) {
      if (items[block] === partner)
        return this.rowOf(block, this.slots.sizeOf(variable), partnerSlot) + slot - this.slots.first[variable];
    }
    return -1;
  }

  private rowOf(block: number, size: number, partnerSlot: number): number {
    return this.blocks.starts[block] + size * (partnerSlot - this.slots.first[this.blocks.items[block]]);
  }
}
