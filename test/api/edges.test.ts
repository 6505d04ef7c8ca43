// Models at the edges of what can be stated, and the stored form of values.
import { expect, test } from 'vitest';
import { all, allDifferent, any, cumulative, max, Model, noOverlap, sum } from '../../src/index.js';

const solve = (model, options = {}) => model.solve({ maxSteps: 2000, ...options }).result();

test('an empty model is solved', async () => {
  expect(await solve(new Model())).toMatchObject({ status: 'optimal', best: { values: {}, costs: [], cost: 0 } });
});

test('empty lists are 0, true and false', () => {
  const { value } = new Model().evaluate({});
  expect([sum([]), all([]), any([]), allDifferent([]), noOverlap([])].map(value)).toEqual([0, true, false, true, true]);
});

test('a repeated variable is not all different', () => {
  const model = new Model();
  const x = model.intVar('x', -0, 0);
  expect(model.evaluate({ x: -0 }).values).toEqual({ x: 0 });
  expect(model.evaluate({ x: 0 }).value(allDifferent([x, x]))).toBe(false);
});

test('a task of no length takes up nothing', async () => {
  const model = new Model();
  const long = model.intervalVar('long', { duration: 4, latestEnd: 4 });
  const instant = model.intervalVar('instant', { duration: 0, earliestStart: 2, latestEnd: 2 });
  model.constraint(noOverlap([long, instant]).and(cumulative([{ interval: instant, demand: 9 }], 1)));
  expect((await solve(model)).status).toBe('optimal');
});

test('sums past 2^31 are exact', async () => {
  const model = new Model();
  model.maximize(sum(['a', 'b', 'c'].map((name) => model.intVar(name, [-2_147_483_647, 2_147_483_647]))));
  expect((await solve(model)).best.cost).toBe(-6_442_450_941);
});

test.each(['__proto__', 'constructor', 'toString', ''])('"%s" is a name like any other', async (name) => {
  const model = new Model();
  model.maximize(model.intVar(name, 0, 3));
  const stored = JSON.stringify((await solve(model, { initial: {} })).best.values);
  expect(stored).toBe(`{"${name}":3}`);
  expect((await solve(model, { fixed: JSON.parse(`{"${name}":1}`) })).best.cost).toBe(-1);
});

// Users have stored values like these, so this text must never change.
const VERSION_1 = '{"n":-2,"b":true,"e":null,"who":7,"task":{"start":1,"end":3},"extra":null}';

test('values stored in the first format are read and written unchanged', async () => {
  const model = new Model();
  model.intVar('n', -5, 5);
  model.boolVar('b');
  model.enumVar('e', ['early', null]);
  const who = model.enumVar('who', [{ id: 3 }, { id: 7 }], { key: ({ id }) => id });
  model.intervalVar('task', { duration: { min: 1, max: 3 }, latestEnd: 9 });
  model.intervalVar('extra', { duration: 2, latestEnd: 9, optional: true });
  for (const option of ['initial', 'fixed']) {
    const { best } = await solve(model, { [option]: JSON.parse(VERSION_1) });
    expect([JSON.stringify(best.values), best.value(who)]).toEqual([VERSION_1, { id: 7 }]);
  }
});

test('violations carry printed names, costs, levels and variables', () => {
  const model = new Model();
  const [x, y] = ['x', 'y'].map((name) => model.intVar(name, 0, 9));
  model.constraint(x.plus(y).le(10));
  model.soft(2, { level: 1 }).penalty(x).named('small');
  model.soft(0).constraint(x.eq(0));
  expect(model.evaluate({ x: 9, y: 9 }).violations).toEqual([
    { name: 'x + y <= 10', hard: true, cost: 0, level: 0, variables: ['x', 'y'] },
    { name: 'small', hard: false, cost: 18, level: 1, variables: ['x'] },
  ]);
});

test.each([
  ['plus', (chain, x) => chain.plus(x), 100_001],
  ['and', (chain, x) => chain.and(x), 1],
  ['or', (chain, x) => chain.or(x), 1],
  ['max', (chain, x) => max([chain, x]), 1],
  ['abs', (chain, x) => chain.minus(x).abs(), 1],
])(
  'a chain of 100,000 calls of %s is solved',
  async (_, extend, value) => {
    const model = new Model();
    const flags = ['a', 'b', 'c'].map((name) => model.boolVar(name));
    let chain = flags[0];
    for (let link = 0; link < 100_000; link++) chain = extend(chain, flags[link % 3]);
    const rule = model.minimize(chain);
    expect(rule.name.length).toBeLessThan(1000);
    expect(model.evaluate({ a: true, b: true, c: true }).cost).toBe(value);
    const { best } = await solve(model, { maxSteps: 5 });
    expect(best.value(chain.plus(0))).toBe(best.cost);
  },
  60_000,
);
