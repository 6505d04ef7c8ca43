// Schedules for projects on shared resources: lists of tasks, crossed as in Hartmann (1998), decoded one way in time
// and then packed against the other end (Valls, Ballestín and Quintanilla 2005).
import type { Random } from '../../../../engines/random.js';
import type { Breeder, Counted } from './breeder.js';
import type { Frame } from './frame.js';
import { Instants } from './instants.js';
import type { Schedule } from './pool.js';
import type { Project } from './project.js';
import { Direction, Loads, MOST_CAPACITY, type Serial } from './serial.js';
import { Stretches } from './stretches.js';
import { orderByKeys, Urgency } from './task-order.js';

const FORWARD = 0;
const MUTATIONS = 2;
/** At first, two members' starts differ on average by this many mean durations. */
const SPACING = 2;
/** Starts move together, so a sample of them tells two schedules apart as well as all would. */
const MOST_TRAITS = 48;
/** A child is not packed if it lies this many times further beyond the limit than those that packing has saved. */
const HOPELESS = 1.8;
const SAVED_REMEMBERED = 128;
/** A typed array of its own takes longer to allocate than a schedule to copy. */
const ARRAYS_PER_SLAB = 48;
const TASKS_PER_BATCH = 1024;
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
  private readonly loads: Loads;
  private readonly traitStride: number;
  private serial!: Serial;
  private list: Int32Array;
  private otherList: Int32Array;
  private slab = new Int32Array(0);
  private slabUsed = 0;
  /** How far beyond the limit the children were, on average, that packing brought within it. */
  private savedExcess: number;
  /** Tasks that were placed since the last yield. */
  private placed = 0;
  private readonly modes: Int32Array;
  /** By task: the last `stamp` that it was marked with. */
  private readonly marks: Float64Array;
  private stamp = 0;
  /** By task: 1 until the child has it. */
  private readonly isLeft: Uint8Array;
  private directions: Direction[] = [];
  private urgency!: Urgency;

  constructor(
    private readonly project: Project,
    private readonly random: Random,
  ) {
    this.loads = new Loads(project);
    this.otherList = new Int32Array(project.tasks.length);
    this.list = new Int32Array(project.tasks.length);
    this.modes = new Int32Array(project.tasks.length);
    this.isLeft = new Uint8Array(project.tasks.length);
    this.marks = new Float64Array(project.tasks.length);
    this.savedExcess = this.loads.durations.reduce((all, duration) => all + duration, 0);
    this.traitStride = Math.ceil(project.tasks.length / MOST_TRAITS);
    this.spacing = (SPACING * this.savedExcess) / this.traitStride;
  }

  poolSize(steps: number): number {
    const children = (steps * TASKS_PER_STEP) / (2 * this.list.length);
    return Math.max(4, Math.min(400, Math.round(0.15 * Math.sqrt(children))));
  }

  reframe(frame: Frame): void {
    this.directions = [true, false].map((isForward) => new Direction(this.project.tasks, frame, isForward));
    this.serial = Instants.create(this.loads, this.directions) ?? new Stretches(this.loads);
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
    this.turnRound();
    yield* this.decode(1 - FORWARD);
    return this.capture(1 - FORWARD);
  }

  *cross(mother: Listed, father: Listed, limit: number): Counted<Listed | undefined> {
    const direction = this.random.below(2);
    this.splice(mother.lists[direction], father.lists[direction]);
    for (let mutation = 0; mutation < MUTATIONS; mutation++) this.mutate();
    yield* this.decode(direction);
    const excess = this.serial.length - limit;
    if (excess > HOPELESS * this.savedExcess) return undefined;
    this.turnRound();
    yield* this.decode(1 - direction);
    if (this.serial.length > limit) return undefined;
    if (excess > 0) this.savedExcess += (excess - this.savedExcess) / SAVED_REMEMBERED;
    return this.capture(1 - direction);
  }

  private *decode(direction: number): Counted<void> {
    const { serial, list } = this;
    serial.clear();
    for (let from = 0; from < list.length; from += TASKS_PER_BATCH) {
      const to = Math.min(list.length, from + TASKS_PER_BATCH);
      serial.place(this.directions[direction], list, from, to);
      if ((this.placed += to - from) < TASKS_PER_BATCH) continue;
      yield Math.ceil(this.placed / TASKS_PER_STEP);
      this.placed = 0;
    }
  }

  private turnRound(): void {
    const { list, otherList } = this;
    this.serial.sortByEnd(list, otherList);
    this.list = otherList;
    this.otherList = list;
  }

  private newArray(length = this.list.length): Int32Array {
    if (this.slabUsed + length > this.slab.length)
      [this.slab, this.slabUsed] = [new Int32Array(ARRAYS_PER_SLAB * this.list.length), 0];
    return this.slab.subarray(this.slabUsed, (this.slabUsed += length));
  }

  private capture(direction: number): Listed {
    const { ends, length } = this.serial;
    const { durations } = this.loads;
    const along = this.newArray();
    const against = this.newArray();
    const starts = this.newArray();
    this.serial.sortByStart(this.list, along);
    this.serial.sortByEnd(this.list, against);
    for (let task = 0; task < starts.length; task++)
      starts[task] = direction === FORWARD ? ends[task] - durations[task] : length - ends[task];
    const traits = this.newArray(Math.ceil(starts.length / this.traitStride));
    for (let trait = 0; trait < traits.length; trait++) traits[trait] = starts[trait * this.traitStride];
    const lists = direction === FORWARD ? [along, against] : [against, along];
    return { length, starts, modes: this.modes, traits, lists };
  }

  /** A stretch in the middle follows the father and the rest the mother, each with the tasks not yet taken. */
  private splice(mother: Int32Array, father: Int32Array): void {
    const { list, isLeft, random } = this;
    isLeft.fill(1);
    const one = random.below(list.length);
    const other = random.below(list.length);
    let filled = 0;
    for (let part = 0; part < 3; part++) {
      const parent = part === 1 ? father : mother;
      const end = part === 0 ? Math.min(one, other) : part === 1 ? Math.max(one, other) : list.length;
      for (let index = part === 2 ? Math.min(one, other) : 0; filled < end; index++) {
        const task = (list[filled] = parent[index]);
        filled += isLeft[task];
        isLeft[task] = 0;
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
