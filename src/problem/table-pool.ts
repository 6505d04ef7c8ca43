// Tables of numbers, each stored once.
import { rangeOfValues } from '../expressions/arithmetic.js';
import type { Range } from '../expressions/domain.js';
import { HashIndex, mix } from './hash-index.js';

export class TablePool {
  readonly tables: Float64Array[] = [];
  private readonly index = new HashIndex();
  private readonly ranges: (Range | undefined)[] = [];

  /** The id of the table with these values. */
  intern(values: ArrayLike<number>): number {
    let hash = values.length;
    for (let at = 0; at < values.length; at++) hash = mix(hash, values[at]);
    const known = this.index.find(hash, (id) => sameNumbers(this.tables[id], values));
    if (known >= 0) return known;
    this.tables.push(new Float64Array(values));
    this.ranges.push(undefined);
    return this.index.add(hash);
  }

  rangeOf(id: number): Range {
    return (this.ranges[id] ??= rangeOfValues(this.tables[id]));
  }
}

export function sameNumbers(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** The value that fills more than half of a table, or else some value of it. Storing the rest is then cheap. */
export function commonValue(table: ArrayLike<number>): number {
  let candidate = 0;
  let lead = 0;
  for (let at = 0; at < table.length; at++) {
    if (lead === 0) candidate = table[at];
    lead += table[at] === candidate ? 1 : -1;
  }
  return lead === 0 && Array.prototype.includes.call(table, 0) ? 0 : candidate;
}
