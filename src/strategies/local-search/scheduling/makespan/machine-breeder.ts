// Schedules for projects on machines: tabu search, restarted from points between two good schedules.
import type { Random } from '../../../../engines/random.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { NONE } from '../structure/sums.js';
import type { Breeder, Counted } from './breeder.js';
import type { Frame } from './frame.js';
import type { Schedule } from './pool.js';
import type { Project } from './project.js';
import { Sequences } from './sequences.js';
import { Tabu } from './tabu.js';
import { orderByKeys, Urgency } from './task-order.js';

/** Tabu search gives up after this many moves for each task without a shorter schedule. */
const PATIENCE = 15;
const SPACING_PER_TASK = 0.2;
const WORK_PER_STEP = 48;
const WORK_PER_BATCH = 2 ** 14;
/** After reaching the goal, search goes on for so many moves, which spares a report for each small gain. */
const MOVES_PAST_GOAL = 64;
const MOST_SETUP_CHECKS = 2 ** 24;

export function isOnMachines({ tasks, shop }: Project): boolean {
  return tasks.every(({ modes }) =>
    modes.every(
      ({ uses }) => uses.length <= 1 && uses.every(({ resource }) => shop.resources[resource].load === undefined),
    ),
  );
}

/** Whether keeping the set-ups between neighbours is known to keep those between all pairs. */
export function* neighboursSuffice({ tasks, shop }: Project): Steps<boolean> {
  const pace = new Pace();
  let checks = 0;
  for (const { duration, uses } of tasks.flatMap(({ modes }) => modes)) {
    for (const { resource, slot } of uses) {
      const { setups, longestSetup, intervals } = shop.resources[resource];
      const count = intervals.length;
      for (let earlier = 0; duration < longestSetup && earlier < count; earlier++) {
        const through = setups[earlier * count + slot] + duration;
        for (let later = 0; later < count; later++) {
          if (setups[earlier * count + later] > through + setups[slot * count + later]) return false;
        }
        if ((checks += count) > MOST_SETUP_CHECKS) return false;
        if (pace.due(count)) yield;
      }
    }
  }
  return true;
}

export class MachineBreeder implements Breeder {
  readonly spacing: number;
  private sequences!: Sequences;
  private tabu!: Tabu;
  private urgency!: Urgency;

  constructor(
    private readonly project: Project,
    private readonly random: Random,
  ) {
    this.spacing = SPACING_PER_TASK * project.tasks.length;
  }

  poolSize(steps: number): number {
    const count = this.project.tasks.length;
    const searches = steps / ((2 * PATIENCE * count * (count + 200)) / WORK_PER_STEP);
    return Math.max(3, Math.min(30, Math.round(0.55 * Math.sqrt(searches))));
  }

  reframe(frame: Frame): void {
    this.sequences = new Sequences(this.project, frame);
    this.tabu = new Tabu(this.sequences, this.random);
    this.urgency = new Urgency(this.project.tasks, frame);
  }

  adopt(starts: ArrayLike<number>, modes: Int32Array): Counted<Schedule> {
    return this.build(orderByKeys(this.project.tasks, starts), modes);
  }

  /** Each task takes a mode that is quick, on a machine that has little work so far. */
  sample(): Counted<Schedule> {
    const { tasks, capacities } = this.project;
    const order = this.urgency.draw(this.random);
    const modes = new Int32Array(tasks.length);
    const loads = new Float64Array(capacities.length);
    for (const task of order) {
      const ends = tasks[task].modes.map(
        ({ duration, uses }) => (loads[uses[0]?.resource] ?? 0) + duration * (3 + this.random.next()),
      );
      modes[task] = ends.indexOf(ends.reduce((least, end) => Math.min(least, end)));
      const { duration, uses } = tasks[task].modes[modes[task]];
      for (const { resource } of uses) loads[resource] += duration;
    }
    return this.build(order, modes);
  }

  /** A weighted mean of the starts keeps every order that the parents share. */
  cross(mother: Schedule, father: Schedule): Counted<Schedule> {
    const weight = 0.3 + 0.4 * this.random.next();
    const starts = Float64Array.from(
      mother.starts,
      (start, task) => weight * start + (1 - weight) * father.starts[task],
    );
    return this.adopt(
      starts,
      mother.modes.map((mode, task) => (this.random.next() < weight ? mode : father.modes[task])),
    );
  }

  *improve(schedule: Schedule, goal: number): Counted<Schedule> {
    const { sequences, tabu } = this;
    const count = sequences.none;
    sequences.load(orderByKeys(this.project.tasks, schedule.starts), schedule.modes);
    tabu.forget();
    const best = { length: sequences.length, order: sequences.order.slice(0, count), modes: schedule.modes.slice() };
    for (let movesLeft = PATIENCE * count; movesLeft > 0;) {
      for (tabu.work = 0; movesLeft > 0 && tabu.work < WORK_PER_BATCH; tabu.work += count) {
        movesLeft = tabu.step(best.length) ? movesLeft - 1 : 0;
        if (sequences.length >= best.length) continue;
        if (best.length > goal) movesLeft = sequences.length > goal ? PATIENCE * count : MOVES_PAST_GOAL;
        best.length = sequences.length;
        best.order.set(sequences.order.subarray(0, count));
        best.modes.set(sequences.modes.subarray(0, count));
      }
      yield Math.ceil(tabu.work / WORK_PER_STEP);
    }
    return yield* this.build(best.order, best.modes);
  }

  /** A task's trait is its place on its machine, and its mode. */
  private *build(order: Int32Array, modes: Int32Array): Counted<Schedule> {
    const { sequences } = this;
    const { heads, durations, machines } = sequences;
    sequences.load(order, modes);
    const starts = modes.map((_, task) => heads.reach[task] - durations[task]);
    const traits = modes.map((mode) => 2 * mode);
    const counts = new Int32Array(this.project.capacities.length);
    for (const task of order) if (machines[task] !== NONE) traits[task] += counts[machines[task]]++;
    yield order.length;
    return { length: sequences.length, starts, modes, traits };
  }
}
