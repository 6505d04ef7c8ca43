// Time-table reasoning on a shared resource: no task fits where the parts that others are sure to run leave no room.
// It explains a move by one moment at a time, after Schutt, Feydy, Stuckey and Wallace.
import { MODERATE, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { resort } from '../no-overlap/propagator-edges.js';

/** Views, but for `shift`, which is added to the start. */
export interface Usage {
  readonly start: number;
  readonly shift: number;
  readonly duration: number;
  readonly demand: number;
  readonly present: number;
}

/** A move of more task lengths than this is made in one stride. */
const MOST_STRIDES = 4;

export class TimeTable implements Propagator {
  readonly cost = MODERATE;
  /** By task, as a run began: its latest start at `2 * task` and its earliest end after that, and its share between them. */
  private readonly times: Float64Array;
  private readonly shares: Float64Array;
  private readonly events: Int32Array;
  /** Step `s` of the profile has its height from `edges[s]` until `edges[s + 1]`. */
  private readonly edges: Float64Array;
  private readonly heights: Float64Array;
  private steps = 0;

  constructor(
    readonly guard: number,
    readonly usages: readonly Usage[],
    readonly capacity: number,
  ) {
    this.times = new Float64Array(2 * usages.length);
    this.shares = new Float64Array(usages.length);
    this.events = Int32Array.from(this.times.keys());
    this.edges = new Float64Array(2 * usages.length + 1);
    this.heights = new Float64Array(2 * usages.length + 1);
  }

  propagate(solver: Solver): boolean {
    const { guard, capacity } = this;
    const { trail } = solver;
    const { lower } = trail;
    if (lower[guard ^ 1] === 1) return true;
    const highest = this.buildProfile(solver);
    const [peak, limit] = [this.heights[highest], trail.upper(capacity)];
    if (this.steps === 0) return true;
    if (peak > (lower[guard] === 1 ? lower[capacity] : limit)) {
      const moment = Math.floor((this.edges[highest] + this.edges[highest + 1] - 1) / 2);
      const load = Math.min(peak, limit + 1);
      this.becauseOfLoad(solver, moment, moment + 1, peak - load, -1);
      solver.because(peak > limit ? capacity ^ 1 : guard, peak > limit ? 1 - limit : 1);
      return peak > limit ? solver.imply(guard ^ 1, 1) : solver.imply(capacity, peak) && this.sweep(solver, peak);
    }
    return lower[guard] < 1 || this.sweep(solver, peak);
  }

  private sweep(solver: Solver, peak: number): boolean {
    const { usages } = this;
    const { trail } = solver;
    const { lower } = trail;
    const limit = trail.upper(this.capacity);
    for (let task = 0; task < usages.length; task++) {
      const { start, duration, demand, present } = usages[task];
      const room = limit - lower[demand];
      if (peak <= room || lower[duration] === 0 || lower[present ^ 1] === 1) continue;
      if (lower[present] < 1) this.testAbsence(solver, task, room);
      else if (!trail.isFixed(start) && !(this.delay(solver, task, room) && this.hasten(solver, task, room)))
        return false;
    }
    return true;
  }

  /** Returns the highest step. */
  private buildProfile({ trail }: Solver): number {
    const { usages, times, shares, events, edges, heights } = this;
    const { lower } = trail;
    for (let task = 0; task < usages.length; task++) {
      const { start, shift, duration, demand, present } = usages[task];
      const from = (times[2 * task] = 1 - lower[start ^ 1] + shift);
      const to = (times[2 * task + 1] = lower[start] + shift + lower[duration]);
      shares[task] = from < to && lower[present] === 1 ? lower[demand] : 0;
    }
    resort(events, times);
    let count = 0;
    for (let at = 0, height = 0; at < events.length; at++) {
      const event = events[at];
      const share = shares[event >> 1];
      if (share === 0) continue;
      height += (event & 1) === 0 ? share : -share;
      if (count === 0 || edges[count - 1] !== times[event]) edges[count++] = times[event];
      heights[count - 1] = height;
    }
    this.steps = Math.max(0, count - 1);
    let highest = 0;
    for (let step = 1; step < this.steps; step++) if (heights[step] > heights[highest]) highest = step;
    trail.work += 10 + 12 * usages.length;
    return highest;
  }

  /** By how much a step, without the task's own part, is higher than the task can bear. */
  private excess(step: number, task: number, room: number): number {
    const isOwn = this.times[2 * task] <= this.edges[step] && this.edges[step] < this.times[2 * task + 1];
    return this.heights[step] - (isOwn ? this.shares[task] : 0) - room;
  }

  private delay(solver: Solver, task: number, room: number): boolean {
    const { edges, heights, steps } = this;
    const { start, shift, duration } = this.usages[task];
    const length = solver.trail.lower[duration];
    let begin = solver.trail.lower[start] + shift;
    for (let step = 0; step < steps && edges[step] < begin + length; step++) {
      const end = edges[step + 1];
      if (end <= begin || heights[step] <= room || this.excess(step, task, room) <= 0) continue;
      while (begin < end) {
        const moment = Math.min(end, begin + length) - 1;
        const until = end - moment > MOST_STRIDES * length ? end : moment + 1;
        this.becauseOfClash(solver, step, task, room, moment, until);
        solver.because(start, moment + 1 - length - shift);
        if (!solver.imply(start, until - shift)) return false;
        if ((begin = solver.trail.lower[start] + shift) < until) return true;
      }
    }
    return true;
  }

  private hasten(solver: Solver, task: number, room: number): boolean {
    const { edges, heights } = this;
    const { start, shift, duration } = this.usages[task];
    const length = solver.trail.lower[duration];
    let end = solver.trail.upper(start) + shift + length;
    for (let step = this.steps - 1; step >= 0 && edges[step + 1] > end - length; step--) {
      const begin = edges[step];
      if (begin >= end || heights[step] <= room || this.excess(step, task, room) <= 0) continue;
      while (end > begin) {
        const moment = Math.max(begin, end - length);
        const from = moment - begin > MOST_STRIDES * length ? begin : moment;
        this.becauseOfClash(solver, step, task, room, from, moment + 1);
        solver.because(start ^ 1, 1 - (moment - shift));
        if (!solver.imply(start ^ 1, 1 - (from - length - shift))) return false;
        if ((end = solver.trail.upper(start) + shift + length) > from) return true;
      }
    }
    return true;
  }

  /** An undecided task is absent if the part that it would be sure to run has no room. */
  private testAbsence(solver: Solver, task: number, room: number): void {
    const { edges, times } = this;
    for (let step = 0; step < this.steps; step++) {
      const moment = Math.max(edges[step], times[2 * task]);
      if (moment >= Math.min(edges[step + 1], times[2 * task + 1]) || this.heights[step] <= room) continue;
      this.becauseOfLoad(solver, moment, moment + 1, this.heights[step] - room - 1, task);
      this.becauseOfCover(solver, task, moment, moment + 1);
      solver.because(this.guard, 1);
      solver.becauseOfLower(this.capacity ^ 1);
      solver.imply(this.usages[task].present ^ 1, 1);
      return;
    }
  }

  private becauseOfClash(solver: Solver, step: number, task: number, room: number, from: number, to: number): void {
    const { duration, demand, present } = this.usages[task];
    this.becauseOfLoad(solver, from, to, this.excess(step, task, room) - 1, task);
    solver.because(this.guard, 1);
    solver.because(present, 1);
    solver.becauseOfLower(duration);
    solver.becauseOfLower(demand);
    solver.becauseOfLower(this.capacity ^ 1);
  }

  /** The tasks that run all through a span, but for one, and for any whose shares add up to no more than `spare`. */
  private becauseOfLoad(solver: Solver, from: number, to: number, spare: number, exception: number): void {
    const { times, shares } = this;
    let left = spare;
    for (let task = 0; task < shares.length; task++) {
      if (task === exception || shares[task] === 0 || times[2 * task] > from || times[2 * task + 1] < to) continue;
      if (shares[task] <= left) left -= shares[task];
      else {
        solver.because(this.usages[task].present, 1);
        this.becauseOfCover(solver, task, from, to);
      }
    }
    solver.trail.work += shares.length;
  }

  private becauseOfCover(solver: Solver, task: number, from: number, to: number): void {
    const { start, shift, duration, demand } = this.usages[task];
    solver.because(start ^ 1, 1 - (from - shift));
    solver.because(start, to - solver.trail.lower[duration] - shift);
    solver.becauseOfLower(duration);
    solver.becauseOfLower(demand);
  }
}

/** `guard → the running tasks never demand more than the capacity`. */
export function postCumulative(solver: Solver, guard: number, given: readonly Usage[], capacity: number): void {
  const { lower } = solver.trail;
  // Explanations leave out the first tasks that they can, so the small ones lead. Equal shapes keep the loops fast.
  const usages = given
    .map(({ start, shift, duration, demand, present }) => ({ start, shift, duration, demand, present }))
    .sort((first, second) => lower[first.demand] - lower[second.demand]);
  const views = usages.flatMap(({ start, duration, demand, present }) => [start, start ^ 1, duration, demand, present]);
  solver.addClause([guard ^ 1, solver.literals.atLeast(capacity, 0)]);
  solver.addPropagator(new TimeTable(guard, usages, capacity), [guard, capacity ^ 1, ...views]);
}
