import { describe, expect, it } from 'vitest';
import { antSystem, auto, breakout, csaa, dibt, live, localSearch, Model, ModelError, RuleError } from 'myrmex';
import { ThreadPool } from '../../src/run/threads/pool.js';
import { engineFrom } from '../../src/run/worker/recipes.js';
import { engineOf } from '../../src/strategies/strategy.js';
import { randomModel } from '../support/random-model.js';
import { builtSource } from './bundle.js';
import { endless, pause, pigeons, threadCount, until } from './models.js';
import build from './source-model.js';

describe('a run on threads', () => {
  it('yields ever better, true solutions, and divides maxSteps among its threads', async () => {
    const model = endless();
    const run = model.solve({ workers: 2, maxSteps: 40_001, strategy: localSearch() });
    let cost = Infinity;
    for await (const solution of run) {
      expect(solution.cost).toBeLessThan(cost);
      expect(model.evaluate(solution.values)).toMatchObject({ feasible: true, cost: (cost = solution.cost) });
    }
    const { best, stoppedBy, stats } = await run.result();
    expect([best!.cost, stoppedBy, stats.workers, stats.workersLost]).toEqual([cost, 'steps', 2, 0]);
    expect(stats.steps).toBeGreaterThanOrEqual(40_001);
    expect(stats.steps).toBeLessThan(44_000);
    expect(threadCount()).toBe(0);
  });

  it('frees its threads when the loop is left, on an abort, on an error and at the time limit', async () => {
    for await (const solution of endless().solve({ workers: 2 })) {
      expect([solution.cost > 0, threadCount()]).toEqual([true, 2]);
      break;
    }
    expect(threadCount()).toBe(0);

    const stopper = new AbortController();
    const aborted = endless().solve({ workers: 2, signal: stopper.signal, strategy: localSearch() });
    for await (const solution of aborted) stopper.abort(solution);
    expect(await aborted.result()).toMatchObject({ status: 'feasible', stoppedBy: 'abort' });
    expect(threadCount()).toBe(0);

    const onProgress = () => expect.unreachable('from onProgress');
    await expect(endless(30).solve({ workers: 1, timeLimitMs: 60_000, onProgress }).result()).rejects.toThrow(
      'onProgress',
    );
    expect((await endless().solve({ workers: 2, timeLimitMs: 5 }).result()).stoppedBy).toBe('time');
    expect(threadCount()).toBe(0);
  });

  it('keeps a warm start, obeys pins, and shows the closest assignment when there is no solution', async () => {
    const { best } = await endless().solve({ maxSteps: 20_000 }).result();
    const warm = await endless().solve({ workers: 1, maxSteps: 10, initial: best!.values }).result();
    expect(warm.best!.cost).toBeLessThanOrEqual(best!.cost);
    const pinned = await endless()
      .solve({ workers: 1, maxSteps: 20_000, fixed: { 'place 3': 7 } })
      .result();
    expect(pinned.best!.values['place 3']).toBe(7);
    const { closest } = await pigeons(5).solve({ workers: 1, maxSteps: 5000, strategy: localSearch() }).result();
    expect(closest!.violations).toHaveLength(1);
  });

  it('rebuilds every built-in strategy with its options', () => {
    for (const strategy of [auto(), localSearch(), antSystem({ ants: 3 }), csaa({ ants: 3 })]) {
      const engine = engineOf(strategy)!;
      const { name, isComplete, recipe } = engineFrom(engine.recipe ?? { name: engine.name });
      expect([name, isComplete, recipe]).toEqual([engine.name, engine.isComplete, engine.recipe]);
    }
  });

  it('spreads agents over the threads, and agrees with brute force', async () => {
    const crew = new ThreadPool(2, false, true);
    const workers = { name: 'threads', crew };
    let spread = 0;
    for (let seed = 0; seed < 40; seed++) {
      const { model, fixed, bruteForce } = randomModel(seed, { maxAssignments: 500 });
      const result = await model
        .solve({ workers, fixed, strategy: dibt() })
        .result()
        .catch((error) => expect(error.message).toContain('"source"') as undefined);
      if (result === undefined) continue;
      const { status, costs } = bruteForce();
      expect([result.status, result.best?.costs, result.stats.workersLost ?? 0], `seed ${seed}`).toEqual([
        status,
        costs,
        0,
      ]);
      spread += +(result.stats.messages! > 0);
    }
    expect(spread).toBeGreaterThan(15);
    const { best, stats } = await endless(6).solve({ workers, strategy: breakout(), targetCost: 1e6 }).result();
    expect([best!.strategy, stats.workers, stats.workersLost]).toEqual(['breakout', 2, 0]);
    crew.close();
    await until(() => threadCount() === 0);
  });

  it('refuses what cannot be sent, by name', async () => {
    const solve = (options) => () => new Model().solve(options);
    expect(solve({ workers: 1.5 })).toThrow(/"workers" must be a number of threads/);
    expect(solve({ workers: '2' })).toThrow(ModelError);
    expect(solve({ workers: 1, strategy: { name: 'mine', *search() {} } })).toThrow(/"mine".*Leave "workers" out/);
    expect(solve({ workers: 1, source: { module: './model.js' } })).toThrow(/full URL.*import\.meta\.url/);
    expect(solve({ workers: 1, source: { data: 1 } })).toThrow(/needs a "module"/);
    const run = build({ total: 60 }).model.solve({ workers: 1, maxSteps: 10 });
    await expect(run.result()).rejects.toThrow(/Rule "enough in all".*"source"/);
    expect(threadCount()).toBe(0);
  });
});

describe('a source module', () => {
  const module = builtSource();
  const solve = (data, options = {}, sent = data) =>
    build(data)
      .model.solve({ workers: 1, source: { module, data: sent }, targetCost: 70, strategy: localSearch(), ...options })
      .result();

  it('brings a large function to the threads', async () => {
    const { best, stats } = await solve({ total: 60 }, { fixed: { 'part 4': 0 } });
    expect([best!.cost, stats.workers, stats.workersLost]).toEqual([70, 1, 0]);
  });

  it('is refused if it builds other variables, or a function that gives other results', async () => {
    await expect(solve({ total: 60 }, {}, { total: 60, size: 6 })).rejects.toThrow(/built another model/);
    await expect(solve({ total: 200, slack: 190 })).rejects.toThrow(/built another model/);
  });

  it('says why it could not build', async () => {
    await expect(solve({ total: 60, fails: 'building' })).rejects.toThrow(/source-model.*no such ward/);
    await expect(solve({ total: 60 }, {}, { total() {} })).rejects.toThrow(/"data" of "source" cannot be sent/);
    await expect(solve({ total: 60 }, { source: { module: `${module}x` } })).rejects.toThrow(/could not be loaded/);
    expect(threadCount()).toBe(0);
  });

  it('ends the run with a RuleError when its function throws in a thread', async () => {
    const error = await solve({ total: 60, fails: 'throwing' }, { targetCost: 0 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RuleError);
    expect([error.rule, error.args.length, error.cause.message]).toEqual(['enough in all', 5, 'RangeError: too heavy']);
  });

  it('leaves the search to the calling thread if every thread dies or hangs', async () => {
    const died = await solve({ total: 60, fails: 'exiting' });
    const crew = Object.assign(new ThreadPool(1, true), { patienceMs: 2500 });
    const hung = await solve({ total: 60, fails: 'hanging' }, { workers: { name: 'threads', crew } });
    for (const { best, stats } of [died, hung]) expect([best!.cost, stats.workersLost]).toEqual([70, 1]);
    expect(threadCount()).toBe(0);
  });

  it('serves every revision of a plan, on the same thread', async () => {
    const ids = new Set();
    const costs = [];
    const onResult = ({ best }, revision) => {
      costs.push(best.cost);
      for (const { header } of (process.report.getReport() as any).workers) ids.add(header.threadId);
      if (revision < 2) plan.update((draft) => void (draft.total += 10));
      else plan.close();
    };
    const plan = live({ total: 20 }, build, { workers: 1, source: { module }, maxSteps: 30_000, onResult });
    for await (const { solution, data } of plan) expect(solution.cost).toBeGreaterThanOrEqual(data.total);
    expect([costs, ids.size]).toEqual([[20, 30, 40], 1]);
    await pause(0);
    await until(() => threadCount() === 0);
  });
});
