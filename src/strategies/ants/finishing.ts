// What becomes of an ant's complete assignment: it is offered to the run, and polished if that was asked for.
import type { Construction } from '../../engines/construction/construction.js';
import type { Steps } from '../../expressions/steps.js';
import { Polisher } from '../local-search/polish.js';
import type { SearchContext } from '../search.js';

/** Work that yields counted steps. */
export type Counted<Result = void> = Generator<number | void, Result, void>;

/** Values by variable, and their score as `Construction` gives it. */
export interface Scored {
  readonly values: Float64Array;
  readonly score: Float64Array;
}

const POLISH_STEPS_PER_VARIABLE = 200;

export class Finisher {
  static *create(context: SearchContext, strategy: string, polish: boolean | number): Steps<Finisher> {
    const steps = polish === true ? POLISH_STEPS_PER_VARIABLE * context.problem.variableCount : Number(polish);
    return new Finisher(context, strategy, steps, steps > 0 ? yield* Polisher.create(context, strategy) : undefined);
  }

  private constructor(
    private readonly context: SearchContext,
    private readonly strategy: string,
    private readonly steps: number,
    private readonly polisher: Polisher | undefined,
  ) {}

  get isPolishing(): boolean {
    return this.polisher !== undefined;
  }

  private leastViolation = Infinity;

  /** Says whether the construction, which must be complete, is a new best solution. */
  offer(construction: Construction): boolean {
    const { incumbent } = this.context;
    const { values, score } = construction;
    if (score[0] === 0) return incumbent.offer(values, score.subarray(1), this.strategy);
    if (incumbent.best === undefined && score[0] < this.leastViolation) {
      this.leastViolation = score[0];
      incumbent.offerClosest(values, construction.countBroken(), this.strategy);
    }
    return false;
  }

  /** Improves an assignment in place. Its violation then counts the broken constraints. */
  *polish({ values, score }: Scored): Counted {
    if (this.polisher === undefined) return;
    const { broken, costs } = yield* this.polisher.improve(values, this.steps);
    score.set([broken, ...costs]);
  }
}
