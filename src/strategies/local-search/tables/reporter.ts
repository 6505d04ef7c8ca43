// Passes assignments between the tables and the incumbent.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import type { Steps } from '../../../expressions/steps.js';
import type { SearchContext } from '../../search.js';
import { LOCAL_SEARCH } from '../method.js';
import type { Repair } from './conflicts/repair.js';
import type { ConflictTable } from './state/conflict-table.js';
import { positionsAt } from './state/grid.js';
import type { Counted } from './state/meter.js';
import type { Bottleneck } from './structure/bottleneck.js';
import { positionsOf, valuesAt, type Slots } from './structure/slots.js';

export class Reporter {
  private readonly direct: DirectEvaluator;
  private leastViolation = Infinity;
  private nextClosestAt = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly slots: Slots,
    private readonly bottleneck?: Bottleneck,
  ) {
    this.direct = new DirectEvaluator(context.problem, KINDS);
  }

  /** The best solution, or else the warm start, with -1 in its gaps. */
  start(): Int32Array {
    const { problem, incumbent, hints } = this.context;
    return positionsOf(problem, this.slots, incumbent.best?.values ?? hints);
  }

  /** Scores an assignment from scratch, and offers it as a solution or as the closest to one. */
  *offer(positions: Int32Array): Steps {
    const { problem, incumbent } = this.context;
    const values = valuesAt(problem, positions);
    this.bottleneck?.complete(values, positions);
    const { broken, costs } = yield* this.direct.score(values);
    if (broken === 0) incumbent.offer(values, costs, LOCAL_SEARCH);
    else incumbent.offerClosest(values, broken, LOCAL_SEARCH);
  }

  /** Runs a repair of the table for about `steps`, and offers the closest as it goes. It stops if `isMoot()`. */
  *watch(table: ConflictTable, repair: Repair, steps: number, isMoot: () => boolean): Counted {
    const { incumbent, problem } = this.context;
    let known = incumbent.best;
    for (const spent of repair.run(steps)) {
      const { low } = repair;
      if (known === undefined && low.violation < this.leastViolation && table.meter.steps >= this.nextClosestAt) {
        this.leastViolation = low.violation;
        // Scoring from scratch takes about a step for each node, and should be a small part of the time.
        this.nextClosestAt = table.meter.steps + 8 * problem.nodeCount;
        yield* this.offer(positionsAt(table.grid, low.columns));
      }
      yield spent;
      if (incumbent.best !== known && isMoot()) return;
      known = incumbent.best;
    }
  }
}
