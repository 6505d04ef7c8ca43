import alea from 'seedrandom/lib/alea.js';
import { allDifferent, Model, max, noOverlap } from '../../../src/index.js';

export const range = (count) => Array.from({ length: count }, (_, index) => index);

export function queens(size) {
  const model = new Model();
  const rows = range(size).map((column) => model.intVar(`q${column}`, 0, size - 1));
  for (const slope of [0, 1, -1]) model.constraint(allDifferent(rows.map((row, column) => row.plus(slope * column))));
  return model;
}

/** One pigeon too many, stated so that only a long search can tell. */
export function pigeons(holes) {
  const model = new Model();
  const sits = range(holes + 1).map((pigeon) => range(holes).map((hole) => model.boolVar(`${pigeon}/${hole}`)));
  sits.forEach((row, pigeon) => model.constraint(row.reduce((some, cell) => some.or(cell))).named(`pigeon ${pigeon}`));
  for (const hole of range(holes))
    for (const first of range(holes + 1))
      for (const second of range(first))
        model.constraint(sits[first][hole].and(sits[second][hole]).not()).named(`hole ${hole}`);
  return model;
}

export function jobShop(jobs, machines, { longestWait = undefined } = {}) {
  const random = alea('1');
  const model = new Model();
  const users = range(machines).map(() => []);
  const ends = range(jobs).map((job) => {
    const route = range(machines)
      .map((machine) => [random(), machine])
      .sort(([first], [second]) => first - second);
    const tasks = route.map(([, machine]) => {
      const task = model.intervalVar(`${job}/${machine}`, { duration: 1 + Math.floor(50 * random()), latestEnd: 1e9 });
      users[machine].push(task);
      return task;
    });
    tasks.slice(1).forEach((task, index) => model.constraint(tasks[index].before(task)));
    if (longestWait !== undefined)
      tasks.slice(1).forEach((task, index) => model.constraint(task.start.minus(tasks[index].end).le(longestWait)));
    return tasks.at(-1).end;
  });
  for (const tasks of users) model.constraint(noOverlap(tasks));
  model.minimize(max(ends));
  return model;
}
