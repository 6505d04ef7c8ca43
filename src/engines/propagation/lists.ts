// Growable storage for the solver: many lists in one array, and lists of bounds.

export function widened<Items extends Uint8Array | Int32Array | Float64Array>(items: Items, length: number): Items {
  const wider = new (items.constructor as new (length: number) => Items)(length);
  wider.set(items);
  return wider;
}

/** The list of key `k` is `items[spans[3k]] .. items[spans[3k + 1] - 1]`. A push may move it and replace both arrays. */
export class Lists {
  items = new Int32Array(256);
  /** By key: where its list begins, where it ends, and where its room ends. */
  spans = new Int32Array(0);
  private used = 0;

  /** Keys below `count` may be used from now on. */
  reserve(count: number): void {
    this.spans = widened(this.spans, 3 * count);
  }

  push(key: number, item: number): void {
    if (this.spans[3 * key + 1] === this.spans[3 * key + 2]) this.move(key);
    this.items[this.spans[3 * key + 1]++] = item;
  }

  /** For lists that hold nothing but pairs. */
  pushPair(key: number, first: number, second: number): void {
    const { spans } = this;
    if (spans[3 * key + 1] === spans[3 * key + 2]) this.move(key);
    const end = spans[3 * key + 1];
    this.items[end] = first;
    this.items[end + 1] = second;
    spans[3 * key + 1] = end + 2;
  }

  private move(key: number): void {
    const { spans, used } = this;
    const size = spans[3 * key + 1] - spans[3 * key];
    const room = Math.max(4, 2 * size);
    if (used + room > this.items.length) this.items = widened(this.items, 2 * (used + room));
    const { items } = this;
    for (let at = 0, from = spans[3 * key]; at < size; at++) items[used + at] = items[from + at];
    spans[3 * key] = used;
    spans[3 * key + 1] = used + size;
    spans[3 * key + 2] = this.used = used + room;
  }
}

/** Statements of the form `view >= bound`. */
export class Premises {
  views = new Int32Array(64);
  bounds = new Float64Array(64);
  size = 0;

  push(view: number, bound: number): void {
    if (this.size === this.views.length) this.grow();
    this.views[this.size] = view;
    this.bounds[this.size++] = bound;
  }

  private grow(): void {
    this.views = widened(this.views, 2 * this.size);
    this.bounds = widened(this.bounds, 2 * this.size);
  }
}
