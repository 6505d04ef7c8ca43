// Counts the work of a construction, and turns it into a search's steps.

const WORK_PER_STEP = 16;
const STEPS_PER_BATCH = 512;

/** One unit of work is about one edge of the problem followed. Use it as `if (meter.isDue) yield meter.take()`. */
export class Meter {
  work = 0;
  /** How many times a rule was evaluated. */
  checks = 0;
  private limit = 0;

  constructor(private readonly budget?: { stepsLeft(): number }) {}

  get isDue(): boolean {
    return this.work > this.limit;
  }

  /** The steps since the last call, but no more than the budget has left. */
  take(): number {
    const left = this.budget?.stepsLeft() ?? Infinity;
    const steps = Math.min(left, Math.ceil(this.work / WORK_PER_STEP));
    this.work = 0;
    this.limit = WORK_PER_STEP * Math.min(STEPS_PER_BATCH, left - steps);
    return steps;
  }
}
