// What is booked on one resource so far, and the earliest time at which more fits.
import { NONE } from '../structure/sums.js';

/** A slot is an index among the resource's intervals. Durations are positive. */
export interface Bookings {
  /** The activity whose end set the last answer of `earliest`, if that was later than asked. */
  readonly blocker: number;
  clear(): void;
  earliest(slot: number, from: number, duration: number): number;
  book(slot: number, start: number, duration: number, activity: number): void;
  cancel(slot: number, start: number, duration: number): void;
}

/** How many of the first `count` rising times are at or before `time`. */
function countUpTo(times: Float64Array, count: number, time: number): number {
  // Most questions are about the end of the schedule so far.
  for (let high = count, tries = 0; tries < 4; tries++, high--) if (high === 0 || times[high - 1] <= time) return high;
  let low = 0;
  let high = count - 4;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One interval at a time, with the set-up kept between every pair. */
export class MachineBookings implements Bookings {
  blocker = NONE;
  private count = 0;
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly slots: Int32Array;
  private readonly owners: Int32Array;

  constructor(
    private readonly size: number,
    private readonly setups: Float64Array,
    private readonly longestSetup: number,
  ) {
    this.starts = new Float64Array(size);
    this.ends = new Float64Array(size);
    this.slots = new Int32Array(size);
    this.owners = new Int32Array(size);
  }

  clear(): void {
    this.count = 0;
  }

  earliest(slot: number, from: number, duration: number): number {
    const { starts, ends, slots, count, longestSetup, setups, size } = this;
    if (count === 0 || ends[count - 1] + longestSetup <= from) return from;
    let time = from;
    let passed = countUpTo(ends, count, from - longestSetup);
    for (let next = passed; next < count && starts[next] < time + duration + longestSetup; next++) {
      if (longestSetup > 0 && time + duration + setups[slot * size + slots[next]] <= starts[next]) continue;
      // It cannot come before this booking, so it comes after it and after all the earlier ones.
      for (; passed <= next; passed++) {
        const ready = ends[passed] + (longestSetup > 0 ? setups[slots[passed] * size + slot] : 0);
        if (ready <= time) continue;
        time = ready;
        this.blocker = this.owners[slots[passed]];
      }
    }
    return time;
  }

  book(slot: number, start: number, duration: number, activity: number): void {
    const { starts, ends, slots } = this;
    let place = this.count++;
    for (; place > 0 && starts[place - 1] > start; place--) {
      starts[place] = starts[place - 1];
      ends[place] = ends[place - 1];
      slots[place] = slots[place - 1];
    }
    starts[place] = start;
    ends[place] = start + duration;
    this.owners[(slots[place] = slot)] = activity;
  }

  cancel(_: number, start: number): void {
    const { starts, ends, slots } = this;
    for (let place = countUpTo(starts, this.count--, start) - 1; place < this.count; place++) {
      starts[place] = starts[place + 1];
      ends[place] = ends[place + 1];
      slots[place] = slots[place + 1];
    }
  }
}

/** The load as a step function, whose size does not depend on the horizon. Demands and capacity are nodes' values. */
export class LoadBookings implements Bookings {
  blocker = NONE;
  private count = 0;
  /** By step. The first begins at minus infinity, and the last has no load. */
  private readonly times: Float64Array;
  private readonly loads: Float64Array;
  private readonly enders: Int32Array;

  constructor(
    private readonly demands: Int32Array,
    private readonly capacity: number,
    private readonly values: Float64Array,
  ) {
    this.times = new Float64Array(2 * demands.length + 3).fill(-Infinity);
    this.loads = new Float64Array(this.times.length);
    this.enders = new Int32Array(this.times.length);
  }

  clear(): void {
    this.count = 1;
  }

  /** A demand above the capacity gets the resource to itself. */
  earliest(slot: number, from: number, duration: number): number {
    const { times, loads, count, values } = this;
    if (values[this.demands[slot]] === 0) return from;
    const room = Math.max(0, values[this.capacity] - values[this.demands[slot]]);
    let time = from;
    for (let step = countUpTo(times, count, from) - 1; step < count && times[step] < time + duration; step++) {
      if (loads[step] <= room) continue;
      time = times[step + 1];
      this.blocker = this.enders[step + 1];
    }
    return time;
  }

  book(slot: number, start: number, duration: number, activity: number): void {
    const { loads } = this;
    const demand = this.values[this.demands[slot]];
    if (demand === 0) return;
    const first = this.stepAt(start);
    const end = this.stepAt(start + duration);
    for (let step = first; step < end; step++) loads[step] += demand;
    this.enders[end] = activity;
  }

  cancel(slot: number, start: number, duration: number): void {
    const { loads } = this;
    const first = this.stepAt(start);
    const end = this.stepAt(start + duration);
    for (let step = first; step < end; step++) loads[step] -= this.values[this.demands[slot]];
    this.mergeAt(end);
    this.mergeAt(first);
  }

  /** The step that begins at `time`, which is made if need be. */
  private stepAt(time: number): number {
    const { times, loads, enders } = this;
    const step = countUpTo(times, this.count, time);
    if (times[step - 1] === time) return step - 1;
    for (let moved = this.count++; moved >= step; moved--) {
      times[moved] = times[moved - 1];
      loads[moved] = loads[moved - 1];
      enders[moved] = enders[moved - 1];
    }
    times[step] = time;
    enders[step] = NONE;
    return step;
  }

  private mergeAt(step: number): void {
    if (this.loads[step] !== this.loads[step - 1]) return;
    for (let moved = step + 1; moved < this.count; moved++) {
      this.times[moved - 1] = this.times[moved];
      this.loads[moved - 1] = this.loads[moved];
      this.enders[moved - 1] = this.enders[moved];
    }
    this.count--;
  }
}
