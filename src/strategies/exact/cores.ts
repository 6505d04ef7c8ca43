// Raises the bound on a sum of costs by cores: sets of terms that cannot all be at their least. Each core's terms
// are merged into a new one that starts a unit higher (the OLL method), and heavy terms go first.
import { postAtMost } from '../../constraints/linear/propagator.js';
import { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';
import type { Steps } from '../../expressions/steps.js';
import type { Prover } from './prover.js';

interface Term {
  readonly view: number;
  weight: number;
}

/** Larger totals could stop being exact once terms are merged. */
const LARGEST_TOTAL = 2 ** 48;
const MOST_TERMS = 20_000;
/**
 * Only better solutions are allowed, so the heavy terms may have neither a solution nor an easy core. A try that
 * takes this part of a turn gives way to one with lighter terms too, and the last of those to the first again.
 */
const TRIES_PER_TURN = 4;
/** A core is shrunk by trying it without each term, for so many conflicts. */
const WHILE_SHRINKING = 30;
const LARGEST_SHRUNK = 60;

/** The level's sum always equals `constant` plus each term's weight times its view. */
export class Cores {
  private terms: Term[] = [];
  private constant: number;
  /** Terms lighter than this are not yet assumed. */
  private threshold = Infinity;
  private hasNewTerms = false;

  /** Gives nothing for a level that cores cannot help. */
  static of(prover: Prover, level: number): Cores | undefined {
    const { terms } = prover.objective.levels[level].sum;
    const { trail } = prover.searcher.solver;
    let total = 0;
    for (const [view, weight] of terms) total += Math.abs(weight) * Math.max(-trail.lower[view], trail.upper(view));
    return terms.size > 1 && terms.size <= MOST_TERMS && total <= LARGEST_TOTAL ? new Cores(prover, level) : undefined;
  }

  private constructor(
    private readonly prover: Prover,
    private readonly level: number,
  ) {
    const { sum } = prover.objective.levels[level];
    this.constant = sum.constant;
    for (const [view, weight] of sum.terms) {
      this.terms.push({ view: view + +(weight < 0), weight: Math.abs(weight) });
      this.constant += Math.min(0, weight);
    }
    this.lowerThreshold();
  }

  *advance(effort: number): Steps {
    const { prover } = this;
    const { searcher } = prover;
    const limit = prover.effort + effort;
    // A core that propagation alone finds counts as a conflict.
    for (let cores = 0; prover.effort + cores < limit; cores++) {
      if (!(yield* prover.synchronise()) || prover.openLevel !== this.level) return;
      this.tighten();
      if ((yield* searcher.settle()) === 'impossible') return;
      const { trail } = searcher.solver;
      const assumed = this.terms.filter(({ view, weight }) => weight >= this.threshold && !trail.isFixed(view));
      const leasts = new Map(assumed.map((term) => [term, trail.lower[term.view]]));
      this.assume(assumed, leasts);
      const patience = Math.ceil(effort / TRIES_PER_TURN);
      const spentAt = searcher.conflicts + patience;
      const outcome = yield* prover.solve(patience);
      if (outcome === 'refuted') {
        const core = searcher.core().map((index) => assumed[index]);
        this.merge(yield* this.shrink(core, leasts), leasts);
      } else if (outcome === 'solution') {
        if (!this.lowerThreshold()) break;
      } else if (searcher.conflicts >= spentAt && !this.lowerThreshold()) {
        this.threshold = Infinity;
        this.lowerThreshold();
      }
    }
    searcher.retract();
    this.tighten();
    this.restate();
  }

  private assume(terms: readonly Term[], leasts: ReadonlyMap<Term, number>): void {
    const { searcher } = this.prover;
    searcher.retract();
    for (const term of terms) searcher.assume(term.view ^ 1, 1 - (leasts.get(term) as number));
    searcher.solver.trail.work += 40 * this.terms.length;
  }

  private *shrink(given: Term[], leasts: ReadonlyMap<Term, number>): Steps<Term[]> {
    const { searcher } = this.prover;
    let core = given;
    for (const term of core.length > LARGEST_SHRUNK
      ? []
      : [...given].sort((first, second) => first.weight - second.weight)) {
      if (core.length === 1 || !core.includes(term)) continue;
      const rest = core.filter((other) => other !== term);
      this.assume(rest, leasts);
      // One term seldom fails alone, and showing that it does not takes a whole solution.
      const outcome = yield* rest.length === 1 ? searcher.settle() : searcher.solve(WHILE_SHRINKING);
      if (outcome === 'refuted') core = searcher.core().map((index) => rest[index]);
    }
    return core;
  }

  private merge(core: readonly Term[], leasts: ReadonlyMap<Term, number>): void {
    const { searcher } = this.prover;
    const { solver } = searcher;
    searcher.retract();
    const least = core.reduce((total, term) => total + (leasts.get(term) as number), 1);
    if (core.length === 1) return solver.require(core[0].view, least);
    const most = core.reduce((total, { view }) => total + solver.trail.upper(view), 0);
    if (least > most) return solver.addClause([]);
    const weight = core.reduce((lightest, term) => Math.min(lightest, term.weight), Infinity);
    const view = solver.addVariable(least, most);
    postAtMost(solver, TRUE, core.reduce((sum, term) => sum.add(term.view, 1), new Sum()).add(view, -1), 0);
    for (const term of core) term.weight -= weight;
    this.terms = [...this.terms.filter((term) => term.weight > 0), { view, weight }];
    this.hasNewTerms = true;
  }

  /** Raises the level's bound, and caps each term by the room that is left below the best solution. */
  private tighten(): void {
    const { solver } = this.prover.searcher;
    const { lower } = solver.trail;
    const cost = this.prover.objective.levels[this.level].view;
    const least = this.terms.reduce((total, { view, weight }) => total + weight * lower[view], this.constant);
    const room = solver.trail.upper(cost) - least;
    solver.require(cost, least);
    const caps = this.terms.map(({ view, weight }) => lower[view] + Math.floor(room / weight));
    this.terms.forEach(({ view }, index) => solver.require(view ^ 1, 1 - caps[index]));
  }

  /** Lets all other search see the sum in its merged form, which bounds it much better. */
  private restate(): void {
    if (!this.hasNewTerms) return;
    this.hasNewTerms = false;
    const sum = this.terms.reduce((total, { view, weight }) => total.add(view, weight), new Sum(this.constant));
    postAtMost(this.prover.searcher.solver, TRUE, sum.add(this.prover.objective.levels[this.level].view, -1), 0);
  }

  /** Returns false if every term is assumed already. */
  private lowerThreshold(): boolean {
    const next = this.terms.reduce((most, { weight }) => (weight < this.threshold ? Math.max(most, weight) : most), 0);
    if (next > 0) this.threshold = Math.ceil(next / 2);
    return next > 0;
  }
}
