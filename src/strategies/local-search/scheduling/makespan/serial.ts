// Serial decoding: each task of a list starts as early as its links and the resources allow, forwards or backwards.
import type { Frame } from './frame.js';
import type { Project, Task } from './project.js';

export const MOST_CAPACITY = 2 ** 30;

export interface Serial {
  /** By task, in the direction last decoded. */
  readonly ends: Int32Array;
  readonly length: number;
  clear(): void;
  /** Places the list's tasks from `from` up to but not including `to`. */
  place(direction: Direction, list: Int32Array, from: number, to: number): void;
  /** Writes the list that was placed by falling end, ties last placed first, which is an order for the other direction. */
  sortByEnd(list: Int32Array, sorted: Int32Array): void;
  /** Writes the list that was placed by rising start. Ties keep their order. */
  sortByStart(list: Int32Array, sorted: Int32Array): void;
}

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

/**
 * What tasks of one mode each take. Resources share 32-bit words, each in a lane with a spare top bit that a demand too
 * large would borrow.
 */
export class Loads {
  readonly durations: Int32Array;
  readonly words: number;
  /** By word. */
  readonly spareBits: Int32Array;
  readonly idle: Int32Array;
  /** At `task * words + word`. */
  readonly demands: Int32Array;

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
  }
}
