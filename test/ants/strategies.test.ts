import { describe, expect, test } from 'vitest';
import { alternative, antSystem, csaa, max, Model, ModelError, noOverlap, RuleError, sum } from '../../src/index.js';
import { compareLevels, randomModel } from '../support/random-model.js';

const SEEDS = Number(process.env.SEEDS ?? 40);

const VARIANTS = {
  AS: (options) => antSystem({ cunning: false, ...options }),
  cAS: (options) => antSystem(options),
  ASNEP: (options) => antSystem({ cunning: false, negative: true, ...options }),
  cASNEP: (options) => antSystem({ negative: true, negativeDeposit: 'conflicts', ...options }),
  CSAA: (options) => csaa(options),
};

function flexibleShop() {
  const model = new Model();
  const machines = [[], []];
  const jobs = [0, 1, 2, 3].map((job) =>
    [0, 1].map((step) => {
      const task = model.intervalVar(`${job}/${step}`, { duration: { min: 100, max: 900 }, latestEnd: 1e6 });
      const options = machines.map((tasks, machine) => {
        const duration = 100 * (1 + ((job + step + 3 * machine) % 5));
        tasks.push(model.intervalVar(`${job}/${step}/${machine}`, { duration, latestEnd: 1e6, optional: true }));
        return tasks.at(-1);
      });
      model.constraint(alternative(task, options));
      return task;
    }),
  );
  for (const [first, second] of jobs) model.constraint(first.before(second));
  for (const tasks of machines) model.constraint(noOverlap(tasks));
  model.minimize(max(jobs.map(([, last]) => last.end)));
  return model;
}

describe.each(Object.entries(VARIANTS))('%s', (name, strategy) => {
  test('agrees with brute force on random models, polished or not', async () => {
    const missed = [];
    for (let index = 0; index < SEEDS; index++) {
      const seed = 1000 * name.length + index;
      const { model, fixed, bruteForce, oracle } = randomModel(seed, { maxAssignments: 200 });
      const truth = bruteForce();
      const options = { polish: index % 4 === 0 };
      const { best, status, closest } = await model
        .solve({ strategy: strategy(options), fixed, seed, maxSteps: 10_000 })
        .result();
      if (truth.count === 0) {
        expect([best, closest === undefined], `seed ${seed}`).toEqual([undefined, false]);
        continue;
      }
      expect(status, `seed ${seed}`).not.toBe('infeasible');
      if (best) expect(oracle(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
      if (best === undefined || compareLevels(best.costs, truth.costs) !== 0) {
        expect(status, `seed ${seed}`).not.toBe('optimal');
        missed.push(seed);
      }
    }
    expect(missed.length, `optimum missed on seeds ${missed}`).toBeLessThanOrEqual(SEEDS / 20);
  });

  test('solves the example of the CSAA paper, and stops there', async () => {
    const model = new Model();
    const [a, b, c] = [model.intVar('A', 4, 6), model.intVar('B', 2, 3), model.intVar('C', 2, 3)];
    model.constraint(a.eq(b.plus(c)));
    model.constraint(b.gt(c));
    const { best, status, stats } = await model.solve({ strategy: strategy({}), maxSteps: 10_000 }).result();
    expect([status, best.values]).toEqual(['optimal', { A: 5, B: 3, C: 2 }]);
    expect(stats.checks).toBeGreaterThanOrEqual(2);
  });

  test('schedules a shop with a choice of machines on a wide horizon', async () => {
    const { best } = await flexibleShop()
      .solve({ strategy: strategy({}), maxSteps: 50_000 })
      .result();
    // The shorter options last 1,500 together, on two machines.
    expect(best.cost).toBeLessThanOrEqual(1100);
  });

  test('delays a start when being early costs', async () => {
    const model = new Model();
    const tasks = [5000, 70_000].map((due) => {
      const task = model.intervalVar(`${due}`, { duration: 10, latestEnd: 1e6 });
      model.soft(1).penalty(task.end.minus(due).abs());
      return task;
    });
    model.constraint(noOverlap(tasks));
    expect((await model.solve({ strategy: strategy({}), maxSteps: 20_000 }).result()).best.cost).toBe(0);
  });

  test('sets out from a partial warm start', async () => {
    const model = new Model();
    const digits = Array.from({ length: 12 }, (_, index) => model.intVar(`${index}`, 0, 9));
    model.constraint(digits, (...values) => values.slice(0, 11).every((value) => value === 7));
    const initial = Object.fromEntries(digits.slice(0, 11).map(({ name }) => [name, 7]));
    const { status, stats } = await model.solve({ strategy: strategy({}), initial, maxSteps: 10_000 }).result();
    expect([status, stats.constructions]).toEqual(['optimal', 1]);
  });

  test('repeats with its seed, and keeps to maxSteps and to cycles', async () => {
    const run = (seed, options = {}, maxSteps = 5001) =>
      flexibleShop()
        .solve({ strategy: strategy(options), seed, maxSteps })
        .result();
    const [first, again, other] = [await run(1), await run(1), await run(2)];
    expect(again.best.values).toEqual(first.best.values);
    expect(other.best.values).not.toEqual(first.best.values);
    expect(first.stats.steps).toBe(5001);
    expect(await run(1, { ants: 2, cycles: 3 }, Infinity)).toMatchObject({
      stoppedBy: 'strategy',
      stats: { constructions: 6, cycles: 3 },
    });
  });

  test('ends with a RuleError when a function throws', async () => {
    const model = new Model();
    const wide = ['x', 'y'].map((name) => model.intVar(name, 0, 1e6));
    model.constraint(wide, () => JSON.parse('{'));
    model.minimize(sum(wide));
    await expect(model.solve({ strategy: strategy({}), maxSteps: 1000 }).result()).rejects.toThrow(RuleError);
  });
});

test.each([
  [() => antSystem({ borrow: 1 }), /"borrow".*below 1/],
  [() => antSystem({ evaporation: 5 }), /write 0.01 for 1%/],
  [() => antSystem({ ants: 0 }), /"ants".*from 1/],
  [() => antSystem({ alpha: NaN }), /"alpha"/],
  [() => antSystem({ trailMin: 5 }), /above "trailMax"/],
  [() => antSystem({ preset: '2018' }), /"paper2016" or "paper2018"/],
  [() => antSystem({ cunning: 1 }), /true or false/],
  [() => antSystem({ rho: 0.1 }), /unknown option "rho"/],
  [() => csaa({ polish: 'yes' }), /number of steps/],
  [() => csaa({ ant: 3 }), /Did you mean "ants"/],
])('bad options are refused at once: %s', (call, message) => {
  expect(call).toThrow(ModelError);
  expect(call).toThrow(message);
});
