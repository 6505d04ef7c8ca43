// Overload checking and edge finding on a resource that runs one task at a time, in quadratic time.
import { COSTLY, Throttle, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';

/** If it is present, it runs from its start view plus its shift, for at least its length. */
export interface Task {
  readonly start: number;
  readonly shift: number;
  readonly length: number;
  readonly present: number;
}

/** With more tasks, one run would take too long to do without a pause. */
const MOST_TASKS = 400;

/** Sorts indices by their keys. They are nearly in order already. */
export function resort(order: Int32Array, keys: Float64Array): void {
  for (let at = 1; at < order.length; at++) {
    const item = order[at];
    let place = at;
    for (; place > 0 && keys[order[place - 1]] > keys[item]; place--) order[place] = order[place - 1];
    order[place] = item;
  }
}

/** Raises earliest starts. The same on mirrored tasks lowers latest ends. */
export class EdgeFinding implements Propagator {
  readonly cost = COSTLY;
  private readonly throttle = new Throttle();
  private readonly keys: Float64Array;
  private readonly byStart: Int32Array;
  /** The present tasks, in order of earliest start. */
  private readonly members: Int32Array;
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly lengths: Float64Array;
  /** By place: when the tasks from there on that end by the deadline can be done, and where the deciding set begins. */
  private readonly finishes: Float64Array;
  private readonly finishFrom: Int32Array;
  private count = 0;

  constructor(
    readonly guard: number,
    readonly tasks: readonly Task[],
  ) {
    const floats = (): Float64Array => new Float64Array(tasks.length);
    [this.keys, this.starts, this.ends, this.lengths, this.finishes] = [
      floats(),
      floats(),
      floats(),
      floats(),
      floats(),
    ];
    this.byStart = Int32Array.from(tasks.keys());
    this.members = new Int32Array(tasks.length);
    this.finishFrom = new Int32Array(tasks.length);
  }

  propagate(solver: Solver): boolean {
    const { trail } = solver;
    if (trail.lower[this.guard] < 1 || this.throttle.skips(solver)) return true;
    const known = trail.size;
    this.load(solver);
    let isConsistent = true;
    for (let place = 0; place < this.count && isConsistent; place++)
      isConsistent = this.examine(solver, this.ends[place]);
    trail.work += this.count * (8 + this.count);
    this.throttle.note(!isConsistent || trail.size > known);
    return isConsistent;
  }

  private load({ trail }: Solver): void {
    const { tasks, keys } = this;
    for (let index = 0; index < tasks.length; index++)
      keys[index] = trail.lower[tasks[index].start] + tasks[index].shift;
    resort(this.byStart, keys);
    this.count = 0;
    for (let at = 0; at < tasks.length; at++) {
      const index = this.byStart[at];
      const { start, shift, length, present } = tasks[index];
      if (trail.lower[present] < 1) continue;
      this.members[this.count] = index;
      this.starts[this.count] = keys[index];
      this.ends[this.count] = trail.upper(start) + shift + length;
      this.lengths[this.count++] = length;
    }
  }

  /** Looks at the tasks that must end by a deadline, and at each other task that cannot fit among them. */
  private examine(solver: Solver, deadline: number): boolean {
    const { starts, ends, lengths, finishes, finishFrom, count } = this;
    let load = 0;
    let finish = -Infinity;
    for (let place = count - 1, from = count; place >= 0; place--) {
      if (ends[place] <= deadline) {
        load += lengths[place];
        if (starts[place] + load > finish) finish = starts[(from = place)] + load;
        if (finish > deadline) return this.becauseOfSet(solver, place, place, deadline, finish - 1) && solver.fail();
      }
      finishes[place] = finish;
      finishFrom[place] = from;
    }
    let reach = -Infinity;
    for (let place = 0, reachFrom = 0; place < count && load > 0; place++) {
      if (starts[place] + load > reach) reach = starts[(reachFrom = place)] + load;
      if (ends[place] <= deadline) load -= lengths[place];
      else if (reach + lengths[place] > deadline && finishes[reachFrom] > starts[place]) {
        const { start, shift, present } = this.tasks[this.members[place]];
        const bound = finishes[reachFrom] - shift;
        if (bound <= solver.trail.lower[start]) continue;
        this.becauseOfSet(solver, reachFrom, finishFrom[reachFrom], deadline, reach + lengths[place] - 1);
        solver.because(present, 1);
        solver.because(start, starts[reachFrom] - shift);
        if (!solver.imply(start, bound)) return false;
      }
    }
    return true;
  }

  /** The tasks from a place on that end by the deadline lie between its start, or that of `inner`, and `latest`. */
  private becauseOfSet(solver: Solver, from: number, inner: number, deadline: number, latest: number): true {
    solver.because(this.guard, 1);
    for (let place = from; place < this.count; place++) {
      if (this.ends[place] > deadline) continue;
      const { start, shift, length, present } = this.tasks[this.members[place]];
      solver.because(present, 1);
      solver.because(start, this.starts[place < inner ? from : inner] - shift);
      solver.because(start ^ 1, 1 - (latest - length - shift));
    }
    return true;
  }
}

/** It only adds to what other constraints enforce. */
export function postEdgeFinding(solver: Solver, guard: number, tasks: readonly Task[]): void {
  const lasting = tasks.filter(({ length }) => length > 0);
  const isExact = ({ start, shift }: Task): boolean =>
    Math.max(-solver.trail.lower[start], solver.trail.upper(start)) + Math.abs(shift) < 2 ** 51;
  if (lasting.length < 3 || lasting.length > MOST_TASKS || !lasting.every(isExact)) return;
  const mirrored = lasting.map(({ start, shift, length, present }) => ({
    start: start ^ 1,
    shift: -1 - shift - length,
    length,
    present,
  }));
  const views = [guard, ...lasting.flatMap(({ start, present }) => [start, start ^ 1, present])];
  for (const sided of [lasting, mirrored]) solver.addPropagator(new EdgeFinding(guard, sided), views);
}
