// Serial decoding: each task of a list starts as early as its links and the resources allow, forwards or backwards.
//
// What is free is kept as a chain of stretches between the tasks' ends, so the size of the times does not matter.
// Resources share 32-bit words, each in a lane with a spare top bit that a demand too large would borrow.
import type { Frame } from './frame.js';
import type { Project, Task } from './project.js';

const NEVER = 2 ** 31 - 1;
const NO_TASK = -1;
export const MOST_CAPACITY = 2 ** 30;

/** The links that tasks wait for when time runs one way, and the least times before and after each task. */
export class Direction {
  readonly first: Int32Array;
  readonly tasks: Int32Array;
  readonly gaps: Int32Array;
  readonly heads: Int32Array;
  readonly tails: Int32Array;

  constructor(tasks: readonly Task[], frame: Frame, isForward: boolean) {
    const links = tasks.map((task) => (isForward ? task.predecessors : task.successors));
    this.first = new Int32Array(tasks.length + 1);
    links.forEach((list, task) => (this.first[task + 1] = this.first[task] + list.length));
    this.tasks = Int32Array.from(links.flat(), ({ task }) => task);
    this.gaps = Int32Array.from(links.flat(), ({ gap }) => gap);
    this.heads = Int32Array.from(isForward ? frame.heads : frame.tails, ([time]) => time);
    this.tails = Int32Array.from(isForward ? frame.tails : frame.heads, ([time]) => time);
  }
}

/** Every task must have one mode. */
export class Serial {
  readonly durations: Int32Array;
  /** By task, in the direction last decoded. */
  readonly ends: Int32Array;
  length = 0;
  private readonly words: number;
  private readonly spareBits: Int32Array;
  private readonly idle: Int32Array;
  /** At `task * words + word`. */
  private readonly demands: Int32Array;
  /** By stretch: its start, the next stretch, and at `stretch * words + word` what is free. Stretch 1 ends the chain. */
  private readonly times: Int32Array;
  private readonly next: Int32Array;
  private readonly free: Int32Array;
  /** By stretch: the last task placed that ends as it starts. By task: the one before, and that stretch. */
  private readonly lastEnding: Int32Array;
  private readonly alsoEnding: Int32Array;
  private readonly endsAt: Int32Array;
  /** By task: the stretch that it starts with. By stretch: room for counting. */
  private readonly startsAt: Int32Array;
  private readonly counts: Int32Array;
  private stretches = 0;

  constructor({ tasks, capacities }: Project) {
    let [word, used] = [0, 0];
    const lanes = capacities.map((capacity) => {
      const width = 33 - Math.clz32(capacity);
      if (used + width > 32) [word, used] = [word + 1, 0];
      used += width;
      return { word, shift: used - width, spare: 1 << (used - 1) };
    });
    const words = (this.words = word + 1);
    this.spareBits = new Int32Array(words);
    this.idle = new Int32Array(words);
    lanes.forEach((lane, resource) => {
      this.spareBits[lane.word] |= lane.spare;
      this.idle[lane.word] |= lane.spare | (capacities[resource] << lane.shift);
    });
    this.demands = new Int32Array(tasks.length * words);
    tasks.forEach(({ modes }, task) => {
      for (const { resource, demand } of modes[0].uses)
        this.demands[task * words + lanes[resource].word] |= demand << lanes[resource].shift;
    });
    this.durations = Int32Array.from(tasks, ({ modes }) => modes[0].duration);
    this.ends = new Int32Array(tasks.length);
    this.alsoEnding = new Int32Array(tasks.length);
    this.endsAt = new Int32Array(tasks.length);
    this.times = new Int32Array(2 * tasks.length + 2);
    this.next = new Int32Array(this.times.length);
    this.lastEnding = new Int32Array(this.times.length);
    this.startsAt = new Int32Array(tasks.length);
    this.counts = new Int32Array(this.times.length);
    this.free = new Int32Array(this.times.length * words);
  }

  clear(): void {
    this.length = this.times[0] = 0;
    this.times[(this.next[0] = 1)] = NEVER;
    this.lastEnding[0] = NO_TASK;
    for (let word = 0; word < this.words; word++) this.free[word] = this.idle[word];
    this.stretches = 2;
  }

  /** Places the list's tasks from `from` up to but not including `to`. */
  place({ first, tasks, gaps, heads, tails }: Direction, list: Int32Array, from: number, to: number): void {
    const { times, next, free, ends, endsAt, durations, demands, words, lastEnding, alsoEnding } = this;
    for (let index = from; index < to; index++) {
      const task = list[index];
      let ready = heads[task];
      let stretch = 0;
      for (let link = first[task], end = first[task + 1]; link < end; link++) {
        const time = ends[tasks[link]] + gaps[link];
        if (time < ready) continue;
        ready = time;
        stretch = endsAt[tasks[link]];
      }
      if (times[stretch] < ready) {
        while (times[next[stretch]] <= ready) stretch = next[stretch];
        if (times[stretch] < ready) stretch = this.split(stretch, ready);
      }
      stretch = words === 1 ? this.fitInOneWord(task, stretch) : this.fit(task, stretch);
      this.startsAt[task] = stretch;
      const end = (ends[task] = times[stretch] + durations[task]);
      for (; times[stretch] < end; stretch = next[stretch]) {
        if (times[next[stretch]] > end) this.split(stretch, end);
        if (words === 1) free[stretch] -= demands[task];
        else for (let word = 0; word < words; word++) free[stretch * words + word] -= demands[task * words + word];
      }
      alsoEnding[task] = lastEnding[stretch];
      lastEnding[(endsAt[task] = stretch)] = task;
      if (end + tails[task] > this.length) this.length = end + tails[task];
    }
  }

  /** Lists the tasks by falling end, ties last placed first, which is an order for the other direction. */
  listBackwards(list: Int32Array): void {
    const { next, lastEnding, alsoEnding } = this;
    let end = list.length;
    for (let stretch = 0; stretch !== 1; stretch = next[stretch]) {
      for (let task = lastEnding[stretch]; task !== NO_TASK; task = alsoEnding[task]) end--;
      for (let task = lastEnding[stretch], at = end; task !== NO_TASK; task = alsoEnding[task]) list[at++] = task;
    }
  }

  /** The list that was placed, by rising start. Ties keep their order. */
  sortedByStart(list: Int32Array): Int32Array {
    const { next, startsAt, counts } = this;
    const sorted = new Int32Array(list.length);
    counts.fill(0, 0, this.stretches);
    for (let task = 0; task < list.length; task++) counts[startsAt[task]]++;
    for (let stretch = 0, total = 0; stretch !== 1; stretch = next[stretch]) counts[stretch] = total += counts[stretch];
    for (let index = list.length - 1; index >= 0; index--) sorted[--counts[startsAt[list[index]]]] = list[index];
    return sorted;
  }

  private fitInOneWord(task: number, from: number): number {
    const { times, next, free } = this;
    const demand = this.demands[task];
    const duration = this.durations[task];
    const spare = this.spareBits[0];
    let start = from;
    for (let stretch = from, end = times[from] + duration; times[stretch] < end; stretch = next[stretch]) {
      if (((free[stretch] - demand) & spare) !== spare) end = times[(start = next[stretch])] + duration;
    }
    return start;
  }

  private fit(task: number, from: number): number {
    const { times, next, free, demands, spareBits, words } = this;
    const duration = this.durations[task];
    let start = from;
    for (let stretch = from, end = times[from] + duration; times[stretch] < end; stretch = next[stretch]) {
      let lacking = 0;
      for (let word = 0; word < words; word++)
        lacking |= ~(free[stretch * words + word] - demands[task * words + word]) & spareBits[word];
      if (lacking !== 0) end = times[(start = next[stretch])] + duration;
    }
    return start;
  }

  /** Returns the later part. */
  private split(stretch: number, time: number): number {
    const { next, free, words } = this;
    const later = this.stretches++;
    this.times[later] = time;
    this.lastEnding[later] = NO_TASK;
    next[later] = next[stretch];
    next[stretch] = later;
    for (let word = 0; word < words; word++) free[later * words + word] = free[stretch * words + word];
    return later;
  }
}
