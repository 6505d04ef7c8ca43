/** A set of small integers with constant-time changes, whose members lie in `items[0 .. size - 1]`. */
export class SparseSet {
  readonly items: Int32Array;
  size = 0;
  private readonly places: Int32Array;

  constructor(limit: number) {
    this.items = new Int32Array(limit);
    this.places = new Int32Array(limit);
  }

  has(item: number): boolean {
    const place = this.places[item];
    return place < this.size && this.items[place] === item;
  }

  add(item: number): void {
    if (this.has(item)) return;
    this.places[item] = this.size;
    this.items[this.size++] = item;
  }

  delete(item: number): void {
    if (!this.has(item)) return;
    const last = this.items[--this.size];
    this.items[this.places[item]] = last;
    this.places[last] = this.places[item];
  }

  clear(): void {
    this.size = 0;
  }
}
