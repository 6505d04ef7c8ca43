// Writes which intervals of an activity are present, and how long they last.
import type { Arrangement } from './arrangement.js';
import type { Layout } from './layout.js';
import type { Needs } from './needs.js';

export class Shapes {
  /** By activity: its duration, 0 if it is absent, and how far its members disagree on that or on being present. */
  readonly durations: Float64Array;
  readonly mismatches: Float64Array;
  /** By member: the interval that `values` has as chosen. */
  private readonly written: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly needs: readonly Needs[],
    private readonly values: Float64Array,
  ) {
    const { activities, problem } = layout.shop;
    this.lower = problem.lower;
    this.upper = problem.upper;
    this.durations = new Float64Array(activities.length);
    this.mismatches = new Float64Array(activities.length);
    this.written = Int32Array.from(
      activities.flatMap(({ interval, choices }) => [interval, ...choices.map(({ open }) => open[0])]),
    );
  }

  /** The presence of the activity's own interval must be in `values` already. */
  write({ members, durations }: Arrangement, activity: number): void {
    const { values, lower, upper, needs, written } = this;
    const first = this.layout.firstMember[activity];
    const end = this.layout.firstMember[activity + 1];
    const isPresent = values[needs[members[first]].presence] === 1;
    let shortest = 0;
    let longest = Infinity;
    let mismatch = 0;
    for (let member = first; member < end; member++) {
      if (written[member] !== members[member]) this.leaveOut(needs[written[member]]);
      const own = needs[(written[member] = members[member])];
      shortest = Math.max(shortest, lower[own.duration]);
      longest = Math.min(longest, upper[own.duration]);
      if (isPresent) values[own.presence] = 1;
      else if (member > first) mismatch += lower[own.presence];
    }
    const duration = Math.max(shortest, Math.min(longest, durations[activity]));
    this.durations[activity] = isPresent ? duration : 0;
    this.mismatches[activity] = isPresent ? Math.max(0, shortest - longest) : mismatch;
    for (let member = first; member < end; member++) {
      const own = needs[members[member]];
      if (isPresent) values[own.duration] = Math.min(duration, upper[own.duration]);
      else this.leaveOut(own);
    }
  }

  private leaveOut({ start, duration, presence }: Needs): void {
    const { values, lower } = this;
    values[start] = lower[start];
    values[duration] = lower[duration];
    values[presence] = lower[presence];
  }
}
