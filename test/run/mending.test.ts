// The quick first solution from a warm start that is nearly right.
import { expect, test } from 'vitest';
import { count, exact, Model, sum } from '../../src/index.js';
import { randomModel } from '../support/random-model.js';

const WEEKS = [0, 1, 2, 3, 4, 5];
const DAYS = [0, 1, 2, 3];
const FIRST_DAYS = Object.fromEntries(WEEKS.flatMap((week) => DAYS.map((day) => [`${week}/${day}`, +(day === 0)])));

/** One day in each week, but for one that is closed. A cost whose function tells when the whole model is compiled. */
function weeks(closed: string, onCompile = () => {}) {
  const model = new Model();
  const grid = WEEKS.map((week) =>
    DAYS.map((day) => model.intVar(`${week}/${day}`, 0, `${week}/${day}` === closed ? 0 : 1)),
  );
  for (const row of grid) model.constraint(count(row, 1).eq(1));
  model.minimize(sum(grid.map((row) => row[0])));
  model.soft(1).penalty([grid[5][3]], (value) => (value === 1 && onCompile(), 0));
  return model;
}

async function firstOf(run) {
  for await (const solution of run) return solution;
}
const changesIn = ({ values }, before) => Object.keys(before).filter((name) => values[name] !== before[name]);

test.each([
  ['an impossible value', '2/0', FIRST_DAYS],
  ['a broken rule', '', { ...FIRST_DAYS, '2/1': 1 }],
])('a warm start with %s is mended in that place alone, before the model is compiled', async (_, closed, initial) => {
  let isCompiled = false;
  const model = weeks(closed, () => (isCompiled = true));
  for await (const first of model.solve({ initial })) {
    expect([isCompiled, model.evaluate(first.values).feasible]).toEqual([false, true]);
    expect(new Set(changesIn(first, initial).map((name) => name[0]))).toEqual(new Set(['2']));
    break;
  }
  expect(await model.solve({ initial }).result()).toMatchObject({ status: 'optimal', best: { cost: 0 } });
  expect(isCompiled).toBe(true);
});

test('mending obeys pins, ignores later variables, and is left out for another strategy', async () => {
  const model = weeks('2/0');
  const run = model.solve({ initial: FIRST_DAYS, fixed: { '2/1': 0, '2/2': 0 } });
  model.intVar('late', 0, 1);
  expect(changesIn(await firstOf(run), FIRST_DAYS)).toEqual(['2/0', '2/3']);
  expect((await firstOf(model.solve({ initial: FIRST_DAYS, strategy: exact() }))).strategy).toBe('exact');
});

test('runs from spoilt solutions of random models agree with brute force', async () => {
  let mended = 0;
  for (let seed = 0; seed < 200; seed++) {
    const { model, fixed, bruteForce, assignments } = randomModel(seed, { maxAssignments: 300 });
    const { status, costs } = bruteForce();
    const all = [...assignments()];
    const initial = { ...all[seed % all.length] };
    // Bystanders, so that the model's own variables are few enough to be mended.
    for (let index = 0; index < 60; index++) initial[model.boolVar(`bystander ${index}`).name] = false;
    const wasFeasible = model.evaluate(initial).feasible;
    const run = model.solve({ initial, fixed, seed });
    let first;
    for await (const solution of run) {
      first ??= solution;
      expect(model.evaluate(solution.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: solution.costs });
    }
    const { best, stats, ...result } = await run.result();
    expect([result.status, best?.costs], `seed ${seed}`).toEqual([status, costs]);
    mended += +(!wasFeasible && first !== undefined && (stats.compileMs === 0 || first.elapsedMs < stats.compileMs));
  }
  expect(mended).toBeGreaterThan(20);
});
