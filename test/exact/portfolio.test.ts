import { afterEach, describe, expect, test, vi } from 'vitest';
import { finish } from '../../src/expressions/steps.js';
import { auto, exact, lns, localSearch, Model } from '../../src/index.js';
import { tiedPart } from '../../src/strategies/auto/lags.js';
import { Shares } from '../../src/strategies/auto/shares.js';
import { compileModel, searchContext } from '../support/random-model.js';
import { jobShop, pigeons, range } from './support/puzzles.js';

afterEach(() => vi.restoreAllMocks());

/** Makes the clock run at another pace, as on another machine. */
function paceClock(msPerLook) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += msPerLook));
}

async function history(options) {
  const run = jobShop(12, 10, { longestWait: 10 }).solve({ maxSteps: 800_000, ...options });
  const solutions = [];
  for await (const { values, strategy } of run) solutions.push({ values, strategy });
  const { bound, stoppedBy, stats } = await run.result();
  const { steps, conflicts, neighbourhoods } = stats;
  return { solutions, bound, stoppedBy, steps, conflicts, neighbourhoods };
}

test.each([auto, lns])('with a seed and maxSteps, %o repeats itself however fast the machine is', async (strategy) => {
  paceClock(0.001);
  const first = await history({ strategy: strategy(), seed: 1 });
  expect([first.stoppedBy, first.steps]).toEqual(['steps', 800_000]);
  expect(Math.min(first.conflicts, first.neighbourhoods)).toBeGreaterThan(0);
  paceClock(3);
  expect(await history({ strategy: strategy(), seed: 1 })).toEqual(first);
  expect((await history({ strategy: strategy(), seed: 2 })).solutions).not.toEqual(first.solutions);
});

test('it proves an optimum that local search finds but cannot prove', async () => {
  const solve = (strategy) => jobShop(8, 8).solve({ strategy, maxSteps: 2e6 }).result();
  const [alone, proven, shared] = [await solve(localSearch()), await solve(exact()), await solve(auto())];
  expect([alone.status, proven.status, shared.status]).toEqual(['feasible', 'optimal', 'optimal']);
  expect([shared.best.cost, shared.bound]).toEqual([proven.best.cost, proven.best.cost]);
});

test('it proves that there is no solution, without a limit, and has the closest attempt from local search', async () => {
  const { status, closest } = await pigeons(5).solve().result();
  expect([status, closest.strategy]).toEqual(['infeasible', 'localSearch']);
});

test('progress carries a bound that rises and never passes the optimum', async () => {
  paceClock(20);
  const bounds = [];
  const onProgress = ({ bound }) => bound !== undefined && bounds.push(bound);
  const { status, best } = await jobShop(10, 10).solve({ strategy: exact(), onProgress }).result();
  expect(status).toBe('optimal');
  expect(bounds).toEqual([...bounds].sort((first, second) => first - second));
  expect(bounds.at(-1)).toBeGreaterThan(bounds[0]);
  expect(bounds.at(-1)).toBeLessThanOrEqual(best.cost);
});

describe('shares', () => {
  function sharesOf(model, seat?) {
    const context = { ...searchContext(compileModel(model).problem, { maxSteps: 1e9 }), seat };
    const shares = new Shares(context, finish(tiedPart(context.problem)));
    let cost = 1e9;
    const gain = (member, steps) => {
      context.incumbent.offer([], [cost--], member);
      shares.review(member, steps);
    };
    return { shares, gain };
  }

  test('local search has a head start, and then exact search gets most while there is no solution', () => {
    const { shares } = sharesOf(jobShop(20, 20));
    shares.review('local', 1000);
    expect(shares.exact + shares.lns).toBe(0);
    shares.review('local', 1e6);
    expect(shares.exact).toBeGreaterThan(0.5);
  });

  test('once local search stalls, a small model goes to the proof and a large one does not', () => {
    const [small, large] = [jobShop(6, 6), jobShop(50, 20)].map((model) => {
      const { shares, gain } = sharesOf(model);
      gain('local', 1000);
      shares.review('local', 1e6);
      return shares.exact;
    });
    expect(small).toBeGreaterThan(0.5);
    expect(large).toBeLessThan(0.05);
  });

  test('large neighbourhoods get more for as long as they pay', () => {
    const { shares, gain } = sharesOf(jobShop(20, 20));
    gain('local', 1e5);
    const idle = shares.lns;
    gain('lns', 1e5);
    expect(shares.lns).toBeGreaterThan(3 * idle);
    shares.review('local', 1e8);
    expect(shares.lns).toBeLessThanOrEqual(idle);
  });

  test('large neighbourhoods get half from the start where waits between tasks are limited', () => {
    const { shares, gain } = sharesOf(jobShop(20, 20, { longestWait: 10 }));
    gain('local', 1e5);
    expect(shares.lns).toBeCloseTo(0.5, 1);
  });

  test('only tasks on or between cycles of precedences count as tied', () => {
    const model = new Model();
    const tasks = range(8).map((index) =>
      model.intervalVar(`${index}`, { duration: { min: 1, max: 3 }, latestEnd: 99 }),
    );
    const tied = () => finish(tiedPart(compileModel(model).problem));
    tasks.slice(1).forEach((task, index) => model.constraint(tasks[index].before(task)));
    model.soft(1).constraint(tasks[7].start.minus(tasks[0].end).le(30));
    expect(tied()).toBe(0);
    model.constraint(tasks[4].start.minus(tasks[2].end).le(5));
    expect(tied()).toBe(3 / 8);
  });

  test('among workers, only the last tries for the proof', () => {
    const tries = [0, 1, 2].map((index) => {
      const { shares, gain } = sharesOf(jobShop(10, 10), { index, count: 3 });
      gain('local', 1000);
      return shares.exact > 0;
    });
    expect(tries).toEqual([false, false, true]);
  });
});
