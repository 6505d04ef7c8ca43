// Polishes where there are no costs and every rule is small. Searching a table of conflicts is then far quicker than
// annealing.
import { KINDS } from '../../constraints/registry.js';
import { DirectEvaluator } from '../../engines/direct.js';
import { construct } from '../local-search/tables/conflicts/construct.js';
import { Tabu } from '../local-search/tables/conflicts/tabu.js';
import { Walk } from '../local-search/tables/conflicts/walk.js';
import { createTable } from '../local-search/tables/satisfy.js';
import type { ConflictTable } from '../local-search/tables/state/conflict-table.js';
import { columnsAt, positionsAt } from '../local-search/tables/state/grid.js';
import type { Counted } from '../local-search/tables/state/meter.js';
import { FactorReader } from '../local-search/tables/structure/factors.js';
import { readRules } from '../local-search/tables/structure/rules.js';
import { numberSlots, positionsOf, valuesAt } from '../local-search/tables/structure/slots.js';
import type { SearchContext } from '../search.js';

/** The part of the steps that goes to tabu search. The walk, which gets further on sparse rules, has the rest. */
const TABU_SHARE = 0.25;

export class Mender {
  /** Gives nothing if the problem does not suit it. Solutions are offered under the name `strategy`. */
  static *create(context: SearchContext, strategy: string): Counted<Mender | undefined> {
    const { problem } = context;
    if (problem.variableCount === 0 || problem.costs.nodes.length > 0 || problem.intervals.length > 0) return undefined;
    const slots = yield* numberSlots(problem);
    const rules = slots && (yield* readRules(new FactorReader(problem), slots));
    if (rules === undefined || rules.side.length > 0) return undefined;
    return new Mender(context, strategy, yield* createTable(context, rules));
  }

  private readonly tabu: Tabu;
  private readonly walk: Walk;
  private readonly direct: DirectEvaluator;

  private constructor(
    private readonly context: SearchContext,
    private readonly strategy: string,
    private readonly table: ConflictTable,
  ) {
    this.tabu = new Tabu(table, context.random);
    this.walk = new Walk(table, context.random);
    this.direct = new DirectEvaluator(context.problem, KINDS);
  }

  /** Replaces `values` with the best that about so many steps find, and offers that to the incumbent. */
  *improve(values: Float64Array, steps: number): Counted<{ broken: number; costs: readonly number[] }> {
    const { table, tabu, walk } = this;
    const { problem, incumbent, random } = this.context;
    yield* construct(table, columnsAt(table.grid, positionsOf(problem, table.grid.slots, values)), random);
    yield* tabu.run(Infinity, TABU_SHARE * steps);
    yield* walk.run((1 - TABU_SHARE) * steps);
    const { columns } = walk.low.violation <= tabu.low.violation ? walk.low : tabu.low;
    values.set(valuesAt(problem, positionsAt(table.grid, columns)));
    const { broken, costs } = yield* this.direct.score(values);
    if (broken === 0) incumbent.offer(values, costs, this.strategy);
    else incumbent.offerClosest(values, broken, this.strategy);
    yield table.meter.take();
    return { broken, costs };
  }
}
