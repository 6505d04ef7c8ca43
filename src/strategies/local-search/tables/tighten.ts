// Lowers a bottleneck: forbids what reaches the best cost, repairs the conflicts that follow, and does so again.
import { Pace, type Steps } from '../../../expressions/steps.js';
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
import { hasInterchangeableValues, type Rules } from './structure/rules.js';

/** After so many steps a repair pauses for the search for a bound, and then each time after twice as many. */
const FIRST_PAUSE = 4000;
/** The steps that a restriction gets at first, if there are others to try. */
const PATIENCE_PER_VARIABLE = 20;
/** The search for a bound gets this part of the steps that a repair has spent in vain, up to a limit. */
const CLIQUE_SHARE = 0.25;
const MOST_CLIQUE_STEPS = 300_000;

/** Ends when it knows no way to lower the bottleneck further. It claims no bound above `ceiling`. */
export function* tighten(context: SearchContext, rules: Rules, bottleneck: Bottleneck, ceiling: number): Search {
  const side = yield* SideRules.create(context.problem, rules.side);
  return yield* new Tightening(context, rules, bottleneck, ceiling, side).run();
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
    private readonly ceiling: number,
    private readonly side: SideRules | undefined,
  ) {
    this.meter = new Meter(context.budget);
    this.reporter = new Reporter(context, rules.slots, bottleneck);
    this.cliques = new Cliques(rules.rivals, context.random, this.meter);
  }

  *run(): Search {
    const { context, rules, bottleneck, reporter } = this;
    const isWarm = context.incumbent.best !== undefined || context.hints.some((hint) => !Number.isNaN(hint));
    const loosest = yield* bottleneck.restrict(rules, undefined, context.random);
    if (loosest === undefined) return;
    if (isWarm) {
      yield* this.adoptIncumbent();
      if (this.best === undefined) yield* this.attempt(loosest, reporter.start(), FIRST_PAUSE);
      // A poor warm start would take many rounds to bring down to what construction gives at once.
      yield* this.attempt(loosest, new Int32Array(rules.slots.variableCount).fill(-1), 0);
    }
    let patience = bottleneck.hasAlternatives ? PATIENCE_PER_VARIABLE * rules.slots.variableCount : Infinity;
    for (;;) {
      yield* this.adoptIncumbent();
      if (Math.min(this.bound, this.ceiling) === Infinity) return 'proof';
      if (this.cost <= this.bound) return;
      const { best, cost } = this;
      const restriction = best === undefined ? loosest : yield* bottleneck.restrict(rules, best, context.random);
      if (restriction === undefined) return yield* this.boundBySingles();
      yield* this.attempt(restriction, best ?? reporter.start(), patience);
      // Where values are interchangeable, one alternative is as good as another.
      if (this.cost === cost) patience *= hasInterchangeableValues(rules) ? 8 : 1.1;
    }
  }

  /** Looks for a solution within a restriction, for about `steps`, or until there is no need any more. */
  private *attempt({ allowed, links }: Restriction, start: Int32Array, steps: number): Counted {
    const { rules, reporter, meter, cost } = this;
    const { random, incumbent } = this.context;
    const grid = yield* layOut(rules.slots, allowed);
    const table = new ConflictTable(grid, rules, meter, this.side, links);
    yield* construct(table, columnsAt(grid, start), random, this.bottleneck.grades);
    const repair = new Repair(table, random, rules.isPartition && links === undefined);
    if (!repair.isDone && incumbent.best === undefined) yield* reporter.offer(positionsAt(grid, table.columns));
    const isMoot = (): boolean =>
      this.bound >= cost || (incumbent.best !== undefined && this.costOf(reporter.start()) < cost);
    for (let pause = FIRST_PAUSE, left = steps; left > 0 && !repair.isDone && !isMoot(); left -= pause, pause *= 2) {
      yield* reporter.watch(table, repair, Math.min(pause, left), isMoot);
      if (repair.isDone) break;
      const cliqueSteps = Math.min(this.cliqueStepsLeft, CLIQUE_SHARE * Math.min(pause, left));
      this.cliqueStepsLeft -= cliqueSteps;
      yield* this.cliques.run(cliqueSteps, (clique) => this.raiseBound(clique));
    }
    if (repair.isDone) yield* this.adopt(positionsAt(grid, table.columns));
    yield meter.take();
  }

  /** Infinite for a solution that uses a value which was cut off. */
  private costOf(positions: Int32Array): number {
    return positions.includes(-1) ? Infinity : this.bottleneck.costOf(positions);
  }

  private *adoptIncumbent(): Counted {
    if (this.context.incumbent.best !== undefined) yield* this.adopt(this.reporter.start());
  }

  private *adopt(positions: Int32Array): Counted {
    const cost = this.costOf(positions);
    if (cost >= this.cost) return;
    [this.best, this.cost] = [positions, cost];
    yield* this.reporter.offer(positions);
  }

  /** One variable alone may be what holds the cost up. */
  private *boundBySingles(): Steps {
    const pace = new Pace();
    for (let variable = 0; variable < this.rules.slots.variableCount && this.bound < this.cost; variable++) {
      this.raiseBound([variable]);
      if (pace.due(16 * this.rules.slots.width)) yield;
    }
  }

  private raiseBound(clique: readonly number[]): void {
    const bound = this.bottleneck.boundFrom(this.rules, clique);
    if (bound <= this.bound) return;
    this.bound = bound;
    const { problem, incumbent } = this.context;
    const { term } = this.bottleneck;
    const { nodes, weights, levels } = problem.costs;
    const assumed = weights[term] * (weights[term] > 0 ? problem.lower : problem.upper)[nodes[term]];
    const proven = Math.min(bound, this.ceiling);
    if (Number.isFinite(proven))
      incumbent.raiseBound(levels[term], leastCosts(problem)[levels[term]] - assumed + proven);
  }
}
