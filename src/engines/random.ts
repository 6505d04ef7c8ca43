// Seeded random numbers: Chris Doty-Humphrey's sfc32, which is small enough for V8 to inline in a hot loop.
import alea from 'seedrandom/lib/alea.js';

const QUANTILES = Float64Array.from({ length: 1024 }, (_, index) => -Math.log((index + 0.5) / 1024));

/** An exponentially distributed number from the top ten of some random bits. Only its far tail needs a logarithm. */
export function exponential(bits: number, random: Random): number {
  const draw = bits >>> 22;
  return QUANTILES[draw] - (draw === 0 ? Math.log(1 - random.next()) : 0);
}

export class Random {
  private readonly state: Int32Array;

  constructor(seed: number | string) {
    const source = alea(String(seed));
    this.state = Int32Array.from({ length: 4 }, () => source.int32());
  }

  /** 32 random bits. */
  bits(): number {
    const { state } = this;
    const second = state[1];
    const third = state[2];
    const result = (state[0] + second + state[3]++) | 0;
    state[0] = second ^ (second >>> 9);
    state[1] = third + (third << 3);
    state[2] = ((third << 21) | (third >>> 11)) + result;
    return result;
  }

  /** A number in [0, 1). */
  next(): number {
    return (this.bits() >>> 0) * 2.3283064365386963e-10;
  }

  /** An integer in [0, limit), for a limit up to 2^31. */
  below(limit: number): number {
    return (this.next() * limit) | 0;
  }

  shuffle<Items extends number[] | Int32Array>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }

  /** An independent generator, so that one search's draws do not shift another's. */
  fork(): Random {
    return new Random(`${this.bits()}/${this.bits()}`);
  }
}
