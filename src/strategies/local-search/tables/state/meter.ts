// Turns work, in array accesses, into the steps that a search yields.
import type { Budget } from '../../../search.js';

const WORK_PER_STEP = 128;
const BATCH = 512;

/** Work that yields its steps as it goes. */
export type Counted<Result = void> = Generator<number | void, Result, void>;

export class Meter {
  /** Add to it, and `yield take()` once `isDue`. */
  work = 0;
  private taken = 0;
  private batchWork = WORK_PER_STEP;

  constructor(private readonly budget: Budget) {}

  get isDue(): boolean {
    return this.work >= this.batchWork;
  }

  /** All the steps so far. */
  get steps(): number {
    return this.taken + this.work / WORK_PER_STEP;
  }

  take(): number {
    const left = this.budget.stepsLeft();
    const steps = Math.max(1, Math.min(left, Math.floor(this.work / WORK_PER_STEP)));
    this.work = 0;
    this.taken += steps;
    this.batchWork = WORK_PER_STEP * Math.max(1, Math.min(BATCH, left - steps));
    return steps;
  }
}
