// A short, cool local search from an assignment that another strategy made.
import type { Steps } from '../../expressions/steps.js';
import type { SearchContext } from '../search.js';
import { startingValues } from '../start.js';
import { Annealer } from './annealing/annealer.js';

export class Polisher {
  /** Solutions are offered under the name `strategy`. */
  static *create(context: SearchContext, strategy = 'polish'): Steps<Polisher> {
    return new Polisher(yield* Annealer.create(context, startingValues(context), strategy));
  }

  private constructor(private readonly annealer: Annealer) {}

  /** Replaces `values` with the best that about so many steps find, and offers that to the incumbent. */
  *improve(values: Float64Array, steps: number): Generator<number | void, { broken: number; costs: number[] }, void> {
    const { annealer } = this;
    const { record, neighbourhood } = annealer.walk;
    yield* annealer.restart(values);
    if (neighbourhood.board.menu.free.length > 0) {
      yield* annealer.repair(record.costs.length === 0 ? steps : steps / 2);
      const isWorthCooling = record.broken === 0 && record.costs.length > 0;
      if (isWorthCooling)
        yield* annealer.cool(Math.min(annealer.hot, 3.5 * annealer.cold), (taken) => (2 * taken) / steps, steps / 2);
      else if (record.costs.length > 0) yield* annealer.repair(steps / 2);
    }
    annealer.walk.report();
    values.set(record.values);
    return { broken: record.broken, costs: [...record.costs] };
  }
}
