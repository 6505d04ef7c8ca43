// Conflict-driven search under assumptions, with restarts and clause deletion.
import type { Steps } from '../../expressions/steps.js';
import { Analysis } from './analysis.js';
import { Branching } from './branching.js';
import { Premises } from './lists.js';
import type { Solver } from './solver.js';
import { DECIDED, TRUE } from './trail.js';

/** `refuted`: no solution meets the assumptions. `impossible`: there is none at all. `open`: the effort ran out. */
export type Outcome = 'solution' | 'refuted' | 'impossible' | 'open';

const RESTART_UNIT = 50;

export class Searcher {
  readonly branching: Branching;
  /** Assumption `i` is the decision of level `i + 1`. */
  readonly assumptions = new Premises();
  conflicts = 0;
  /** Bounds that the first assumption stands for. */
  private joint: Premises | undefined = undefined;
  private sweep: readonly number[] = [];
  private readonly analysis: Analysis;
  private restartAt = RESTART_UNIT;
  /** Knuth's pair for the Luby sequence. */
  private lubyIndex = 1;
  private luby = 1;

  constructor(readonly solver: Solver) {
    this.branching = new Branching(solver);
    this.analysis = new Analysis(solver, this.branching);
  }

  assume(view: number, bound: number): void {
    this.branching.backtrack(this.assumptions.size);
    this.assumptions.push(view, bound);
  }

  /**
   * Makes one first assumption of many bounds. They propagate together, which is far quicker, but give no core.
   * `sweep` lists views in the order that differences run, so that one pass does what the queue would do in many.
   */
  assumeJointly(bounds: Premises, sweep: readonly number[]): void {
    this.retract();
    this.assume(TRUE, 1);
    this.joint = bounds;
    this.sweep = sweep;
  }

  /** Keeps the first so many assumptions and undoes all else. With none kept, constraints may be added. */
  retract(kept = 0): void {
    this.assumptions.size = kept;
    if (kept === 0) this.joint = undefined;
    this.branching.backtrack(kept);
  }

  /** After `solution` every variable is fixed. After `open` another call goes on where this one stopped. */
  *solve(mostConflicts = Infinity): Steps<Outcome> {
    const limit = this.conflicts + mostConflicts;
    for (;;) {
      const outcome = this.advance(limit, true);
      if (outcome !== undefined) return outcome;
      yield;
    }
  }

  /** Propagates the assumptions and decides nothing else. */
  *settle(): Steps<Outcome> {
    for (;;) {
      const outcome = this.advance(Infinity, false);
      if (outcome !== undefined) return outcome;
      yield;
    }
  }

  /** After `refuted`: the indices of assumptions that cannot hold together. */
  core(): number[] {
    const { views, bounds } = this.assumptions;
    const failed = this.solver.trail.level;
    return [failed, ...this.analysis.decisionsBehind(views[failed] ^ 1, 2 - bounds[failed]).map((level) => level - 1)];
  }

  /** Gives nothing when it is time to yield. */
  private advance(limit: number, isBranching: boolean): Outcome | undefined {
    const { solver, branching, assumptions } = this;
    const { trail } = solver;
    while (!solver.isDue()) {
      const state = solver.propagate();
      if (solver.isImpossible) return 'impossible';
      if (state === 'paused') continue;
      if (state === 'conflict') {
        this.conflicts++;
        branching.activity.decay();
        if (!this.analysis.learn(this.joint === undefined ? 0 : 1)) return this.refuteJoint();
      } else if (solver.clauses.isCrowded) {
        if (trail.level === 0) solver.clauses.reduce();
        branching.backtrack(0);
      } else if (trail.level < assumptions.size) {
        const [view, bound] = [assumptions.views[trail.level], assumptions.bounds[trail.level]];
        if (bound > trail.upper(view)) return 'refuted';
        trail.work += 10;
        branching.decide(view, bound);
        if (trail.level === 1 && !this.decideJoint()) return this.refuteJoint();
      } else if (!isBranching || this.conflicts >= limit) return 'open';
      else if (this.conflicts >= this.restartAt) this.restart();
      else if (!branching.branch()) return 'solution';
    }
    return undefined;
  }

  private decideJoint(): boolean {
    const { joint } = this;
    if (joint === undefined) return true;
    for (let at = 0; at < joint.size; at++)
      if (!this.solver.trail.raise(joint.views[at], joint.bounds[at], DECIDED, 0)) return false;
    return this.solver.differences.sweep(this.sweep);
  }

  private refuteJoint(): Outcome {
    this.branching.backtrack(0);
    return this.solver.isImpossible ? 'impossible' : 'refuted';
  }

  private restart(): void {
    if ((this.lubyIndex & -this.lubyIndex) === this.luby) {
      this.lubyIndex++;
      this.luby = 1;
    } else this.luby *= 2;
    this.restartAt = this.conflicts + RESTART_UNIT * this.luby;
    this.branching.backtrack(this.assumptions.size);
  }
}
