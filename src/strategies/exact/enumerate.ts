// Lists every solution once, in constant memory: each is pinned down by a list of assumptions, and the last one that
// has not been turned round yet is then negated.
import { KINDS } from '../../constraints/registry.js';
import { Encoder } from '../../engines/propagation/encoder.js';
import { Searcher } from '../../engines/propagation/searcher.js';
import type { Solver } from '../../engines/propagation/solver.js';
import type { Random } from '../../engines/random.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import { orient } from './prover.js';

export class Enumerator {
  /** By assumption: whether its other side has been listed already. */
  private readonly isTurned: boolean[] = [];
  /** The variables, as even views, whose values follow from the problem's own. */
  private readonly faithful = new Set<number>();
  private hasBegun = false;

  static *create(problem: Problem, solver: Solver, random: Random | undefined): Steps<Enumerator> {
    const encoder = new Encoder(problem, KINDS, solver);
    yield* encoder.encode(false);
    const enumerator = new Enumerator(encoder, new Searcher(solver));
    yield* enumerator.prepare();
    if (random !== undefined) scatter(encoder, enumerator.searcher, random);
    return enumerator;
  }

  private constructor(
    private readonly encoder: Encoder,
    private readonly searcher: Searcher,
  ) {}

  /** The next solution's values, or nothing when none is left. */
  *next(): Steps<Float64Array | undefined> {
    const { searcher } = this;
    for (let isSpent = this.hasBegun; !isSpent || this.turn(); isSpent = true) {
      this.hasBegun = true;
      const outcome = yield* searcher.solve();
      if (outcome === 'impossible') break;
      if (outcome === 'solution') {
        const values = this.encoder.values();
        yield* this.pin(values);
        return values;
      }
      // The assumptions up to this one have no solution, whatever follows them.
      this.isTurned.length = searcher.solver.trail.level + 1;
    }
    return undefined;
  }

  private *prepare(): Steps {
    const { problem, views, gates, solver } = this.encoder;
    // An absent interval has no start or duration to tell solutions apart by.
    for (let at = 0; at < problem.intervals.length; at += INTERVAL_PARTS) {
      const [start, duration, present] = problem.intervals.subarray(at);
      for (const part of [start, duration])
        solver.addClause([views[present], solver.literals.atMost(views[part], problem.lower[part])]);
      if (solver.isDue()) yield;
    }
    for (const view of views.subarray(0, problem.variableCount)) {
      this.faithful.add(view);
      for (const condition of gates.knownCases(view)?.conditions ?? []) this.faithful.add(condition & ~1);
      solver.trail.work += 20 * (gates.knownCases(view)?.conditions.length ?? 1);
      if (solver.isDue()) yield;
    }
    yield* orient(this.encoder, this.searcher);
  }

  /** Extends the assumptions until they fix every variable. The search's own decisions serve as far as they can. */
  private *pin(values: Float64Array): Steps {
    const { searcher, isTurned } = this;
    const { assumptions } = searcher;
    const { trail } = searcher.solver;
    while (assumptions.size < trail.level) {
      const decision = trail.levelStarts[assumptions.size + 1];
      if (!this.faithful.has(trail.views[decision] & ~1)) break;
      assumptions.push(trail.views[decision], trail.after[decision]);
      isTurned.push(false);
    }
    searcher.retract(assumptions.size);
    for (const [variable, value] of values.entries()) {
      const view = this.encoder.views[variable];
      if (trail.isFixed(view)) continue;
      for (const [side, bound] of [
        [view, value],
        [view ^ 1, 1 - value],
      ]) {
        if (trail.lower[side] >= bound) continue;
        searcher.assume(side, bound);
        isTurned.push(false);
        yield* searcher.settle();
      }
    }
    trail.work += 4 * values.length;
  }

  private turn(): boolean {
    const { searcher, isTurned } = this;
    const last = isTurned.lastIndexOf(false);
    if (last < 0) return false;
    const [view, bound] = [searcher.assumptions.views[last], searcher.assumptions.bounds[last]];
    searcher.retract(last);
    searcher.assume(view ^ 1, 2 - bound);
    isTurned.length = last;
    isTurned.push(true);
    return true;
  }
}

/** Gives each variable a random preferred value. */
export function scatter({ problem, views }: Encoder, { branching }: Searcher, random: Random): void {
  problem.domains.forEach(({ lower, upper }, variable) =>
    branching.prefer(views[variable], lower + Math.floor(random.next() * (upper - lower + 1))),
  );
}
