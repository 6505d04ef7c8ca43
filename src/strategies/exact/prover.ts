// A solver that is kept in step with a run's incumbent: it takes its bound and its preferred values from the best
// solution, whoever found it, and gives back solutions and bounds.
import { KINDS } from '../../constraints/registry.js';
import { DirectEvaluator } from '../../engines/direct.js';
import { Encoder } from '../../engines/propagation/encoder.js';
import { AT_MOST } from '../../engines/propagation/form.js';
import { Searcher, type Outcome } from '../../engines/propagation/searcher.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import type { Steps } from '../../expressions/steps.js';
import type { Found } from '../incumbent.js';
import type { SearchContext } from '../search.js';
import { requireCliqueBounds } from './cliques.js';
import { Objective } from './objective.js';

/** So many conflicts pass between looks at the incumbent. */
const BETWEEN_LOOKS = 100;
const WHILE_FOLLOWING = 50;
/** In `effort`, so much work counts as a conflict, as a large problem can be searched for long without one. */
const WORK_PER_CONFLICT = 100_000;

/** Sets where search begins: variables lean the way that their users want, and tasks go in order of earliest start. */
export function* orient({ problem, views, needs }: Encoder, searcher: Searcher): Steps {
  const { branching, solver } = searcher;
  yield* searcher.settle();
  // Tasks that share a resource have no orders to branch on, so their bounds must serve.
  branching.weighsBounds = problem.kindNames.includes('cumulative');
  const { rootLower } = solver.trail;
  const starts = new Set(problem.intervals.filter((_, at) => at % INTERVAL_PARTS === 0));
  const order: number[] = [];
  for (let variable = 0; variable < problem.variableCount; variable++) {
    if (needs[variable] === AT_MOST) branching.prefer(views[variable], Infinity);
    if (!starts.has(variable)) order.push(views[variable]);
    else if (needs[variable] !== AT_MOST) branching.leanLow(views[variable]);
  }
  const startViews = Array.from(starts, (start) => views[start]);
  branching.order = order.concat(startViews.sort((first, second) => rootLower[first] - rootLower[second]));
}

export class Prover {
  /** The solution that the solver has been told to beat. */
  best: Found | undefined = undefined;
  private readonly evaluator: DirectEvaluator;
  /** The last solution that the preferred values were taken from. */
  private guide: Found | undefined = undefined;
  private countedConflicts = 0;

  static *create(context: SearchContext, solver: Solver, name: string): Steps<Prover> {
    const encoder = new Encoder(context.problem, KINDS, solver);
    yield* encoder.encode(true);
    yield* requireCliqueBounds(encoder, context.random);
    const prover = new Prover(context, encoder, new Searcher(solver), new Objective(encoder), name);
    yield* orient(encoder, prover.searcher);
    if (context.incumbent.best === undefined && context.hints.some((hint) => !Number.isNaN(hint)))
      yield* prover.follow(context.hints);
    return prover;
  }

  private constructor(
    readonly context: SearchContext,
    readonly encoder: Encoder,
    readonly searcher: Searcher,
    readonly objective: Objective,
    private readonly name: string,
  ) {
    this.evaluator = new DirectEvaluator(context.problem, KINDS);
  }

  /** A measure of the search so far, in conflicts. */
  get effort(): number {
    return this.searcher.conflicts + Math.floor(this.searcher.solver.trail.work / WORK_PER_CONFLICT);
  }

  /** The highest level at which the best solution might still be bettered. */
  get openLevel(): number {
    return Math.max(0, this.best?.costs.findIndex((cost, level) => this.objective.least(level) < cost) ?? 0);
  }

  /** Drops all assumptions and trades news with the incumbent. Returns false once nothing better can exist. */
  *synchronise(): Steps<boolean> {
    const { searcher, objective } = this;
    const { incumbent } = this.context;
    searcher.retract();
    searcher.branching.preferTarget();
    const { best } = incumbent;
    if (best !== undefined && best !== this.best) {
      if (best !== this.guide) yield* this.follow(best.values);
      if (this.best === undefined)
        for (const { condition } of this.encoder.orderings) searcher.branching.activity.insert(condition >> 1);
      objective.demandBetter((this.best = best).costs);
    }
    objective.levels.forEach(({ view, offset }, level) =>
      searcher.solver.require(view, incumbent.bounds[level] - offset),
    );
    if ((yield* searcher.settle()) === 'impossible') return false;
    objective.levels.forEach((_, level) => this.raiseBound(level, objective.least(level)));
    return !incumbent.isOptimal;
  }

  /** The solver's bounds hold for solutions better than the best, and the optimum may be the best itself. */
  raiseBound(level: number, bound: number): void {
    this.context.incumbent.raiseBound(level, Math.min(bound, this.best?.costs[level] ?? Infinity));
  }

  /** Searches under the present assumptions and offers what it finds. It gives up early if another search does better. */
  *solve(mostConflicts: number): Steps<Outcome> {
    const { searcher, context } = this;
    const limit = searcher.conflicts + Math.max(1, mostConflicts);
    let outcome: Outcome;
    do {
      outcome = yield* searcher.solve(Math.min(BETWEEN_LOOKS, limit - searcher.conflicts));
      context.count('conflicts', searcher.conflicts - this.countedConflicts);
      this.countedConflicts = searcher.conflicts;
    } while (outcome === 'open' && searcher.conflicts < limit && context.incumbent.best === this.best);
    if (outcome === 'solution') yield* this.offer();
    return outcome;
  }

  private *offer(): Steps {
    const { encoder, context } = this;
    const { problem, incumbent } = context;
    const values = encoder.values();
    this.searcher.branching.preferPresent();
    encoder.solver.trail.work += 500 + 20 * problem.nodeCount + 2 * problem.inputs.length;
    const { broken, costs } = yield* this.evaluator.score(values);
    if (broken > 0) throw new Error(BROKEN_SOLUTION);
    if (incumbent.offer(values, costs, this.name)) this.guide = incumbent.best;
    // The run decides what becomes of a solution before the search goes on.
    yield;
  }

  /** Retraces an assignment, so that every auxiliary variable prefers the value that goes with it. */
  private *follow(values: Float64Array): Steps {
    const { searcher, encoder } = this;
    const { branching } = searcher;
    values.forEach((value, variable) => Number.isNaN(value) || branching.prefer(encoder.views[variable], value));
    branching.isFollowing = true;
    const outcome = yield* searcher.solve(WHILE_FOLLOWING);
    branching.isFollowing = false;
    if (outcome === 'solution') yield* this.offer();
    searcher.retract();
  }
}

export const BROKEN_SOLUTION =
  "A solution from exact search breaks a rule. Make sure that every rule's function is pure, so that the same " +
  'arguments always give the same result. If they all are, this is a fault in myrmex.';
