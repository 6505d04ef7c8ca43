import { breakout, Model } from 'myrmex';
import { expect, test } from 'vitest';
import { plantedColouring, stateColouring } from '../../experiments/agents/colourings.js';
import { Random } from '../../src/engines/random.js';
import { searchByBreakout } from '../../src/strategies/agents/breakout/breakout.js';
import { compileModel, randomModel, searchContext } from '../support/random-model.js';
import { randomSetting } from './trials.js';

const colouring = (seed, vertices) =>
  stateColouring(new Model(), plantedColouring(new Random(seed), vertices, 3, 2 * vertices));

test('it colours a sparse graph, and the same seed repeats the run', async () => {
  const solve = () => colouring(1, 100).solve({ strategy: breakout(), seed: 4, maxSteps: 3e6 }).result();
  const [first, second] = [await solve(), await solve()];
  expect(first.status).toBe('optimal');
  expect([second.best!.values, second.stats.messages]).toEqual([first.best!.values, first.stats.messages]);
});

test('the agents stop by their own counters, and only on a solution, under any schedule', () => {
  for (let seed = 0; seed < 40; seed++) {
    const { problem, check } = compileModel(colouring(seed, 12));
    const context = searchContext(problem, { seed, maxSteps: Infinity });
    const search = searchByBreakout(context, randomSetting(new Random(seed)));
    let turns = 0;
    while (!search.next().done && turns < 1e6) turns++;
    expect(turns, `seed ${seed}`).toBeLessThan(1e6);
    expect(check(context.incumbent.best!.values).feasible, `seed ${seed}`).toBe(true);
  }
});

test('it reports true costs on models of every kind, and mostly the optimum', () => {
  let [solvable, optimal] = [0, 0];
  for (let seed = 0; seed < 200; seed++) {
    const { model, fixed, bruteForce } = randomModel(seed, { maxAssignments: 200 });
    const { problem, check } = compileModel(model, { fixed });
    const context = searchContext(problem, { seed, maxSteps: 5000 });
    context.drive(searchByBreakout(context, randomSetting(new Random(seed))));
    const { best } = context.incumbent;
    const expected = bruteForce();
    if (best) expect(check(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
    solvable += +(expected.status === 'optimal');
    optimal += +(best !== undefined && String(best.costs) === String(expected.costs));
  }
  expect(optimal / solvable).toBeGreaterThan(0.8);
});

test('it walks across a huge domain, and shows the closest assignment when there is no solution', async () => {
  const model = new Model();
  const [x, y] = [model.intVar('x', 0, 1e9), model.intVar('y', 0, 1e9)];
  model.constraint(x.plus(y).eq(777_777_777));
  expect((await model.solve({ strategy: breakout(), maxSteps: 1e5 }).result()).status).toBe('optimal');
  model.constraint(x.plus(y).eq(5));
  const { status, closest } = await model.solve({ strategy: breakout(), maxSteps: 1e4 }).result();
  expect([status, closest!.violations.length > 0]).toEqual(['unknown', true]);
});
