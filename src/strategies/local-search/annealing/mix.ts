// Shares the steps among the moves, by their promise and by what each has lately achieved for its work.

const MEMORY = 0.9;
/** The part of the steps that goes by promise alone. */
const FIXED_SHARE = 0.4;

export class Mix {
  /** By move: its part of the steps. */
  readonly shares: Float64Array;
  /** By move; they fade with each review. */
  private readonly work: Float64Array;
  private readonly gains: Float64Array;
  /** By move: the steps that it is owed. */
  private readonly credit: Float64Array;

  constructor(private readonly promises: readonly number[]) {
    this.shares = new Float64Array(promises.length);
    this.work = new Float64Array(promises.length);
    this.gains = new Float64Array(promises.length);
    this.credit = new Float64Array(promises.length);
    this.review();
  }

  /** The move that is owed the most. It should run for a while, which keeps its code and data hot. */
  next(): number {
    let best = 0;
    for (let move = 1; move < this.credit.length; move++) if (this.credit[move] > this.credit[best]) best = move;
    return best;
  }

  charge(move: number, steps: number, gain: number): void {
    const { credit, shares } = this;
    this.work[move] += steps;
    this.gains[move] += gain;
    credit[move] -= steps;
    for (let other = 0; other < credit.length; other++) credit[other] += steps * shares[other];
  }

  review(): void {
    const { work, gains, shares, promises } = this;
    let [promised, earned] = [0, 0];
    for (let move = 0; move < shares.length; move++) {
      promised += promises[move];
      earned += shares[move] = (promises[move] * gains[move]) / (work[move] + 1);
      work[move] *= MEMORY;
      gains[move] *= MEMORY;
    }
    for (let move = 0; move < shares.length; move++) {
      const fixed = promises[move] / promised;
      shares[move] = earned > 0 ? FIXED_SHARE * fixed + ((1 - FIXED_SHARE) * shares[move]) / earned : fixed;
    }
  }
}
