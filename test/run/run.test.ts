// The run: limits, aborts, warm starts, loops and errors.
import { expect, test } from 'vitest';
import { localSearch, Model, ModelError, sum } from '../../src/index.js';

/** Even terms never meet an odd target, so bounds alone cannot end the search. */
function endless() {
  const model = new Model();
  const terms = Array.from({ length: 12 }, (_, index) => model.intVar(`x${index}`, 0, 20).times(2 * index + 2));
  model.minimize(sum(terms).minus(301).abs());
  return model;
}
const ZEROS = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`x${index}`, 0]));
const start = (options, model = endless()) => model.solve({ strategy: localSearch(), ...options });
async function costsOf(run) {
  const costs = [];
  for await (const { cost } of run) costs.push(cost);
  return costs;
}

test.each([
  ['time', { timeLimitMs: 20 }],
  ['stall', { stallLimitMs: 20 }],
  ['steps', { maxSteps: 100 }],
  ['target', { targetCost: 100 }],
  ['abort', { signal: AbortSignal.abort() }],
])('a run says that it was stopped by %s', async (stoppedBy, options) => {
  expect((await start(options).result()).stoppedBy).toBe(stoppedBy);
});

test.each([{ timeLimitMs: 0 }, { maxSteps: 0 }, { signal: AbortSignal.abort() }])(
  'a warm start survives %o',
  async (limit) => {
    const run = start({ ...limit, initial: ZEROS });
    expect(await costsOf(run)).toEqual([301]);
    expect((await run.result()).best.values).toEqual(ZEROS);
  },
);

test('a stale warm start is used as far as it goes, and pins prevail', async () => {
  const { best } = await start({ maxSteps: 500, initial: { x0: 99, x1: 1, gone: 1 }, fixed: { x1: 2 } }).result();
  expect(best.values.x1).toBe(2);
});

test('a run is not changed by later changes to its model', async () => {
  const model = endless();
  const run = start({ maxSteps: 0, initial: ZEROS }, model);
  model.minimize(model.intVar('late', 5, 6));
  expect((await run.result()).best.values).toEqual(ZEROS);
});

test('concurrent runs with one seed give the same, strictly improving solutions', async () => {
  const model = endless();
  const [first, second] = await Promise.all(
    [0, 1].map(() => costsOf(start({ seed: 'a', maxSteps: 3000, initial: ZEROS }, model))),
  );
  expect(first.length).toBeGreaterThan(1);
  expect(first).toEqual(second);
  expect(first).toEqual([...new Set(first)].sort((a, b) => b - a));
});

test('leaving the loop ends the run', async () => {
  const run = start({});
  for await (const solution of run) if (solution.cost < 1000) break;
  expect(await run.result()).toMatchObject({ stoppedBy: 'consumer', status: 'feasible' });
});

test.each(['before', 'inside', 'after'])('the loop ends on the best when result() comes %s it', async (when) => {
  const run = start({ maxSteps: 2000, initial: ZEROS });
  let last;
  if (when === 'before') await run.result();
  for await (last of run) if (when === 'inside') await run.result();
  expect(last).toBe((await run.result()).best);
});

test('result() refuses a run that nothing would stop', async () => {
  await expect(start({}).result()).rejects.toThrow(ModelError);
});

test('progress is reported, and an abort from there keeps the best', async () => {
  const controller = new AbortController();
  const onProgress = ({ bestCost }) => bestCost !== undefined && controller.abort();
  expect(await start({ signal: controller.signal, onProgress }).result()).toMatchObject({
    stoppedBy: 'abort',
    status: 'feasible',
  });
});

test('an error in onProgress reaches both the loop and result()', async () => {
  const onProgress = () => {
    throw new Error('no screen');
  };
  const run = start({ onProgress });
  await expect(costsOf(run)).rejects.toThrow('no screen');
  await expect(run.result()).rejects.toThrow('no screen');
});

test('the check catches an impure function', async () => {
  const model = new Model();
  let calls = 0;
  model.soft(1).penalty([model.intVar('x', 0, 3)], () => ++calls);
  await expect(start({ maxSteps: 100 }, model).result()).rejects.toThrow(/pure/);
});

test('without a solution, the closest assignment names what it breaks', async () => {
  const model = new Model();
  model.constraint(model.intVar('x', 0, 3).gt(5)).named('too high');
  const { status, best, closest } = await start({ maxSteps: 100 }, model).result();
  expect([status, best, closest.violations[0].name]).toEqual(['infeasible', undefined, 'too high']);
});

test("a user's strategy has its commits yielded and its undos forgotten", async () => {
  function* search(space) {
    space.set(1, 5);
    space.undo();
    space.set(0, 10);
    space.commit();
    yield;
  }
  const result = await start({ strategy: { name: 'mine', search }, initial: ZEROS, maxSteps: 100 }).result();
  expect(result).toMatchObject({ stoppedBy: 'strategy', best: { cost: 281, strategy: 'mine' } });
});
