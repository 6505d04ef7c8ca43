// One constraint agent's copy of its domains, and the allowed tuples that it has found.
// A slot is one value of one of its variables. A tuple supports every value in it, whichever it was sought for.

/** A slot's fields: how many live tuples hold it, the last cell that does, and the first cell of its own first support. */
const HELD = 0;
const LAST_CELL = 1;
const FIRST_SUPPORT = 2;
const FIELDS = 3;
/** In `HELD`. */
const DELETED = -1;
const NONE = -1;

export class Supports {
  /** Values that have lost their last support, each as a place in the scope and then a position in that domain. */
  readonly orphans: number[] = [];
  isWipedOut = false;
  /** By place: its first slot, and how many values it has left. */
  private readonly offsets: number[] = [];
  private readonly left: number[];
  private readonly slots: Int32Array;
  /** The tuples, end to end. By cell: its position, and the previous cell with the same slot. */
  private readonly positions: number[] = [];
  private readonly previousCells: number[] = [];
  private readonly isLost: boolean[] = [];

  constructor(readonly sizes: readonly number[]) {
    let count = 0;
    for (const size of sizes) this.offsets.push((count += size) - size);
    this.left = [...sizes];
    this.slots = new Int32Array(FIELDS * count).fill(NONE);
    for (let slot = 0; slot < count; slot++) this.slots[FIELDS * slot + HELD] = 0;
  }

  needsSupport(place: number, position: number): boolean {
    return this.slots[this.at(place, position) + HELD] === 0;
  }

  /** The first live position from `position` on, going by `step`; one past the end if there is none. */
  nextLive(place: number, position: number, step: 1 | -1 = 1): number {
    const size = this.sizes[place];
    while (position >= 0 && position < size && this.slots[this.at(place, position) + HELD] === DELETED)
      position += step;
    return position;
  }

  /** A search may resume only from a value's own first support: one found for its partner says nothing of earlier tuples. */
  resumeFrom(place: number, position: number): readonly number[] | undefined {
    const cell = this.slots[this.at(place, position) + FIRST_SUPPORT];
    return cell === NONE ? undefined : this.positions.slice(cell, cell + this.sizes.length);
  }

  /** Stores a copy of the first support of the value at `place`. */
  add(tuple: readonly number[], place: number): void {
    // With one variable, a support is lost only with the value itself.
    if (tuple.length === 1) return;
    const { slots, positions } = this;
    slots[this.at(place, tuple[place]) + FIRST_SUPPORT] = positions.length;
    this.isLost.push(false);
    for (let other = 0; other < tuple.length; other++) {
      const at = this.at(other, tuple[other]);
      slots[at + HELD]++;
      this.previousCells.push(slots[at + LAST_CELL]);
      slots[at + LAST_CELL] = positions.push(tuple[other]) - 1;
    }
  }

  /** The value may be gone already. */
  delete(place: number, position: number): void {
    const { slots } = this;
    const at = this.at(place, position);
    if (slots[at + HELD] === DELETED) return;
    for (let cell = slots[at + LAST_CELL]; cell !== NONE; cell = this.previousCells[cell])
      this.lose(cell - place, place);
    slots[at + HELD] = DELETED;
    if (--this.left[place] === 0) this.isWipedOut = true;
  }

  private at(place: number, position: number): number {
    return FIELDS * (this.offsets[place] + position);
  }

  private lose(firstCell: number, culprit: number): void {
    const arity = this.sizes.length;
    if (this.isLost[firstCell / arity]) return;
    this.isLost[firstCell / arity] = true;
    for (let place = 0; place < arity; place++) {
      const position = this.positions[firstCell + place];
      if (--this.slots[this.at(place, position) + HELD] === 0 && place !== culprit) this.orphans.push(place, position);
    }
  }
}
