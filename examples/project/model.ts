// A project: tasks that wait for each other and share limited resources. It should end early.
import { cumulative, max, Model } from 'myrmex';
import type { Project } from './read.js';

export function projectModel({ tasks, capacities }: Project, model = new Model()) {
  const latestEnd = tasks.reduce((total, { duration }) => total + duration, 0);
  const intervals = tasks.map(({ duration }, task) => model.intervalVar(`task ${task + 1}`, { duration, latestEnd }));

  tasks.forEach(({ successors }, task) => {
    for (const next of successors) model.constraint(intervals[task].before(intervals[next]));
  });
  capacities.forEach((capacity, resource) => {
    const usages = intervals.map((interval, task) => ({ interval, demand: tasks[task].demands[resource] }));
    model.constraint(cumulative(usages, capacity)).named(`resource ${resource + 1} has ${capacity} units`);
  });
  model.minimize(max(intervals.map(({ end }) => end)));
  return { model, intervals };
}
