// What precedences and resource loads alone say about a project's times.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import type { Mode, Project, Task } from './project.js';

export function leastOver({ modes }: Task, measure: (mode: Mode) => number): number {
  return modes.reduce((least, mode) => Math.min(least, measure(mode)), Infinity);
}

/** By task: the longest chain of links that leads to it from one side, where each task's own `floor` starts one. */
export function chains(
  tasks: readonly Task[],
  side: 'predecessors' | 'successors',
  floor: (task: Task) => number,
): Float64Array {
  const lengths = new Float64Array(tasks.length);
  const through = new Float64Array(tasks.length);
  for (let step = 0; step < tasks.length; step++) {
    const index = side === 'predecessors' ? step : tasks.length - 1 - step;
    lengths[index] = floor(tasks[index]);
    for (const { task, gap } of tasks[index][side]) lengths[index] = Math.max(lengths[index], through[task] + gap);
    through[index] = lengths[index] + leastOver(tasks[index], (mode) => mode.duration);
  }
  return lengths;
}

interface Work {
  readonly head: number;
  readonly tail: number;
  readonly amount: number;
}

/** No schedule has a lower makespan. */
export function* leastMakespan({ tasks, capacities, makespan }: Project): Steps<number> {
  const heads = chains(tasks, 'predecessors', (task) => leastOver(task, (mode) => mode.release));
  yield;
  const tails = chains(tasks, 'successors', (task) => task.tail);
  const loads = capacities.map((): Work[] => []);
  const pooled: Work[] = [];
  const pace = new Pace();
  let bound = makespan.least;
  for (const [index, task] of tasks.entries()) {
    if (pace.due(128)) yield;
    const [head, tail] = [heads[index], tails[index]];
    if (tail === -Infinity) continue;
    bound = Math.max(bound, head + leastOver(task, (mode) => mode.duration) + tail);
    for (const { resource } of task.modes[0].uses) {
      const amount = leastOver(
        task,
        ({ uses, duration }) => duration * (uses.find((use) => use.resource === resource)?.demand ?? 0),
      );
      if (amount > 0) loads[resource].push({ head, tail, amount });
    }
    const amount = leastOver(
      task,
      ({ uses, duration }) => duration * uses.reduce((all, { demand }) => all + demand, 0),
    );
    if (amount > 0) pooled.push({ head, tail, amount });
  }
  for (const [resource, load] of loads.entries()) {
    bound = Math.max(bound, loadBound(load, capacities[resource]));
    if (pace.due(64 * load.length)) yield;
  }
  // Whichever resources the tasks choose, all of them together must hold the work.
  return Math.max(
    bound,
    loadBound(
      pooled,
      capacities.reduce((all, capacity) => all + capacity, 0),
    ),
  );
}

/** Any set of tasks needs its least head, its work at full capacity, and its least tail. */
function loadBound(load: Work[], capacity: number): number {
  let bound = -Infinity;
  for (const side of ['head', 'tail'] as const) {
    let [head, tail, work] = [Infinity, Infinity, 0];
    for (const item of load.sort((first, second) => second[side] - first[side])) {
      [head, tail, work] = [Math.min(head, item.head), Math.min(tail, item.tail), work + item.amount];
      if (Number.isSafeInteger(work)) bound = Math.max(bound, head + Math.ceil(work / capacity) + tail);
    }
  }
  return bound;
}
