// Typed arrays that grow as they are filled.

type Numbers = Uint8Array | Int32Array | Float64Array;

export class Column<Items extends Numbers> {
  /** Valid up to `length`. Growing replaces it, so do not hold on to it across a `push`. */
  items: Items;
  length = 0;

  constructor(
    private readonly type: new (length: number) => Items,
    capacity = 16,
  ) {
    this.items = new type(Math.max(1, capacity));
  }

  /** Returns the index of the new item. */
  push(value: number): number {
    if (this.length === this.items.length) {
      const larger = new this.type(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length] = value;
    return this.length++;
  }

  /** The items so far, without a copy. */
  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}

export const intColumn = (capacity?: number): Column<Int32Array> => new Column<Int32Array>(Int32Array, capacity);
export const floatColumn = (capacity?: number): Column<Float64Array> =>
  new Column<Float64Array>(Float64Array, capacity);
