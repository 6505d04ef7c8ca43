import { describe, expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { allDifferent, count, countDistinct, localSearch, max, Model, sum } from '../../src/index.js';
import { planTables } from '../../src/strategies/local-search/tables/plan.js';
import { compileModel, searchContext } from '../support/compiled.js';
import { plantedPairs, range, searchTables } from './networks.js';

const [SIZE, CLASSES] = [120, 6];
const PAIRS = plantedPairs(1, SIZE, CLASSES, 1500);
const differ = (one, other) => one !== other;

function partition({ declare, rule, objective } = {}) {
  const model = new Model();
  const xs = range(SIZE).map((index) => declare?.(model, `x${index}`) ?? model.intVar(`x${index}`, 0, 29));
  for (const [one, other] of PAIRS) {
    if (rule === undefined) model.constraint(xs[one].ne(xs[other]));
    else rule(model, xs[one], xs[other]);
  }
  model.minimize(objective?.(xs, model) ?? max(xs).plus(1));
  return { model, xs };
}

const shuffler = new Random(5);
const shuffledEnum = (model, name) =>
  model.enumVar(
    name,
    shuffler.shuffle(range(12)).map((index) => `value ${index}`),
  );
const wide = (model, name) => model.intVar(name, 0, 5000);
const byPredicate = (model, x, y) => model.constraint([x, y], differ);
function boundingVariable(xs, model) {
  const used = model.intVar('used', 0, 100_000);
  for (const x of xs) model.constraint(x.lt(used));
  return used;
}

describe('a partition into the fewest classes', () => {
  it.each(
    Object.entries({
      ne: {},
      predicates: { rule: byPredicate },
      arithmetic: { rule: (model, x, y) => model.constraint(x.minus(y).abs().gt(0)) },
      'a bounding variable': { objective: boundingVariable },
      'shuffled enums': { declare: shuffledEnum, objective: (xs) => countDistinct(xs) },
      'shuffled enums and predicates': {
        declare: shuffledEnum,
        rule: byPredicate,
        objective: (xs) => countDistinct(xs),
      },
      'wide domains': { declare: wide },
    }),
  )('is found and proven when stated with %s', (_, statement) => {
    const { ending, incumbent } = searchTables(partition(statement).model, { maxSteps: 300_000 });
    expect([ending, incumbent.best.costs]).toEqual(['proof', [CLASSES]]);
  });

  it('is found with pins and a limit on each class', () => {
    const { model, xs } = partition();
    for (const value of range(8)) model.constraint(count(xs, value).le(SIZE / CLASSES));
    const { incumbent, check } = searchTables(model, { fixed: { x0: 4, x7: 0 }, maxSteps: 500_000 });
    expect(check(incumbent.best.values)).toMatchObject({ feasible: true, costs: [CLASSES] });
  });

  it("yields often while it scores a user's function as a side rule", () => {
    const { model, xs } = partition();
    let calls = 0;
    model.constraint(xs, () => ++calls < 0);
    const { problem } = compileModel(model);
    const search = finish(planTables(problem)).search(searchContext(problem, { maxSteps: Infinity }));
    const callsPerYield = range(400).map(() => ((calls = 0), search.next(), calls));
    expect(Math.max(...callsPerYield)).toBeGreaterThan(0);
    expect(Math.max(...callsPerYield)).toBeLessThan(50);
  });

  it('claims nothing about values that it has cut off a wide domain', () => {
    const model = new Model();
    const xs = range(3).map((index) => wide(model, `x${index}`));
    model.constraint(allDifferent(xs.map((x) => x.div(2000))));
    model.minimize(max(xs));
    const { ending, incumbent } = searchTables(model);
    expect(ending).not.toBe('proof');
    expect(incumbent.bounds[0]).toBeLessThanOrEqual(4000);
  });

  it('improves on a poor incumbent at once', () => {
    const { model } = partition({ declare: wide });
    const prepare = (incumbent) =>
      incumbent.offer(
        range(SIZE).map((index) => 40 * index),
        [40 * (SIZE - 1) + 1],
        'test',
      );
    expect(searchTables(model, { prepare, maxSteps: 5000 }).incumbent.best.costs[0]).toBeLessThan(12);
  });

  it('repeats with a seed and keeps to maxSteps', async () => {
    const solve = () => partition().model.solve({ strategy: localSearch(), seed: 3, maxSteps: 2000 }).result();
    const [first, second] = [await solve(), await solve()];
    expect(first.best.values).toEqual(second.best.values);
    expect(first.stats.steps).toBe(2000);
  });
});

describe('rules without a cost', () => {
  function withValues(valueCount, size, pairs) {
    const model = new Model();
    const xs = range(size).map((index) => model.intVar(`x${index}`, 1, valueCount));
    for (const [one, other] of pairs) model.constraint(xs[one].ne(xs[other]));
    return model;
  }

  it('are met where three allDifferent rules cross', () => {
    const model = new Model();
    const xs = range(100).map((index) => model.intVar(`x${index}`, 0, 99));
    for (const slope of [-1, 0, 1]) model.constraint(allDifferent(xs.map((x, index) => x.plus(slope * index))));
    const { incumbent, check } = searchTables(model, { maxSteps: 100_000 });
    expect(check(incumbent.best.values).feasible).toBe(true);
  });

  it('are met in a sparse network of three values', () => {
    const { incumbent, check } = searchTables(withValues(3, 1000, plantedPairs(2, 1000, 3, 2200)), { maxSteps: 5e6 });
    expect(check(incumbent.best.values).feasible).toBe(true);
  });

  it('keep the part of a warm start that is in no conflict', () => {
    const initial = Object.fromEntries(range(SIZE - 5).map((index) => [`x${index}`, 9 - (index % CLASSES)]));
    const { incumbent } = searchTables(withValues(9, SIZE, PAIRS), { initial });
    expect([...incumbent.best.values.subarray(0, SIZE - 5)]).toEqual(Object.values(initial));
  });

  it('are proven impossible by a clique, with the closest assignment offered', () => {
    const { ending, incumbent } = searchTables(withValues(3, 4, plantedPairs(0, 4, 4, 6)));
    expect([ending, incumbent.best, incumbent.closest.broken]).toEqual(['proof', undefined, 1]);
  });
});

describe('the plan', () => {
  it('is declined where most rules or the costs span many variables', () => {
    const model = new Model();
    const xs = range(20).map((index) => model.intVar(`x${index}`, 0, 3));
    model.constraint(xs[0].ne(xs[1]));
    model.constraint(sum(xs).eq(30));
    expect(searchTables(model)).toBeUndefined();
    expect(searchTables(partition({ objective: (items) => sum(items).minus(300).abs() }).model)).toBeUndefined();
  });

  it('is declined where the table would be too large', () => {
    const model = new Model();
    const xs = range(5000).map((index) => model.intVar(`x${index}`, 0, 999));
    model.constraint(xs[0].ne(xs[1]));
    expect(searchTables(model)).toBeUndefined();
  });
});
