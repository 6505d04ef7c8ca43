// The values that one integer can take. A domain is plain data, so it can be posted to a thread.

export interface Range {
  readonly lower: number;
  readonly upper: number;
}

/** A value's *position* is its rank in the domain, from 0. */
export interface Domain extends Range {
  readonly size: number;
  /** The values in rising order; absent when there is no gap between `lower` and `upper`. */
  readonly values: Int32Array | undefined;
}

export const LARGEST_VALUE = 2 ** 31 - 1;

export function rangeDomain(lower: number, upper: number): Domain {
  return { lower, upper, size: upper - lower + 1, values: undefined };
}

export function listDomain(values: Iterable<number>): Domain {
  const sorted = Int32Array.from(new Set(values)).sort();
  const range = rangeDomain(sorted[0], sorted[sorted.length - 1]);
  return range.size === sorted.length ? range : { ...range, size: sorted.length, values: sorted };
}

export function valueAt(domain: Domain, position: number): number {
  return domain.values === undefined ? domain.lower + position : domain.values[position];
}

/** The position of the least value at or above `value`; `size` if there is none. */
export function positionFrom(domain: Domain, value: number): number {
  if (domain.values === undefined) return Math.min(domain.size, Math.max(0, Math.ceil(value) - domain.lower));
  return firstAtLeast(domain.values, value);
}

/** The position of `value`, or -1 if the domain lacks it. */
export function positionOf(domain: Domain, value: number): number {
  const position = positionFrom(domain, value);
  return position < domain.size && valueAt(domain, position) === value ? position : -1;
}

/** The first index of a rising list whose item is `value` or more; the length if there is none. */
export function firstAtLeast(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Steps `positions` to the next tuple, last place fastest. Returns false after the last tuple. */
export function nextTuple(positions: number[] | Int32Array, sizes: ArrayLike<number>): boolean {
  for (let place = positions.length - 1; place >= 0; place--) {
    if (++positions[place] < sizes[place]) return true;
    positions[place] = 0;
  }
  return false;
}
