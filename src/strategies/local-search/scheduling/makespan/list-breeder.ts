// Schedules for projects on shared resources: lists of tasks, crossed as in Hartmann (1998), decoded one way in time
// and then packed against the other end (Valls, Ballestín and Quintanilla 2005).
import type { Random } from '../../../../engines/random.js';
import type { Breeder, Counted } from './breeder.js';
import type { Frame } from './frame.js';
import type { Schedule } from './pool.js';
import type { Project } from './project.js';
import { Direction, MOST_CAPACITY, Serial } from './serial.js';
import { orderByKeys, Urgency } from './task-order.js';

const FORWARD = 0;
const MUTATIONS = 2;
/** At first, two members' starts differ on average by this many mean durations. */
const SPACING = 2;
const TASKS_PER_BATCH = 128;
const TASKS_PER_STEP = 4;
/** Tasks times resources. */
const MOST_CELLS = 2 ** 24;

interface Listed extends Schedule {
  /** By direction: the tasks in the order of their starts. */
  readonly lists: readonly Int32Array[];
}

export function suitsLists({ tasks, capacities }: Project): boolean {
  return (
    tasks.length * capacities.length <= MOST_CELLS &&
    tasks.every(({ modes }) => modes.length === 1) &&
    capacities.every((capacity) => capacity < MOST_CAPACITY)
  );
}

export class ListBreeder implements Breeder<Listed> {
  readonly spacing: number;
  private readonly serial: Serial;
  private readonly list: Int32Array;
  private readonly modes: Int32Array;
  /** By task: the last `stamp` that it was marked with. */
  private readonly marks: Float64Array;
  private stamp = 0;
  private directions: Direction[] = [];
  private urgency!: Urgency;

  constructor(
    private readonly project: Project,
    private readonly random: Random,
  ) {
    this.serial = new Serial(project);
    this.list = new Int32Array(project.tasks.length);
    this.modes = new Int32Array(project.tasks.length);
    this.marks = new Float64Array(project.tasks.length);
    this.spacing = SPACING * this.serial.durations.reduce((all, duration) => all + duration, 0);
  }

  poolSize(steps: number): number {
    const children = (steps * TASKS_PER_STEP) / (2 * this.list.length);
    return Math.max(4, Math.min(400, Math.round(0.12 * Math.sqrt(children))));
  }

  reframe(frame: Frame): void {
    this.directions = [true, false].map((isForward) => new Direction(this.project.tasks, frame, isForward));
    this.urgency = new Urgency(this.project.tasks, frame);
  }

  *adopt(starts: ArrayLike<number>): Counted<Listed> {
    this.list.set(orderByKeys(this.project.tasks, starts));
    yield* this.decode(FORWARD);
    return this.capture(FORWARD);
  }

  *sample(): Counted<Listed> {
    this.list.set(this.urgency.draw(this.random));
    yield* this.decode(FORWARD);
    this.serial.listBackwards(this.list);
    yield* this.decode(1 - FORWARD);
    return this.capture(1 - FORWARD);
  }

  *cross(mother: Listed, father: Listed, limit: number): Counted<Listed | undefined> {
    const direction = this.random.below(2);
    this.splice(mother.lists[direction], father.lists[direction]);
    for (let mutation = 0; mutation < MUTATIONS; mutation++) this.mutate();
    yield* this.decode(direction);
    this.serial.listBackwards(this.list);
    yield* this.decode(1 - direction);
    return this.serial.length > limit ? undefined : this.capture(1 - direction);
  }

  /** Packing has done what local search would. */
  *improve(schedule: Listed): Counted<Listed> {
    yield 1;
    return schedule;
  }

  private *decode(direction: number): Counted<void> {
    const { serial, list } = this;
    serial.clear();
    for (let from = 0; from < list.length; from += TASKS_PER_BATCH) {
      const to = Math.min(list.length, from + TASKS_PER_BATCH);
      serial.place(this.directions[direction], list, from, to);
      yield Math.ceil((to - from) / TASKS_PER_STEP);
    }
  }

  private capture(direction: number): Listed {
    const { ends, durations, length } = this.serial;
    const along = this.serial.sortedByStart(this.list);
    const against = new Int32Array(along.length);
    this.serial.listBackwards(against);
    const starts = new Int32Array(along.length);
    for (let task = 0; task < starts.length; task++)
      starts[task] = direction === FORWARD ? ends[task] - durations[task] : length - ends[task];
    const lists = direction === FORWARD ? [along, against] : [against, along];
    return { length, starts, modes: this.modes, traits: starts, lists };
  }

  /** A stretch in the middle follows the father and the rest the mother, each with the tasks not yet taken. */
  private splice(mother: Int32Array, father: Int32Array): void {
    const { list, marks, random } = this;
    const stamp = ++this.stamp;
    const one = random.below(list.length);
    const other = random.below(list.length);
    let filled = 0;
    for (let part = 0; part < 3; part++) {
      const parent = part === 1 ? father : mother;
      const end = part === 0 ? Math.min(one, other) : part === 1 ? Math.max(one, other) : list.length;
      for (let index = part === 2 ? Math.min(one, other) : 0; filled < end; index++) {
        if (marks[parent[index]] !== stamp) marks[(list[filled++] = parent[index])] = stamp;
      }
    }
  }

  /** Moves one task, past none that it is linked to. */
  private mutate(): void {
    const { list, marks, random } = this;
    const stamp = ++this.stamp;
    const from = random.below(list.length);
    const task = list[from];
    for (const { first, tasks } of this.directions) {
      for (let link = first[task]; link < first[task + 1]; link++) marks[tasks[link]] = stamp;
    }
    let low = from;
    let high = from;
    while (low > 0 && marks[list[low - 1]] !== stamp) low--;
    while (high + 1 < list.length && marks[list[high + 1]] !== stamp) high++;
    const to = low + random.below(high - low + 1);
    if (to > from) list.copyWithin(from, from + 1, to + 1);
    else list.copyWithin(to + 1, to, from);
    list[to] = task;
  }
}
