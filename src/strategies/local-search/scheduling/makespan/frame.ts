// Restates "meet every deadline with a makespan of at most `target`" as one longest path to shorten.
//
// A deadline becomes a tail: `end <= deadline` holds just when `end + (target - deadline) <= target`.
// Times are shifted so that no head or tail is negative, and all fit in 31 bits.
import { chains, leastOver } from './bounds.js';
import type { Mode, Project, Task } from './project.js';

const LONGEST = 2 ** 30;

export interface Frame {
  /** The time that counts as 0. */
  readonly origin: number;
  /** By task and mode: the least time before its start and after its end; 0 where its links imply as much. */
  readonly heads: readonly (readonly number[])[];
  readonly tails: readonly (readonly number[])[];
  /** A schedule of this length or less meets the target. */
  readonly goal: number;
  /** Whether deadlines shape the tails, so that lengths do not carry over to another target. */
  readonly hasDeadlines: boolean;
}

/** A time by which every schedule without needless waits has ended. */
export function latestEnd({ tasks, shop }: Project): number {
  const occupied = ({ duration, uses }: Mode): number =>
    uses.reduce((all, use) => all + shop.resources[use.resource].longestSetup, duration);
  let [release, work] = [-Infinity, 0];
  for (const task of tasks) {
    release = Math.max(release, -leastOver(task, (mode) => -mode.release));
    work +=
      task.predecessors.reduce((most, { gap }) => Math.max(most, gap), 0) - leastOver(task, (mode) => -occupied(mode));
  }
  return release + work;
}

/** Gives nothing if the times are too far apart. */
export function frameFor({ tasks, makespan }: Project, horizon: number, wanted: number): Frame | undefined {
  const longestTail = tasks.reduce((most, { tail }) => Math.max(most, tail), -Infinity);
  const target =
    makespan.tails.size === 0 || longestTail === -Infinity ? horizon : Math.min(wanted, horizon + longestTail);
  const tailOf = (task: Task, { deadline }: Mode): number => Math.max(task.tail, target - Math.min(horizon, deadline));
  const heads = chains(tasks, 'predecessors', (task) => leastOver(task, (mode) => mode.release));
  const tails = chains(tasks, 'successors', (task) => leastOver(task, (mode) => tailOf(task, mode)));
  const [origin, shift] = [heads, tails].map((times) => times.reduce((least, time) => Math.min(least, time)));
  const implied = (times: Float64Array, links: Task['successors']): number =>
    links.reduce(
      (most, { task, gap }) => Math.max(most, times[task] + gap + leastOver(tasks[task], (mode) => mode.duration)),
      -Infinity,
    );
  const beyond = (time: number, given: number, zero: number): number => (time > given ? time - zero : 0);
  const plainTails = chains(tasks, 'successors', (task) => task.tail);
  const frame = {
    origin,
    heads: tasks.map((task) =>
      task.modes.map((mode) => beyond(mode.release, implied(heads, task.predecessors), origin)),
    ),
    tails: tasks.map((task) =>
      task.modes.map((mode) => beyond(tailOf(task, mode), implied(tails, task.successors), shift)),
    ),
    goal: target - origin - shift,
    hasDeadlines: tasks.some((task, index) => task.modes.some((mode) => tailOf(task, mode) > plainTails[index])),
  };
  return frame.tails.every((row) => row.every((tail) => horizon - origin + tail < LONGEST)) ? frame : undefined;
}
