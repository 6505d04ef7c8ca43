// Orders of tasks that follow their precedences.
import type { Random } from '../../../../engines/random.js';
import { chains } from './bounds.js';
import type { Frame } from './frame.js';
import type { Task } from './project.js';

/** Sorts by key, where a task takes its predecessors' key if that is greater. */
export function orderByKeys(tasks: readonly Task[], given: ArrayLike<number>): Int32Array {
  const keys = Float64Array.from(given);
  tasks.forEach(({ predecessors }, later) => {
    for (const { task } of predecessors) keys[later] = Math.max(keys[later], keys[task]);
  });
  return Int32Array.from(tasks.keys()).sort((first, second) => keys[first] - keys[second] || first - second);
}

/** Draws keys that put the tasks with the longest way to go first, give or take some noise. */
export class Urgency {
  private readonly remaining: Float64Array;
  private readonly span: number;

  constructor(
    private readonly tasks: readonly Task[],
    frame: Frame,
  ) {
    const tailOf = new Map(tasks.map((task, index) => [task, frame.tails[index][0]]));
    const tails = chains(tasks, 'successors', (task) => tailOf.get(task) as number);
    this.remaining = tails.map((tail, task) => tail + tasks[task].modes[0].duration / 2 - frame.heads[task][0] / 2);
    this.span = 1 + tasks.reduce((all, { modes }) => all + modes[0].duration, 0) / tasks.length;
  }

  draw(random: Random): Int32Array {
    const noise = this.span * (1 + 5 * random.next());
    return orderByKeys(
      this.tasks,
      this.remaining.map((remaining) => noise * random.next() - remaining),
    );
  }
}
