// Many lists in one array.
import { Pace, type Steps } from '../expressions/steps.js';

/** The list of key `k` is `items[first[k]] .. items[first[k + 1] - 1]`. */
export interface Adjacency {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

const CHUNK = 4096;

/** For each key, the indices at which it stands in `keys`, in rising order. */
export function* groupByKey(keys: Int32Array, keyCount: number): Steps<Adjacency> {
  const first = new Int32Array(keyCount + 2);
  const items = new Int32Array(keys.length);
  yield* inChunks(keys.length, (from, to) => {
    for (let index = from; index < to; index++) first[keys[index] + 2]++;
  });
  yield* inChunks(keyCount, (from, to) => {
    for (let key = from; key < to; key++) first[key + 2] += first[key + 1];
  });
  yield* inChunks(keys.length, (from, to) => {
    for (let index = from; index < to; index++) items[first[keys[index] + 1]++] = index;
  });
  return { first: first.subarray(0, keyCount + 1), items };
}

/** Covers `0 .. count - 1` with calls to `work`, yielding between them. */
export function* inChunks(count: number, work: (from: number, to: number) => void): Steps {
  for (let from = 0; from < count; from += CHUNK) {
    work(from, Math.min(count, from + CHUNK));
    if (count > CHUNK) yield;
  }
}

/** Those of `0 .. count - 1` that are wanted. */
export function* select(count: number, isWanted: (index: number) => boolean): Steps<Int32Array> {
  const found = new Int32Array(count);
  let length = 0;
  yield* inChunks(count, (from, to) => {
    for (let index = from; index < to; index++) if (isWanted(index)) found[length++] = index;
  });
  return found.slice(0, length);
}

/** The values of a column in the order of an adjacency's items. */
export function* gather<Items extends Int32Array | Float64Array>(
  column: Items,
  order: Int32Array,
  into: Items,
): Steps<Items> {
  yield* inChunks(order.length, (from, to) => {
    for (let index = from; index < to; index++) into[index] = column[order[index]];
  });
  return into;
}

export function* fromLists(lists: readonly ArrayLike<number>[]): Steps<Adjacency> {
  const first = new Int32Array(lists.length + 1);
  lists.forEach((list, key) => (first[key + 1] = first[key] + list.length));
  const items = new Int32Array(first[lists.length]);
  const pace = new Pace();
  for (let key = 0; key < lists.length; key++) {
    items.set(lists[key], first[key]);
    if (pace.due(lists[key].length)) yield;
  }
  return { first, items };
}

export function listOf({ first, items }: Adjacency, key: number): Int32Array {
  return items.subarray(first[key], first[key + 1]);
}
