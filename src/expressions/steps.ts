/**
 * Long work that yields often, well under a millisecond apart, so that whoever drives it can read the clock and give
 * the event loop its turn.
 */
export type Steps<Result = void> = Generator<void, Result, void>;

/** Runs the work to its end without pausing. */
export function finish<Result>(steps: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

const WORK_BETWEEN_PAUSES = 4096;

/** A user's function may be slow, so a call to one counts as this much work. */
export const CALL_WORK = 1000;

/** Tells a loop when to yield: `if (pace.due(items)) yield`. One unit of work is about one array access. */
export class Pace {
  private work = 0;

  due(work = 1): boolean {
    this.work += work + 8;
    if (this.work < WORK_BETWEEN_PAUSES) return false;
    this.work = 0;
    return true;
  }
}
