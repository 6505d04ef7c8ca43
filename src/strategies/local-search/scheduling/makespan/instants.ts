// Serial decoding over a plain array of instants, which is faster than stretches where tasks are short.
import type { Direction, Loads, Serial } from './serial.js';
import { longer } from './side.js';

/** Beyond so many instants for each task, a chain of stretches is shorter to walk. */
const MOST_INSTANTS_PER_TASK = 16;

/** A time by which every decoding has ended, in either direction. */
function spanOf({ durations }: Loads, directions: readonly Direction[]): number {
  const total = (times: Int32Array): number => times.reduce((all, time) => all + time, 0);
  const latestHead = ({ heads }: Direction): number => heads.reduce((most, head) => Math.max(most, head), 0);
  return Math.max(...directions.map((direction) => latestHead(direction) + total(direction.gaps))) + total(durations);
}

export class Instants implements Serial {
  readonly ends: Int32Array;
  length = 0;
  /** By instant: what is free, and room for counting. */
  private readonly free: Int32Array;
  private readonly counts: Int32Array;

  /** Gives nothing if the times are too long, or the resources need more than one word. */
  static create(loads: Loads, directions: readonly Direction[]): Instants | undefined {
    const span = spanOf(loads, directions);
    const suits = loads.words === 1 && span <= MOST_INSTANTS_PER_TASK * loads.durations.length;
    return suits ? new Instants(loads, span) : undefined;
  }

  private constructor(
    private readonly loads: Loads,
    span: number,
  ) {
    this.ends = new Int32Array(loads.durations.length);
    this.free = new Int32Array(span + 1).fill(loads.idle[0]);
    this.counts = new Int32Array(span + 1);
  }

  clear(): void {
    this.free.fill(this.loads.idle[0], 0, this.length);
    this.length = 0;
  }

  place({ first, tasks, gaps, heads, tails }: Direction, list: Int32Array, from: number, to: number): void {
    const { free, ends } = this;
    const { durations, demands, spareBits } = this.loads;
    const spare = spareBits[0];
    let { length } = this;
    for (let index = from; index < to; index++) {
      const task = list[index];
      const duration = durations[task];
      const demand = demands[task];
      let start = heads[task];
      for (let link = first[task], last = first[task + 1]; link < last; link++)
        start = longer(start, (ends[tasks[link]] + gaps[link]) | 0);
      // The window is tried from its far end, since a lack there rules out every start that would cover it.
      let end = (start + duration) | 0;
      for (let instant = (end - 1) | 0; instant >= start; instant = (instant - 1) | 0) {
        if (((free[instant] - demand) & spare) === spare) continue;
        start = (instant + 1) | 0;
        instant = end = (start + duration) | 0;
      }
      for (let instant = start; instant < end; instant++) free[instant] -= demand;
      ends[task] = end;
      length = longer(length, (end + tails[task]) | 0);
    }
    this.length = length;
  }

  sortByEnd(list: Int32Array, sorted: Int32Array): void {
    const { counts, ends } = this;
    const last = Math.min(this.length, counts.length - 1);
    counts.fill(0, 0, last + 1);
    for (let task = 0; task < ends.length; task++) counts[ends[task]]++;
    for (let instant = last, total = 0; instant >= 0; instant--)
      counts[instant] = total = (total + counts[instant]) | 0;
    for (let index = 0; index < list.length; index++) sorted[--counts[ends[list[index]]]] = list[index];
  }

  sortByStart(list: Int32Array, sorted: Int32Array): void {
    const { counts, ends } = this;
    const { durations } = this.loads;
    const last = Math.min(this.length, counts.length - 1);
    counts.fill(0, 0, last + 1);
    for (let task = 0; task < ends.length; task++) counts[ends[task] - durations[task]]++;
    for (let instant = 0, total = 0; instant <= last; instant++)
      counts[instant] = total = (total + counts[instant]) | 0;
    for (let index = list.length - 1; index >= 0; index--) {
      const task = list[index];
      sorted[--counts[ends[task] - durations[task]]] = task;
    }
  }
}
