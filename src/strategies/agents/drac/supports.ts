// One constraint agent's copy of its domains, and the allowed tuples that it has found.
// A slot is one value of one of its variables. A tuple supports every value in it, whichever it was sought for.

interface Support {
  /** By place in the scope: a position in that variable's domain. */
  readonly positions: readonly number[];
  isLive: boolean;
}

export class Supports {
  /** By place: its first slot. The last entry is the number of slots. */
  private readonly offsets = [0];
  private readonly isDeleted: Uint8Array;
  private readonly left: number[];
  /** By slot: how many live tuples hold it, and every tuple that has. */
  private readonly held: Int32Array;
  private readonly holders: (Support[] | undefined)[];
  /** By slot: the tuple that its own last search found. No earlier tuple can support it. */
  private readonly firsts: (Support | undefined)[];
  /** Values that have lost their last support, each as a place and then a position. */
  readonly orphans: number[] = [];

  constructor(readonly sizes: readonly number[]) {
    let slots = 0;
    for (const size of sizes) this.offsets.push((slots += size));
    this.left = [...sizes];
    this.isDeleted = new Uint8Array(slots);
    this.held = new Int32Array(slots);
    this.holders = new Array<undefined>(slots);
    this.firsts = new Array<undefined>(slots);
  }

  get isWipedOut(): boolean {
    return this.left.includes(0);
  }

  needsSupport(place: number, position: number): boolean {
    const slot = this.offsets[place] + position;
    return this.isDeleted[slot] === 0 && this.held[slot] === 0;
  }

  /** The first live position from `position` on, going by `step`; one past the end if there is none. */
  nextLive(place: number, position: number, step: 1 | -1 = 1): number {
    const offset = this.offsets[place];
    while (position >= 0 && position < this.sizes[place] && this.isDeleted[offset + position] === 1) position += step;
    return position;
  }

  /** A search may resume only from a value's own first support: one found for its partner says nothing of earlier tuples. */
  resumeFrom(place: number, position: number): readonly number[] | undefined {
    return this.firsts[this.offsets[place] + position]?.positions;
  }

  /** Stores the first support of the value at `place`. */
  add(positions: readonly number[], place: number): void {
    // With one variable, a support is lost only with the value itself.
    if (positions.length === 1) return;
    const support = { positions, isLive: true };
    this.firsts[this.offsets[place] + positions[place]] = support;
    for (let other = 0; other < positions.length; other++) {
      const slot = this.offsets[other] + positions[other];
      this.held[slot]++;
      (this.holders[slot] ??= []).push(support);
    }
  }

  /** The value may be gone already. */
  delete(place: number, position: number): void {
    const slot = this.offsets[place] + position;
    if (this.isDeleted[slot] === 1) return;
    this.isDeleted[slot] = 1;
    this.left[place]--;
    for (const support of this.holders[slot] ?? []) {
      if (!support.isLive) continue;
      support.isLive = false;
      support.positions.forEach((partner, other) => {
        if (--this.held[this.offsets[other] + partner] === 0 && other !== place) this.orphans.push(other, partner);
      });
    }
    this.holders[slot] = undefined;
  }
}
