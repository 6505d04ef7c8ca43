// Numbers the (variable, value) pairs that trails lie on. A wide variable's values share slots, in equal stretches.
import { MOST_LISTED } from '../../engines/construction/pairs.js';
import { positionFrom, positionOf, valueAt, type Domain } from '../../expressions/domain.js';

const SLOTS_WHEN_WIDE = 32;

export class Slots {
  /** A variable's slots are `first[variable] .. first[variable + 1] - 1`. */
  readonly first: Int32Array;
  readonly count: number;

  constructor(readonly domains: readonly Domain[]) {
    this.first = new Int32Array(domains.length + 1);
    domains.forEach(({ size }, variable) => {
      this.first[variable + 1] = this.first[variable] + (size <= MOST_LISTED ? size : SLOTS_WHEN_WIDE);
    });
    this.count = this.first[domains.length];
  }

  sizeOf(variable: number): number {
    return this.first[variable + 1] - this.first[variable];
  }

  of(variable: number, value: number): number {
    const domain = this.domains[variable];
    const position = positionFrom(domain, value);
    if (domain.size <= MOST_LISTED) return this.first[variable] + position;
    return this.first[variable] + Math.floor((position * SLOTS_WHEN_WIDE) / domain.size);
  }

  /** For each of a variable's slots, the slot that its value had in the variable `source` of `earlier`, or -1. */
  trace(variable: number, earlier: Slots, source: number): number[] {
    const domain = this.domains[variable];
    const size = this.sizeOf(variable);
    return Array.from({ length: size }, (_, offset) => {
      const value = valueAt(domain, Math.floor(((offset + 0.5) * domain.size) / size));
      return source >= 0 && positionOf(earlier.domains[source], value) >= 0 ? earlier.of(source, value) : -1;
    });
  }
}
