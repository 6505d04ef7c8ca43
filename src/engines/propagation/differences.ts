// Constraints of the form `guard → to >= from + gap`. They are most of a schedule, so they bypass the propagator queue.
import { Lists, widened, type Premises } from './lists.js';
import { BY_BROKEN_DIFFERENCE, BY_DIFFERENCE, ROOT, TRUE, type Trail } from './trail.js';

export class Differences {
  /** By view: pairs of an arc to relax when it rises, and that arc's guard. */
  readonly arcsOf = new Lists();
  /** By arc. Arc `a ^ 1` is arc `a` read backwards, on the opposite views. */
  from = new Int32Array(64);
  to = new Int32Array(64);
  guards = new Int32Array(64);
  gaps = new Float64Array(64);
  /** After a failure: the guards of a cycle that no values could meet, if that was the cause. */
  readonly cycle: number[] = [];
  private count = 0;

  constructor(private readonly trail: Trail) {}

  /** Call it at the root. Returns false on a conflict. */
  add(guard: number, from: number, to: number, gap: number): boolean {
    const arc = this.addArc(guard, from, to, gap);
    this.addArc(guard, to ^ 1, from ^ 1, gap);
    return this.relax(arc) && this.relax(arc + 1);
  }

  /** Follows the arcs of a view that has risen. Returns false on a conflict. */
  propagate(view: number): boolean {
    const { items, spans } = this.arcsOf;
    const { lower } = this.trail;
    const { from, to, gaps } = this;
    const end = spans[3 * view + 1];
    this.trail.work += end - spans[3 * view];
    for (let at = spans[3 * view]; at < end; at += 2) {
      const guard = items[at + 1];
      if (lower[guard ^ 1] >= 1) continue;
      const arc = items[at];
      const reach = lower[from[arc]] + gaps[arc];
      // An arc that is not switched on yet matters only once it cannot be.
      const matters = lower[guard] >= 1 ? reach > lower[to[arc]] : reach + lower[to[arc] ^ 1] > 1;
      if (matters && !this.relax(arc)) return false;
    }
    return true;
  }

  /** Follows the arcs of some views ahead of their turn. Returns false on a conflict, which is left unexplained. */
  sweep(views: readonly number[]): boolean {
    const isConsistent = views.every((view) => this.propagate(view));
    this.cycle.length = 0;
    return isConsistent;
  }

  /** Why an arc's end is at least `bound`. */
  explain(arc: number, bound: number, into: Premises): void {
    into.push(this.from[arc], bound - this.gaps[arc]);
    if (this.guards[arc] !== TRUE) into.push(this.guards[arc], 1);
  }

  /** Why an arc's guard was false at a moment. The room to spare is shared between its two ends. */
  explainBroken(arc: number, moment: number, into: Premises): void {
    const { trail } = this;
    const [from, back] = [this.from[arc], this.to[arc] ^ 1];
    const start = trail.lowerBefore(from, moment);
    const limit = trail.lowerBefore(back, moment);
    const spare = Math.min(2 ** 50, start + this.gaps[arc] + limit - 2);
    const share = Math.min(
      limit - trail.rootLower[back],
      Math.max(spare - start + trail.rootLower[from], Math.floor(spare / 2)),
      spare,
    );
    into.push(from, start - (spare - share));
    into.push(back, limit - share);
  }

  private relax(arc: number): boolean {
    const { trail } = this;
    const { lower } = trail;
    const to = this.to[arc];
    const reach = lower[this.from[arc]] + this.gaps[arc];
    if (reach <= lower[to]) return true;
    const guard = this.guards[arc];
    if (lower[guard] < 1) return reach + lower[to ^ 1] <= 1 || trail.raise(guard ^ 1, 1, BY_BROKEN_DIFFERENCE, arc);
    const last = trail.latest[to];
    const isRepeated = last !== ROOT && trail.previous[last] >= trail.levelStarts[trail.level];
    if (!isRepeated || !this.closesCycle(arc, undefined)) return trail.raise(to, reach, BY_DIFFERENCE, arc);
    return !this.closesCycle(arc, this.cycle);
  }

  /** Going round a cycle until a bound is passed would take as long as the domains are wide. */
  private closesCycle(closing: number, guards: number[] | undefined): boolean {
    const { trail } = this;
    const target = this.to[closing];
    const earliest = trail.latest[target];
    let length = 0;
    for (let arc = closing, moment = trail.size; ; arc = trail.details[moment]) {
      guards?.push(this.guards[arc]);
      length += this.gaps[arc];
      if (this.from[arc] === target && length > 0) return true;
      let entry = trail.latest[this.from[arc]];
      while (entry >= moment) entry = trail.previous[entry];
      moment = entry;
      trail.work += 4;
      if (entry <= earliest || trail.reasons[entry] !== BY_DIFFERENCE) return false;
    }
  }

  private addArc(guard: number, from: number, to: number, gap: number): number {
    const arc = this.count++;
    if (arc === this.from.length) {
      this.from = widened(this.from, 2 * arc);
      this.to = widened(this.to, 2 * arc);
      this.guards = widened(this.guards, 2 * arc);
      this.gaps = widened(this.gaps, 2 * arc);
    }
    this.from[arc] = from;
    this.to[arc] = to;
    this.guards[arc] = guard;
    this.gaps[arc] = gap;
    this.arcsOf.pushPair(from, arc, guard);
    if (guard !== TRUE) this.arcsOf.pushPair(guard, arc, guard);
    return arc;
  }
}
