// A host's undelivered letters. They leave in a seeded random order that keeps the order between any two agents.
import type { Random } from '../engines/random.js';
import { SparseSet } from '../engines/sparse-set.js';

export interface Entry<Message> {
  from: number;
  to: number;
  checks: number;
  /** Absent in a wake-up call. */
  message: Message | undefined;
  next: Entry<Message> | undefined;
}

const MOST_LANES = 1021;

/** Each pair of agents has one of a fixed number of lanes, and each lane is a queue. */
export class Mailbox<Message> {
  private readonly heads: (Entry<Message> | undefined)[];
  private readonly tails: (Entry<Message> | undefined)[];
  private readonly lengths: Int32Array;
  private readonly busy: SparseSet;
  private readonly stride: number;
  private lane = 0;
  private burst = 0;
  /** Delivered entries, linked for reuse. */
  private spare: Entry<Message> | undefined = undefined;

  constructor(
    agentCount: number,
    private readonly random: Random,
  ) {
    const laneCount = Math.min(MOST_LANES, (agentCount + 1) ** 2);
    this.stride = Math.min(agentCount + 1, 97);
    this.heads = new Array<undefined>(laneCount).fill(undefined);
    this.tails = new Array<undefined>(laneCount).fill(undefined);
    this.lengths = new Int32Array(laneCount);
    this.busy = new SparseSet(laneCount);
  }

  get isEmpty(): boolean {
    return this.busy.size === 0;
  }

  add(from: number, to: number, checks: number, message: Message | undefined): void {
    const lane = ((from + 1) * this.stride + to + 1) % this.lengths.length;
    const entry = this.spare ?? { from, to, checks, message, next: undefined };
    this.spare = entry.next;
    entry.from = from;
    entry.to = to;
    entry.checks = checks;
    entry.message = message;
    entry.next = undefined;
    const tail = this.tails[lane];
    if (tail === undefined) {
      this.heads[lane] = entry;
      this.busy.add(lane);
    } else tail.next = entry;
    this.tails[lane] = entry;
    this.lengths[lane]++;
  }

  /** It must not be empty. The entry is valid until the next `add`. */
  take(): Readonly<Entry<Message>> {
    if (this.burst === 0) this.pickLane();
    const { lane } = this;
    const entry = this.heads[lane] as Entry<Message>;
    this.burst--;
    this.heads[lane] = entry.next;
    if (--this.lengths[lane] === 0) {
      this.tails[lane] = undefined;
      this.busy.delete(lane);
    }
    entry.next = this.spare;
    this.spare = entry;
    return entry;
  }

  /** Single letters make every schedule possible, and whole lanes keep a backlog from growing. */
  private pickLane(): void {
    const bits = this.random.bits();
    this.lane = this.busy.items[(bits >>> 2) % this.busy.size];
    this.burst = (bits & 1) === 0 ? 1 : this.lengths[this.lane];
  }
}
