// `model.solutions()`: every assignment that meets the hard rules.
import type { Steps } from '../expressions/steps.js';
import { Enumerator } from '../strategies/exact/enumerate.js';
import { BROKEN_SOLUTION } from '../strategies/exact/prover.js';
import { Checker } from './checker.js';
import type { StoppedBy } from './clock.js';
import { Attempt, type Inquiry } from './inquiry.js';
import { createSolution, type Solution } from './solution.js';

/** Each loop over it lists the solutions from the first. The search pauses while the loop's body runs. */
export interface Solutions extends AsyncIterable<Solution> {
  /** Why the last loop ended: `'proof'` if it listed every solution. */
  readonly stoppedBy: StoppedBy | undefined;
}

export class Enumeration implements Solutions {
  stoppedBy: StoppedBy | undefined = undefined;

  constructor(private readonly inquiry: Inquiry) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Solution, void, void> {
    const attempt = new Attempt(this.inquiry);
    const { clock } = attempt;
    let stoppedBy: StoppedBy = 'consumer';
    this.stoppedBy = undefined;
    try {
      const next = await attempt.run(this.prepare(attempt));
      for (let solution; next !== undefined && (solution = await attempt.run(next())) !== undefined;) {
        yield solution;
        if (clock.isSliceOver) await clock.endSlice();
      }
      stoppedBy = attempt.stoppedBy ?? 'proof';
    } finally {
      this.stoppedBy = stoppedBy;
    }
  }

  /** Returns the work of finding and checking one more solution. */
  private *prepare(attempt: Attempt): Steps<() => Steps<Solution | undefined>> {
    const { statement, pins } = this.inquiry;
    const checker = yield* Checker.create(statement);
    const enumerator = yield* Enumerator.create(yield* attempt.compile(pins), attempt.solver, attempt.random);
    return function* () {
      const values = yield* enumerator.next();
      if (values === undefined) return undefined;
      const verdict = yield* checker.check(values, pins);
      if (!verdict.feasible) throw new Error(BROKEN_SOLUTION);
      // The work since the last pause is counted.
      yield;
      return createSolution(statement, verdict, attempt.clock.elapsedMs, 'exact');
    };
  }
}
