// Chooses decisions: the most active literal, or else the next open variable, each towards its preferred value.
import { Activity } from './activity.js';
import { widened } from './lists.js';
import { LEARNT } from './literals.js';
import type { Solver } from './solver.js';

/** A domain this wide, in which values have already failed, is halved and not tried value by value. */
const WIDE = 64;
const FAILED_VALUES = 16;
const LONGEST_SCAN = 2048;

export class Branching {
  readonly activity = new Activity();
  /** Views to fix first when no active literal is open. */
  order: readonly number[] = [];
  /** Whether to keep to `order` and the exact preferred values, as when retracing a known solution. */
  isFollowing = false;
  /** Whether the bounds that a conflict passes through gain activity, and not just those of its clause. */
  weighsBounds = false;
  /** By variable: its preferred value, and 1 if it should rather be as low as it can. */
  private phases = new Float64Array(0);
  private leansLow = new Uint8Array(0);
  /** By variable: its value in the last solution. */
  private target = new Float64Array(0);
  /** The atoms that left the heap, and by level how many had, and how far the variables were fixed. */
  private readonly taken: number[] = [];
  private readonly takenByLevel: number[] = [];
  private readonly cursorByLevel: number[] = [];
  private cursor = 0;

  constructor(private readonly solver: Solver) {}

  prefer(view: number, value: number): void {
    this.reserve();
    this.phases[view >> 1] = (view & 1) === 0 ? value : 1 - value;
  }

  targetOf(view: number): number {
    return (view & 1) === 0 ? this.target[view >> 1] : 1 - this.target[view >> 1];
  }

  leanLow(view: number): void {
    this.reserve();
    this.leansLow[view >> 1] = 1;
  }

  /** Prefers the values that all variables have now, and keeps them as the target. */
  preferPresent(): void {
    const { variables, trail } = this.solver;
    this.reserve();
    for (const view of variables) this.phases[view >> 1] = trail.lower[view];
    const count = (variables[variables.length - 1] >> 1) + 1;
    if (this.target.length !== count) this.target = new Float64Array(count);
    this.target.set(this.phases.subarray(0, count));
    trail.work += variables.length;
  }

  /** Preferred values drift with the search. This brings them back to the last solution. */
  preferTarget(): void {
    this.phases.set(this.target);
    this.solver.trail.work += this.target.length >> 3;
  }

  bump(atom: number): void {
    this.activity.bump(atom);
  }

  /** Notes that `view >= bound` took part in a conflict. */
  bumpPremise(view: number, bound: number, isAtConflictLevel: boolean): void {
    const { literals } = this.solver;
    if (literals.ladders[view >> 1] === undefined) this.activity.bump(view >> 1);
    else if (this.weighsBounds && isAtConflictLevel) this.activity.bump(literals.atLeast(view, bound, LEARNT) >> 1);
  }

  decide(view: number, bound: number): void {
    const { level } = this.solver.trail;
    this.takenByLevel[level] = this.taken.length;
    this.cursorByLevel[level] = this.cursor;
    this.solver.decide(view, bound);
  }

  backtrack(level: number): void {
    const { solver, taken } = this;
    const { trail } = solver;
    if (level >= trail.level) return;
    this.savePhases(trail.levelStarts[level + 1]);
    trail.work += 2 * (trail.size - trail.levelStarts[level + 1]) + 4 * (taken.length - this.takenByLevel[level]);
    while (taken.length > this.takenByLevel[level]) this.activity.insert(taken.pop() as number);
    this.cursor = this.cursorByLevel[level];
    solver.backtrack(level);
  }

  /** Makes a decision, or gets nearer to one. Returns false if every variable is fixed. */
  branch(): boolean {
    const { order, solver } = this;
    const { trail, variables } = solver;
    this.reserve();
    if (!this.isFollowing && this.activity.size > 0) return this.branchOnActive();
    for (const stop = this.cursor + LONGEST_SCAN; this.cursor < stop; this.cursor++) {
      if (this.cursor === order.length + variables.length) return false;
      const view = this.cursor < order.length ? order[this.cursor] : variables[this.cursor - order.length];
      trail.work += 2;
      if (trail.isFixed(view)) continue;
      this.narrow(view & ~1);
      break;
    }
    return true;
  }

  private branchOnActive(): boolean {
    const { activity, solver } = this;
    const { literals, trail } = solver;
    for (let scanned = 0; scanned < LONGEST_SCAN && activity.size > 0; scanned++) {
      const atom = activity.pop();
      trail.work += 15;
      if (literals.isTrue(2 * atom) || literals.isTrue(2 * atom + 1)) {
        if (trail.level > 0) this.taken.push(atom);
        continue;
      }
      const literal = 2 * atom + +(this.phases[literals.views[2 * atom] >> 1] < literals.bounds[2 * atom]);
      this.decide(literals.views[literal], literals.bounds[literal]);
      this.taken.push(atom);
      break;
    }
    return true;
  }

  private narrow(view: number): void {
    const { trail, literals } = this.solver;
    const [least, most] = [trail.lower[view], trail.upper(view)];
    const wanted = this.leansLow[view >> 1] === 1 && !this.isFollowing ? least : this.phases[view >> 1];
    if (most - least > WIDE && !this.isFollowing && (literals.ladders[view >> 1]?.length ?? 0) > FAILED_VALUES) {
      const middle = least + Math.floor(most / 2 - least / 2);
      if (wanted > middle) this.decide(view, middle + 1);
      else this.decide(view ^ 1, 1 - middle);
    } else if (wanted <= least) this.decide(view ^ 1, 1 - least);
    else this.decide(view, Math.min(wanted, most));
  }

  private savePhases(from: number): void {
    const { views, after, size } = this.solver.trail;
    this.reserve();
    const { phases } = this;
    // The preferred value moves just far enough to meet each bound.
    for (let entry = from; entry < size; entry++) {
      const view = views[entry];
      if ((view & 1) === 0) phases[view >> 1] = Math.max(phases[view >> 1], after[entry]);
      else phases[view >> 1] = Math.min(phases[view >> 1], 1 - after[entry]);
    }
  }

  private reserve(): void {
    const { length } = this.solver.literals.roles;
    if (this.phases.length === length) return;
    const known = this.phases.length;
    this.phases = widened(this.phases, length).fill(-Infinity, known);
    this.leansLow = widened(this.leansLow, length);
  }
}
