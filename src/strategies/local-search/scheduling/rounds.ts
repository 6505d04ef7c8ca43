// A sense of progress for a search, with or without a limit on the run.
import type { Budget, Search } from '../../search.js';

/** With a limit the whole run is one round. Without, each round is twice as long as the last. */
export class Rounds {
  private spent = 0;

  constructor(
    private readonly budget: Budget,
    private length: number,
  ) {}

  /** From 0 to 1. */
  get progress(): number {
    return this.budget.progress() ?? Math.min(1, this.spent / this.length);
  }

  /** About how many steps this round will have had by its end. */
  get expectedSteps(): number {
    const progress = this.budget.progress();
    return progress === undefined ? this.length : this.spent / Math.max(progress, 1e-6);
  }

  /** Begins the next round if this one is over, and says whether it did. */
  turn(): boolean {
    if (this.spent < this.length || this.budget.progress() !== undefined) return false;
    this.spent = 0;
    this.length *= 2;
    return true;
  }

  /** Runs a search and counts its steps. The last batch is cut to what is left. */
  *count(search: Search): Search {
    for (const steps of search) {
      this.spent += steps ?? 0;
      yield Math.min(steps ?? 0, this.budget.stepsLeft());
    }
  }
}
