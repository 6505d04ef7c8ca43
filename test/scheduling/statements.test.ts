import { describe, expect, it } from 'vitest';
import { finish } from '../../src/expressions/steps.js';
import { alternative, cumulative, localSearch, max, Model, noOverlap } from '../../src/index.js';
import { compileModel } from '../support/random-model.js';
import { campaignOf } from './campaign-of.js';
import { readShop } from '../../src/strategies/local-search/scheduling/structure/shop.js';

const MACHINES = 4;
const JOBS = Array.from({ length: 6 }, (_, job) =>
  Array.from({ length: MACHINES }, (_, step) => ({
    machine: (job + step * (job % 2 ? 3 : 1)) % MACHINES,
    duration: 1 + ((7 * job + 5 * step) % 9),
  })),
);

const PRECEDENCES = {
  before: (earlier, later) => earlier.before(later),
  'end <= start': (earlier, later) => earlier.end.le(later.start),
  'a difference': (earlier, later) => later.start.minus(earlier.start).ge(earlier.duration),
  'a negation': (earlier, later) => later.start.lt(earlier.end).not(),
};
const RESOURCES = {
  noOverlap: (tasks) => [noOverlap(tasks)],
  cumulative: (tasks) => [
    cumulative(
      tasks.map((interval) => ({ interval, demand: 2 })),
      3,
    ),
  ],
  pairs: (tasks) =>
    tasks.flatMap((one, index) => tasks.slice(index + 1).map((other) => one.before(other).or(other.before(one)))),
};
const OBJECTIVES = {
  max: (model, ends) => model.minimize(max(ends)),
  'a bounded variable': (model, ends, horizon) => {
    const makespan = model.intVar('makespan', 0, horizon);
    for (const end of ends) model.constraint(makespan.ge(end));
    model.maximize(makespan.neg());
  },
  'a last milestone': (model, ends, horizon) => {
    const milestone = model.intervalVar('done', { duration: 0, latestEnd: horizon });
    for (const end of ends) model.constraint(end.le(milestone.start));
    model.minimize(milestone.start);
  },
};

function jobShop({ precedence = 'before', resource = 'noOverlap', objective = 'max', unit = 1 } = {}) {
  const model = new Model();
  const horizon = 200 * unit;
  const jobs = JOBS.map((steps, job) =>
    steps.map(({ duration }, step) =>
      model.intervalVar(`${job}/${step}`, { duration: duration * unit, latestEnd: horizon }),
    ),
  );
  for (let machine = 0; machine < MACHINES; machine++) {
    const tasks = jobs.flatMap((steps, job) => steps.filter((_, step) => JOBS[job][step].machine === machine));
    for (const rule of RESOURCES[resource](tasks)) model.constraint(rule);
  }
  for (const steps of jobs)
    for (let step = MACHINES - 1; step > 0; step--)
      model.constraint(PRECEDENCES[precedence](steps[step - 1], steps[step]));
  OBJECTIVES[objective](
    model,
    jobs.map((steps) => steps.at(-1).end),
    horizon,
  );
  return { model, jobs };
}

const solve = (model, options = {}) => model.solve({ strategy: localSearch(), maxSteps: 40_000, ...options }).result();

describe('scheduling through the public API', () => {
  it.each([
    ...Object.keys(PRECEDENCES).map((precedence) => ({ precedence })),
    ...Object.keys(RESOURCES).map((resource) => ({ resource })),
    ...Object.keys(OBJECTIVES).map((objective) => ({ objective })),
  ])('sees the same machines in the statement %o', async (statement) => {
    const { model } = jobShop(statement);
    const { problem } = compileModel(model);
    expect(finish(readShop(problem)).resources.map(({ intervals, load }) => [intervals.length, load])).toEqual(
      Array(MACHINES).fill([JOBS.length, undefined]),
    );
    expect(campaignOf(problem).isFaithful).toBe(true);
    expect((await solve(model)).best.cost).toBe((await solve(jobShop().model)).best.cost);
  });

  it.each([60_000, 10_000_000])('does as well when every time is %d times as large', async (unit) => {
    const { best } = await solve(jobShop({ unit }).model, { maxSteps: 300_000 });
    expect(best.cost).toBe(unit * (await solve(jobShop().model)).best.cost);
  });

  it('stops with a proof at the load of the machines, with no limit on the run', async () => {
    const model = new Model();
    const machines = [[], [], []];
    const tasks = [9, 8, 7, 7, 6, 5, 5, 4, 3, 3, 2, 1].map((duration, index) => {
      const task = model.intervalVar(`${index}`, { duration, latestEnd: 2 ** 31 - 1 });
      const options = machines.map((_, machine) =>
        model.intervalVar(`${index}/${machine}`, { duration, latestEnd: 2 ** 31 - 1, optional: true }),
      );
      options.forEach((option, machine) => machines[machine].push(option));
      model.constraint(alternative(task, options));
      return task;
    });
    for (const machine of machines) model.constraint(noOverlap(machine));
    model.minimize(max(tasks.map(({ end }) => end)));
    const run = model.solve({ strategy: localSearch() });
    const costs = [];
    for await (const { cost } of run) costs.push(cost);
    expect(costs.at(-1)).toBe(20);
    expect((await run.result()).status).toBe('optimal');
  });

  it('moves only what it must when a kept plan meets a new break', async () => {
    const { best: plan } = await solve(jobShop().model);
    const { model, jobs } = jobShop();
    const last = jobs.flat().find((task) => plan.values[task.name].end === plan.cost);
    model.constraint(last.avoids([plan.values[last.name]]));
    model.soft(1, { level: 1 }).keep(plan.values);
    const { best } = await solve(model, { initial: plan.values });
    expect(best.costs[0]).toBe(1);
  });

  it('shows the closest schedule when the tasks cannot all fit', async () => {
    const model = new Model();
    const tasks = [4, 4, 4].map((duration, index) => model.intervalVar(`${index}`, { duration, latestEnd: 11 }));
    model.constraint(noOverlap(tasks)).named('one at a time');
    const { best, closest } = await solve(model, { maxSteps: 2000 });
    expect(best).toBeUndefined();
    expect(closest.violations.map(({ name }) => name)).toEqual(['one at a time']);
  });

  it('takes exactly the steps that it is given, and repeats with a seed', async () => {
    const { model, jobs } = jobShop();
    for (const steps of jobs) model.soft(1).penalty(steps.at(-1).end.excess(20));
    const [first, second] = [await solve(model, { seed: 3 }), await solve(model, { seed: 3 })];
    expect(first.stats.steps).toBe(40_000);
    expect(second.best.values).toEqual(first.best.values);
  });
});
