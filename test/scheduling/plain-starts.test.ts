import { expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { exact, localSearch, max, Model, sum } from '../../src/index.js';
import { promoteStarts } from '../../src/strategies/local-search/scheduling/structure/promote.js';
import { compileModel } from '../support/compiled.js';

const range = (length) => Array.from({ length }, (_, index) => index);

/** Tasks on two machines, with plain integers as starts, and some side rules on those. */
function plainShop(seed) {
  const random = new Random(seed);
  const model = new Model();
  const tasks = range(6).map((task) => ({
    start: model.intVar(`${task}`, random.below(3), 30),
    duration: 1 + random.below(5),
    machine: task % 2,
  }));
  const hasSetups = random.next() < 0.5;
  const before = (one, other) => one.start.plus(one.duration + (hasSetups ? random.below(3) : 0)).le(other.start);
  tasks.forEach((task, index) => {
    for (const other of tasks.slice(0, index)) {
      if (other.machine === task.machine) model.constraint(before(task, other).or(before(other, task)));
      else if (random.next() < 0.3) model.constraint(before(other, task));
    }
  });
  if (random.next() < 0.3) model.constraint(tasks[0].start.mod(3).eq(2));
  if (random.next() < 0.3) model.constraint(tasks[1].start.plus(tasks[2].start).ge(12));
  const ends = tasks.map(({ start, duration }) => start.plus(duration));
  model.minimize(random.next() < 0.6 ? max(ends) : sum(ends));
  return model;
}

it('searches plain integer starts as intervals, with the optimum and a true bound', async () => {
  let promoted = 0;
  for (const seed of range(40)) {
    const model = plainShop(seed);
    if (finish(promoteStarts(compileModel(model).problem))) promoted++;
    const { best } = await model.solve({ strategy: exact() }).result();
    const found = await model.solve({ strategy: localSearch(), maxSteps: 30_000 }).result();
    expect(found.best.cost, `seed ${seed}`).toBe(best.cost);
    expect(found.bound, `seed ${seed}`).toBeLessThanOrEqual(best.cost);
  }
  expect(promoted).toBeGreaterThan(30);
});
