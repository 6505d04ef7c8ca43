// Serial decoding over a chain of stretches between the tasks' ends, so that the size of the times does not matter.
import type { Direction, Loads, Serial } from './serial.js';

const NEVER = 2 ** 31 - 1;
const NO_TASK = -1;

export class Stretches implements Serial {
  readonly ends: Int32Array;
  length = 0;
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

  constructor(private readonly loads: Loads) {
    const { durations, words } = loads;
    this.ends = new Int32Array(durations.length);
    this.alsoEnding = new Int32Array(durations.length);
    this.endsAt = new Int32Array(durations.length);
    this.times = new Int32Array(2 * durations.length + 2);
    this.next = new Int32Array(this.times.length);
    this.lastEnding = new Int32Array(this.times.length);
    this.startsAt = new Int32Array(durations.length);
    this.counts = new Int32Array(this.times.length);
    this.free = new Int32Array(this.times.length * words);
  }

  clear(): void {
    this.length = this.times[0] = 0;
    this.times[(this.next[0] = 1)] = NEVER;
    this.lastEnding[0] = NO_TASK;
    this.free.set(this.loads.idle);
    this.stretches = 2;
  }

  place({ first, tasks, gaps, heads, tails }: Direction, list: Int32Array, from: number, to: number): void {
    const { times, next, free, ends, endsAt, lastEnding, alsoEnding } = this;
    const { durations, demands, words } = this.loads;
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

  sortByEnd(list: Int32Array, sorted: Int32Array): void {
    const { next, lastEnding, alsoEnding } = this;
    let end = list.length;
    for (let stretch = 0; stretch !== 1; stretch = next[stretch]) {
      for (let task = lastEnding[stretch]; task !== NO_TASK; task = alsoEnding[task]) end--;
      for (let task = lastEnding[stretch], at = end; task !== NO_TASK; task = alsoEnding[task]) sorted[at++] = task;
    }
  }

  sortByStart(list: Int32Array, sorted: Int32Array): void {
    const { next, startsAt, counts } = this;
    counts.fill(0, 0, this.stretches);
    for (let task = 0; task < list.length; task++) counts[startsAt[task]]++;
    for (let stretch = 0, total = 0; stretch !== 1; stretch = next[stretch]) counts[stretch] = total += counts[stretch];
    for (let index = list.length - 1; index >= 0; index--) sorted[--counts[startsAt[list[index]]]] = list[index];
  }

  private fitInOneWord(task: number, from: number): number {
    const { times, next, free } = this;
    const demand = this.loads.demands[task];
    const duration = this.loads.durations[task];
    const spare = this.loads.spareBits[0];
    let start = from;
    for (let stretch = from, end = times[from] + duration; times[stretch] < end; stretch = next[stretch]) {
      if (((free[stretch] - demand) & spare) !== spare) end = times[(start = next[stretch])] + duration;
    }
    return start;
  }

  private fit(task: number, from: number): number {
    const { times, next, free } = this;
    const { demands, spareBits, words } = this.loads;
    const duration = this.loads.durations[task];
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
    const { next, free } = this;
    const { words } = this.loads;
    const later = this.stretches++;
    this.times[later] = time;
    this.lastEnding[later] = NO_TASK;
    next[later] = next[stretch];
    next[stretch] = later;
    for (let word = 0; word < words; word++) free[later * words + word] = free[stretch * words + word];
    return later;
  }
}
