// The longest paths of a sequenced project, seen from its start or from its end. The two sides mirror each other.
import type { Link, Task } from './project.js';

/** The greater of two lengths, without a branch, which would often be mispredicted. */
export function longer(first: number, second: number): number {
  const lead = (first - second) | 0;
  return (first - (lead & (lead >> 31))) | 0;
}

/**
 * With `count` tasks, the index `count` is no task, and `count + 1 + task` stands for all that the task waits for
 * apart from its machine. A task that waits for one other task and nothing else points straight at it.
 */
export class Side {
  readonly links: readonly (readonly Link[])[];
  /** The longest path from this side through the task, its duration included. */
  readonly reach: Int32Array;
  /** By task: its neighbours towards this side. */
  readonly linked: Int32Array;
  readonly onMachine: Int32Array;
  /** By task: the set-up between it and `onMachine`. */
  readonly setups: Int32Array;
  /** By task: the least time between this side and it, in its present mode. */
  readonly floors: Int32Array;
  /** The tasks at which a path may begin. */
  readonly outermost: Int32Array;
  private readonly count: number;
  private readonly isPlain: boolean;

  constructor(
    tasks: readonly Task[],
    towards: 'predecessors' | 'successors',
    readonly floorsByMode: readonly (readonly number[])[],
    private readonly durations: Int32Array,
    hasSetups: boolean,
  ) {
    const count = (this.count = tasks.length);
    const links = (this.links = tasks.map((task) => task[towards]));
    this.reach = new Int32Array(2 * count + 1);
    this.linked = Int32Array.from(links, ([link, second], task) => {
      const isDirect = link?.gap === 0 && second === undefined && floorsByMode[task].every((floor) => floor === 0);
      return isDirect ? link.task : count + 1 + task;
    });
    this.onMachine = new Int32Array(count + 1);
    this.setups = new Int32Array(count + 1);
    this.floors = new Int32Array(count);
    this.outermost = Int32Array.from(tasks.keys()).filter((task) => this.linked[task] > count);
    this.isPlain = !hasSetups && this.outermost.every((task) => links[task].length === 0);
  }

  setMode(task: number, mode: number): void {
    this.reach[this.count + 1 + task] = this.floors[task] = this.floorsByMode[task][mode];
  }

  /** Recomputes the tasks at `from`, `from + step`, and so on, up to but not including `end`. */
  update(order: Int32Array, from: number, end: number, step: number): void {
    const { reach, linked, onMachine, durations, setups, count } = this;
    if (this.isPlain) {
      for (let place = from; place !== end; place += step) {
        const task = order[place];
        reach[task] = (longer(reach[linked[task]], reach[onMachine[task]]) + durations[task]) | 0;
      }
      return;
    }
    for (let place = from; place !== end; place += step) {
      const task = order[place];
      if (linked[task] > count) this.gather(task);
      reach[task] = (longer(reach[linked[task]], reach[onMachine[task]] + setups[task]) + durations[task]) | 0;
    }
  }

  private gather(task: number): void {
    const links = this.links[task];
    let longest = this.floors[task];
    for (let at = 0; at < links.length; at++) longest = longer(longest, this.reach[links[at].task] + links[at].gap);
    this.reach[this.linked[task]] = longest;
  }
}
