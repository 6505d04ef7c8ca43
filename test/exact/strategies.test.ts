import { describe, expect, test } from 'vitest';
import { Solver } from '../../src/engines/propagation/solver.js';
import * as api from '../../src/index.js';
import { counted } from '../../src/strategies/exact/effort.js';
import { prove } from '../../src/strategies/exact/exact.js';
import { compileModel, searchContext } from '../support/random-model.js';
import { jobShop, pigeons, range } from './support/puzzles.js';

const { allDifferent, compute, count, cumulative, exact, lns, max, Model, noOverlap, runLength, sum } = api;

const solve = (model, options = {}) => model.solve({ strategy: exact(), maxSteps: 3e6, ...options }).result();
const outcome = async (model, options?) => {
  const { status, best } = await solve(model, options);
  return [status, best?.cost];
};

describe('wide domains', () => {
  const wide = (model, names) => [...names].map((name) => model.intVar(name, 0, 1e9));

  test('a cycle of strict orders is refuted without going round it', async () => {
    const model = new Model();
    const [x, y, z] = wide(model, 'xyz');
    model.constraint(x.lt(y));
    model.constraint(y.lt(z));
    model.constraint(z.lt(x).or(y.lt(x)));
    expect(await outcome(model, { maxSteps: 2000 })).toEqual(['infeasible', undefined]);
  });

  test('a wide cost does not fall by one at a time', async () => {
    const model = new Model();
    const [x, y] = wide(model, 'xy');
    model.constraint(x.times(3).plus(y.times(5)).le(1_000_000_007));
    model.constraint(x.mod(1000).eq(7));
    model.maximize(x.plus(y));
    expect(await outcome(model)).toEqual(['optimal', -(333_333_007 + 197)]);
  });

  test('a square root is found by bounds', async () => {
    const model = new Model();
    const x = model.intVar('x', -9e7, 9e7);
    model.constraint(x.times(x).eq(12_345_678 ** 2));
    model.minimize(x);
    expect(await outcome(model)).toEqual(['optimal', -12_345_678]);
  });

  test('wide variables differ without a condition for each value', async () => {
    const model = new Model();
    const values = wide(model, 'abcde');
    model.constraint(allDifferent(values));
    model.minimize(sum(values));
    expect(await outcome(model)).toEqual(['optimal', 10]);
  });

  test('sums that feed each other tiny gains neither hold the run up nor fill the memory', () => {
    const model = new Model();
    const [x, y, z] = wide(model, 'xyz');
    model.constraint(x.plus(z).lt(y));
    model.constraint(
      y
        .plus(z)
        .lt(x)
        .or(y.plus(z.times(2)).lt(x)),
    );
    const context = searchContext(compileModel(model).problem, { maxSteps: 1e6 });
    const solver = new Solver();
    context.drive(counted(solver, prove(context, solver), context.budget));
    expect(context.incumbent.best).toBeUndefined();
    expect(solver.trail.views.length).toBeLessThan(200_000);
  });

  test('costs near 2^53 stay exact', async () => {
    const model = new Model();
    const [x, y] = ['x', 'y'].map((name) => model.intVar(name, -2, 2));
    model.soft(2 ** 50 + 1).penalty(x);
    model.soft(2 ** 50).penalty(y);
    model.constraint(x.plus(y).ge(-1));
    expect(await outcome(model)).toEqual(['optimal', -(2 ** 50) - 2]);
  });
});

describe('exact()', () => {
  test('functions too large to tabulate are rules and costs like any other', async () => {
    const model = new Model();
    const digits = range(6).map((index) => model.intVar(`d${index}`, 0, 7));
    model.constraint(allDifferent(digits));
    digits.slice(1).forEach((digit, index) => model.constraint(digits[index].lt(digit)));
    model.constraint(digits, (...values) => values.reduce((total, value) => total + value) % 5 === 2);
    model.minimize(compute(digits, (...values) => values[0] - values[5] * values[2]));
    // The best of the 28 rising lists is 2, 3, 4, 5, 6, 7.
    expect(await outcome(model)).toEqual(['optimal', 2 - 7 * 4]);
  });

  test('a long search, with clauses dropped on the way, still ends in its proof', async () => {
    const { status, stats } = await solve(pigeons(8), { maxSteps: undefined });
    expect(status).toBe('infeasible');
    expect(stats.conflicts).toBeGreaterThan(3000);
  });

  test('it stops at exactly its steps, and repeats itself', async () => {
    const [first, second] = [
      await solve(jobShop(15, 15), { maxSteps: 150_000 }),
      await solve(jobShop(15, 15), { maxSteps: 150_000 }),
    ];
    expect([first.stoppedBy, first.stats.steps]).toEqual(['steps', 150_000]);
    expect([second.best.values, second.bound]).toEqual([first.best.values, first.bound]);
  });

  test('a model too large to build is searched locally', async () => {
    const model = new Model();
    const tasks = range(200).map((index) => model.intervalVar(`task ${index}`, { duration: 1, latestEnd: 1e6 }));
    for (const index of range(30)) model.constraint(noOverlap(tasks.filter((_, other) => other !== index)));
    expect((await solve(model)).best.strategy).toBe('localSearch');
  });

  test('a long list of intervals is kept apart by a time table', async () => {
    const model = new Model();
    const tasks = range(250).map((index) =>
      model.intervalVar(`task ${index}`, { duration: 1 + (index % 3), latestEnd: 1e6 }),
    );
    model.constraint(noOverlap(tasks));
    model.minimize(max(tasks.map(({ end }) => end)));
    expect(await outcome(model, { maxSteps: 2e7 })).toEqual(['optimal', 499]);
  });
});

describe('bounds', () => {
  test('a clique bounds the greatest of values that must differ', async () => {
    const model = new Model();
    const values = range(30).map((index) => model.intVar(`v${index}`, 0, 40));
    values.forEach((value, index) => values.slice(0, index).forEach((other) => model.constraint(value.ne(other))));
    model.minimize(max(values));
    expect(await outcome(model, { maxSteps: 200_000 })).toEqual(['optimal', 29]);
  });

  test("a resource's load bounds the last end", async () => {
    const model = new Model();
    const tasks = range(40).map((index) => model.intervalVar(`task ${index}`, { duration: 3, latestEnd: 1000 }));
    model.constraint(
      cumulative(
        tasks.map((interval) => ({ interval, demand: 1 })),
        4,
      ),
    );
    model.minimize(max(tasks.map(({ end }) => end)));
    expect(await outcome(model, { maxSteps: 500_000 })).toEqual(['optimal', 30]);
  });

  test('cores add up the costs of wishes that clash in many separate places', async () => {
    const model = new Model();
    for (const group of range(60)) {
      const wishes = range(3).map((index) => model.boolVar(`${group}/${index}`));
      model.constraint(sum(wishes).le(1));
      wishes.forEach((wish, index) => model.soft(2 + index).constraint(wish));
    }
    expect(await outcome(model, { maxSteps: 1e6 })).toEqual(['optimal', 60 * 5]);
  });
});

describe('lns()', () => {
  test('it reaches the proven optimum of a shop from a poor start', async () => {
    const model = jobShop(6, 6);
    const { best } = await solve(model);
    const initial = (await solve(model, { targetCost: Infinity })).best.values;
    const result = await solve(model, { strategy: lns(), initial, targetCost: best.cost });
    expect([result.best.cost, result.best.strategy]).toEqual([best.cost, 'lns']);
    expect(result.stats.neighbourhoods).toBeGreaterThan(0);
  });

  test('it fills the cover of parallel sequences', async () => {
    const model = new Model();
    const grid = range(6).map((row) => range(18).map((cell) => model.enumVar(`${row}/${cell}`, ['off', 'on'])));
    for (const row of grid)
      model.constraint(
        runLength(
          row.map((cell) => cell.eq('on')),
          { min: 2, max: 3 },
        ),
      );
    for (const cell of range(18))
      model.soft(1).penalty(
        count(
          grid.map((row) => row[cell]),
          'on',
        )
          .minus(3)
          .abs(),
      );
    const initial = Object.fromEntries(grid.flat().map(({ name }) => [name, 'off']));
    expect(await outcome(model, { strategy: lns(), initial })).toEqual(['optimal', 0]);
  });
});
