// A job shop: each job passes through the machines in its own order, and the last should end early.
import { max, Model, noOverlap } from 'myrmex';
import { range } from '../range.js';
import type { JobShop } from './read.js';

export function jobShopModel({ machines, jobs }: JobShop, model = new Model()) {
  const latestEnd = jobs.flat().reduce((total, { duration }) => total + duration, 0);
  const operations = jobs.map((steps, job) =>
    steps.map(({ duration }, step) => model.intervalVar(`${job}/${step}`, { duration, latestEnd })),
  );

  operations.forEach((steps, job) => {
    for (let step = 1; step < steps.length; step++) {
      model.constraint(steps[step - 1].before(steps[step])).named(`job ${job} keeps its order`);
    }
  });
  for (const machine of range(machines)) {
    const queue = operations.flatMap((steps, job) => steps.filter((_, step) => jobs[job][step].machine === machine));
    model.constraint(noOverlap(queue)).named(`machine ${machine} does one thing at a time`);
  }
  model.minimize(max(operations.map((steps) => steps[steps.length - 1].end)));
  return { model, operations };
}
