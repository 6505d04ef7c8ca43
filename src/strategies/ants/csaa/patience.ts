// Tells when a swarm's trails have settled. The longer they took to reach their record, the longer they get to beat it.

export class Patience {
  /** The swarms since the trails were last fresh, and which of them set the latest record. */
  private age = 0;
  private recordAge = 0;

  /** `least` is the fewest swarms without a record that it waits for. */
  constructor(private readonly least: number) {}

  noteRecord(): void {
    this.recordAge = this.age;
  }

  /** Counts one swarm, and says whether to start afresh. */
  runsOut(): boolean {
    if (++this.age - this.recordAge <= Math.max(this.least, 2 * this.recordAge)) return false;
    this.age = this.recordAge = 0;
    return true;
  }
}
