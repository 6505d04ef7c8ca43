// What becomes of an ant's complete assignment: it is offered to the run, and polished if that was asked for.
import type { Construction } from '../../engines/construction/construction.js';
import { compareCosts } from '../../problem/problem.js';
import { Polisher } from '../local-search/polish.js';
import type { SearchContext } from '../search.js';
import { Mender } from './mender.js';

/** Work that yields counted steps. */
export type Counted<Result = void> = Generator<number | void, Result, void>;

/** Values by variable, and their score as `Construction` gives it. */
export interface Scored {
  readonly values: Float64Array;
  readonly score: Float64Array;
}

const POLISH_STEPS_PER_VARIABLE = 200;
const MOST_SKIPS = 256;

export class Finisher {
  static *create(context: SearchContext, strategy: string, polish: boolean | number): Counted<Finisher> {
    const steps = polish === true ? POLISH_STEPS_PER_VARIABLE * context.problem.variableCount : Number(polish);
    if (steps === 0) return new Finisher(context, strategy, steps, undefined);
    const polisher = (yield* Mender.create(context, strategy)) ?? (yield* Polisher.create(context, strategy));
    return new Finisher(context, strategy, steps, polisher);
  }

  private constructor(
    private readonly context: SearchContext,
    private readonly strategy: string,
    private readonly steps: number,
    private readonly polisher: Mender | Polisher | undefined,
  ) {}

  get isPolishing(): boolean {
    return this.polisher !== undefined;
  }

  private leastViolation = Infinity;
  private skips = 0;
  private skipsLeft = 0;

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

  /**
   * Improves an assignment in place. Its violation then counts the broken constraints. Each time that a solution gains
   * nothing, twice as many of the next are left as they are.
   */
  *polish({ values, score }: Scored): Counted {
    const isSolution = score[0] === 0;
    if (this.polisher === undefined || (isSolution && this.skipsLeft-- > 0)) return;
    const { broken, costs } = yield* this.polisher.improve(values, this.steps);
    const polished = [broken, ...costs];
    if (isSolution) {
      this.skips = compareCosts(polished, score) < 0 ? 0 : Math.min(MOST_SKIPS, Math.max(1, 2 * this.skips));
      this.skipsLeft = this.skips;
    }
    score.set(polished);
  }
}
