// The decisions from which a schedule is derived, and what decoding them last gave.
import type { Layout } from './layout.js';

export class Arrangement {
  /** The activities in the order in which they are placed. It follows the shop's forward arcs. */
  readonly order: Int32Array;
  /** By member: its interval. */
  readonly members: Int32Array;
  /** By activity: a time before which it does not start, and the duration that it takes if its members allow. */
  readonly holds: Float64Array;
  readonly durations: Float64Array;
  /** By free variable: its value. */
  readonly settings: Float64Array;

  /** By activity, from the decoder: its times, the activity that it waited for, and how far it breaks decoded rules. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly blockers: Int32Array;
  readonly excesses: Float64Array;

  private readonly integers: Int32Array;
  private readonly numbers: Float64Array;

  constructor({ shop, firstMember, free }: Layout) {
    const count = shop.activities.length;
    this.integers = new Int32Array(2 * count + firstMember[count]);
    this.order = this.integers.subarray(0, count);
    this.blockers = this.integers.subarray(count, 2 * count);
    this.members = this.integers.subarray(2 * count);
    this.numbers = new Float64Array(5 * count + free.length);
    const column = (index: number): Float64Array => this.numbers.subarray(index * count, (index + 1) * count);
    this.holds = column(0);
    this.durations = column(1);
    this.starts = column(2);
    this.ends = column(3);
    this.excesses = column(4);
    this.settings = this.numbers.subarray(5 * count);
  }

  /** Leaves what the decoder gave as it is. */
  copyDecisions(source: Arrangement): void {
    this.order.set(source.order);
    this.members.set(source.members);
    this.holds.set(source.holds);
    this.durations.set(source.durations);
    this.settings.set(source.settings);
  }

  copy(source: Arrangement): void {
    this.integers.set(source.integers);
    this.numbers.set(source.numbers);
  }
}
