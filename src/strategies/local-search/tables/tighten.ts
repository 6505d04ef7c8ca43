// Lowers a bottleneck: forbids what reaches the best cost, repairs the conflicts that follow, and does so again.
import { leastCosts } from '../../../problem/problem.js';
import type { Search, SearchContext } from '../../search.js';
import { Cliques } from './conflicts/cliques.js';
import { construct } from './conflicts/construct.js';
import { Repair } from './conflicts/repair.js';
import { Reporter } from './reporter.js';
import { ConflictTable } from './state/conflict-table.js';
import { columnsAt, layOut, positionsAt } from './state/grid.js';
import { Meter, type Counted } from './state/meter.js';
import { SideRules } from './state/side-rules.js';
import type { Bottleneck, Restriction } from './structure/bottleneck.js';
import type { Rules } from './structure/rules.js';

/** A repair that takes longer than this is begun again, with so many times the steps. */
const FIRST_PATIENCE = 30_000;
const PATIENCE_GROWTH = 8;
/** The search for a bound gets this part of the steps that a repair has spent in vain, up to a limit. */
const CLIQUE_SHARE = 0.25;
const MOST_CLIQUE_STEPS = 400_000;

/** Ends when it knows no way to lower the bottleneck further. */
export function* tighten(context: SearchContext, rules: Rules, bottleneck: Bottleneck): Search {
  const side = yield* SideRules.create(context.problem, rules.side);
  return yield* new Tightening(context, rules, bottleneck, side).run();
}

class Tightening {
  private readonly meter: Meter;
  private readonly reporter: Reporter;
  private readonly cliques: Cliques;
  /** The solution whose bottleneck is the cheapest. With other costs beside that, it may not be the incumbent. */
  private best: Int32Array | undefined = undefined;
  private cost = Infinity;
  private bound = -Infinity;
  private cliqueStepsLeft = MOST_CLIQUE_STEPS;

  constructor(
    private readonly context: SearchContext,
    private readonly rules: Rules,
    private readonly bottleneck: Bottleneck,
    private readonly side: SideRules | undefined,
  ) {
    this.meter = new Meter(context.budget);
    this.reporter = new Reporter(context, rules.slots, bottleneck);
    this.cliques = new Cliques(rules.rivals, context.random, this.meter);
  }

  *run(): Search {
    const { context, rules, bottleneck, reporter } = this;
    // A poor warm start would take many rounds to bring down to what construction gives at once.
    if (context.incumbent.best !== undefined || context.hints.some((hint) => !Number.isNaN(hint))) {
      const restriction = yield* bottleneck.restrict(rules, undefined, context.random);
      if (restriction === undefined) return;
      yield* this.attempt(restriction, reporter.start(), context.incumbent.best === undefined ? FIRST_PATIENCE : 0);
      yield* this.attempt(restriction, new Int32Array(rules.slots.variableCount).fill(-1), 0);
    }
    for (let patience = FIRST_PATIENCE; ;) {
      if (context.incumbent.best !== undefined) yield* this.adopt(reporter.start());
      if (this.bound === Infinity) return 'proof';
      if (this.cost <= this.bound) return;
      const restriction = yield* bottleneck.restrict(rules, this.best, context.random);
      if (restriction === undefined) return this.boundBySingles();
      const before = this.cost;
      yield* this.attempt(restriction, this.best ?? reporter.start(), patience);
      if (this.cost < before) continue;
      const steps = Math.min(this.cliqueStepsLeft, CLIQUE_SHARE * patience);
      this.cliqueStepsLeft -= steps;
      yield* this.cliques.run(steps, (clique) => this.raiseBound(clique));
      patience *= bottleneck.hasAlternatives && !rules.isPartition ? 2 : PATIENCE_GROWTH;
    }
  }

  private *attempt({ allowed, links }: Restriction, start: Int32Array, steps: number): Counted {
    const { rules, reporter } = this;
    const { random } = this.context;
    const grid = yield* layOut(rules.slots, allowed);
    const table = new ConflictTable(grid, rules, this.meter, this.side, links);
    yield* construct(table, columnsAt(grid, start), random, this.bottleneck.grades);
    yield* reporter.watch(table, new Repair(table, random, rules.isPartition && !links), this.cost, steps);
    if (table.violation > 0 || table.columns.includes(-1)) return;
    yield* this.adopt(positionsAt(grid, table.columns));
    yield this.meter.take();
  }

  private *adopt(positions: Int32Array): Counted {
    const cost = this.bottleneck.costOf(positions);
    if (cost >= this.cost) return;
    [this.best, this.cost] = [positions, cost];
    yield* this.reporter.offer(positions);
  }

  /** One variable alone may be what holds the cost up. */
  private boundBySingles(): void {
    this.best?.forEach((position, variable) => {
      if (variable === 0 || this.bottleneck.grades[this.rules.slots.first[variable] + position] >= this.cost)
        if (this.bound < this.cost) this.raiseBound([variable]);
    });
  }

  private raiseBound(clique: readonly number[]): void {
    const bound = this.bottleneck.boundFrom(this.rules, clique);
    if (bound <= this.bound) return;
    this.bound = bound;
    const { problem, incumbent } = this.context;
    const { term } = this.bottleneck;
    const { nodes, weights, levels } = problem.costs;
    const assumed = weights[term] * (weights[term] > 0 ? problem.lower : problem.upper)[nodes[term]];
    if (Number.isFinite(bound)) incumbent.raiseBound(levels[term], leastCosts(problem)[levels[term]] - assumed + bound);
  }
}
