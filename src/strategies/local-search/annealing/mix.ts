// Shares the steps among the moves by what each has lately achieved for its work.

/** The part of the steps that is spread evenly, so that every move keeps being measured. */
const EVEN_SHARE = 0.15;
const MEMORY = 0.9;

export class Mix {
  /** By move, since the last review; they fade with each. */
  readonly work: Float64Array;
  readonly gains: Float64Array;
  /** By move: its part of the steps. */
  readonly shares: Float64Array;
  /** By move: the steps that it is owed. */
  private readonly credit: Float64Array;

  constructor(count: number) {
    this.work = new Float64Array(count);
    this.gains = new Float64Array(count);
    this.shares = new Float64Array(count).fill(1 / count);
    this.credit = new Float64Array(count);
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
    const { work, gains, shares } = this;
    let total = 0;
    for (let move = 0; move < shares.length; move++) total += shares[move] = gains[move] / (work[move] + 1);
    for (let move = 0; move < shares.length; move++) {
      shares[move] =
        total > 0 ? EVEN_SHARE / shares.length + ((1 - EVEN_SHARE) * shares[move]) / total : 1 / shares.length;
      work[move] *= MEMORY;
      gains[move] *= MEMORY;
    }
  }
}
