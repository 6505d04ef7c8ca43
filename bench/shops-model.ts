// States a generated shop as a user would.
import { alternative, cumulative, max, Model, noOverlap, type IntervalVar } from 'myrmex';
import type { ShopData } from './shops-data.js';

/** It minimises the cost of missing due dates if there are any, and else the makespan. */
export function shopModel({ operations, breaks, capacities, setups, longestWait, horizon }: ShopData): Model {
  const model = new Model();
  const onMachine = breaks.map((): { interval: IntervalVar; family: number }[] => []);
  const tasks = operations.map(({ ways, release, family }, index) => {
    const window = { earliestStart: release, latestEnd: horizon };
    const durations = ways.map(({ duration }) => duration);
    const task = model.intervalVar(`${index}`, {
      ...window,
      duration: { min: Math.min(...durations), max: Math.max(...durations) },
    });
    const options = ways.map(({ machine, duration }) => {
      const interval =
        ways.length === 1 ? task : model.intervalVar(`${index} on ${machine}`, { ...window, duration, optional: true });
      if (machine !== undefined) onMachine[machine].push({ interval, family });
      return interval;
    });
    if (ways.length > 1) model.constraint(alternative(task, options));
    return task;
  });
  operations.forEach(({ predecessors, due }, index) => {
    const task = tasks[index];
    for (const earlier of predecessors) {
      model.constraint(tasks[earlier].before(task));
      if (longestWait !== undefined) model.constraint(task.start.minus(tasks[earlier].end).le(longestWait));
    }
    if (due === undefined) return;
    model.soft(due.lateCost).penalty(task.end.excess(due.time));
    model.soft(due.earlyCost).penalty(task.end.shortfall(due.time));
  });
  onMachine.forEach((users, machine) => {
    const setup = setups && ((earlier: number, later: number) => setups[users[earlier].family][users[later].family]);
    model.constraint(
      noOverlap(
        users.map(({ interval }) => interval),
        setup && { setup },
      ),
    );
    for (const { interval } of users) model.constraint(interval.avoids(breaks[machine]));
  });
  capacities.forEach((capacity, resource) => {
    model.constraint(
      cumulative(
        tasks.map((interval, index) => ({ interval, demand: operations[index].demands[resource] })),
        capacity,
      ),
    );
  });
  if (operations.every(({ due }) => due === undefined)) model.minimize(max(tasks.map((task) => task.end)));
  return model;
}
