// Fails when the tasks that lie within a window need more of a resource than the window holds.
import { COSTLY, Throttle, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { resort } from '../no-overlap/propagator-edges.js';
import type { Usage } from './propagator.js';

const MOST_TASKS = 400;

/** It goes by the least duration and demand that each task had when it was posted, and the greatest capacity. */
export class Energy implements Propagator {
  readonly cost = COSTLY;
  private readonly throttle = new Throttle();
  private readonly lengths: Float64Array;
  private readonly energies: Float64Array;
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly byStart: Int32Array;
  private readonly limit: number;

  constructor(
    readonly guard: number,
    readonly usages: readonly Usage[],
    readonly capacity: number,
    { trail }: Solver,
  ) {
    this.lengths = Float64Array.from(usages, ({ duration }) => trail.lower[duration]);
    this.energies = this.lengths.map((length, task) => length * trail.lower[usages[task].demand]);
    this.starts = new Float64Array(usages.length);
    this.ends = new Float64Array(usages.length);
    this.byStart = Int32Array.from(usages.keys());
    this.limit = Math.max(0, trail.upper(capacity));
  }

  propagate(solver: Solver): boolean {
    const { usages, starts, ends, byStart, energies } = this;
    const { trail } = solver;
    if (trail.lower[this.guard] < 1 || this.throttle.skips(solver)) return true;
    for (let task = 0; task < usages.length; task++) {
      const { start, shift, present } = usages[task];
      starts[task] = trail.lower[start] + shift;
      ends[task] = trail.lower[present] === 1 ? trail.upper(start) + shift + this.lengths[task] : Infinity;
    }
    resort(byStart, starts);
    trail.work += usages.length * (6 + usages.length / 2);
    for (let last = 0; last < usages.length; last++) {
      const deadline = ends[last];
      for (let place = usages.length - 1, energy = 0; place >= 0 && deadline < Infinity; place--) {
        const task = byStart[place];
        if (ends[task] > deadline) continue;
        energy += energies[task];
        if (energy > this.limit * (deadline - starts[task])) return this.overload(solver, place, deadline, energy);
      }
    }
    this.throttle.note(false);
    return true;
  }

  private overload(solver: Solver, from: number, deadline: number, energy: number): boolean {
    const begin = this.starts[this.byStart[from]];
    const latest = this.limit === 0 ? deadline : begin + Math.ceil(energy / this.limit) - 1;
    for (const task of this.byStart.subarray(from)) {
      if (this.ends[task] > deadline) continue;
      const { start, shift, present } = this.usages[task];
      solver.because(present, 1);
      solver.because(start, begin - shift);
      solver.because(start ^ 1, 1 - (latest - this.lengths[task] - shift));
    }
    solver.because(this.guard, 1);
    this.throttle.note(true);
    return solver.fail();
  }
}

/** It only adds to what the time table enforces. */
export function postEnergy(solver: Solver, guard: number, usages: readonly Usage[], capacity: number): void {
  const { lower } = solver.trail;
  const total = usages.reduce((sum, { duration, demand }) => sum + lower[duration] * lower[demand], 0);
  if (usages.length < 3 || usages.length > MOST_TASKS || total > 2 ** 50) return;
  const views = usages.flatMap(({ start, present }) => [start, start ^ 1, present]);
  solver.addPropagator(new Energy(guard, usages, capacity, solver), [guard, ...views]);
}
