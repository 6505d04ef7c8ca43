import { allDifferent, dibt, Model, ModelError, RuleError, sum, table } from 'myrmex';
import { expect, test } from 'vitest';
import { upTo } from '../../experiments/agents/binary-problems.js';
import { Random } from '../../src/engines/random.js';
import { searchByDibt } from '../../src/strategies/agents/dibt/dibt.js';
import { compileModel, randomModel, searchContext } from '../support/random-model.js';
import { dibtTrial, ORDERINGS, randomSetting } from './trials.js';

test('it ends and agrees with exhaustive search on random binary problems and schedules', () => {
  const solvable = upTo(1000).filter(dibtTrial).length;
  expect(solvable).toBeGreaterThan(600);
  expect(solvable).toBeLessThan(950);
});

test('it finds the optimum, or proves that there is none, whatever the operators', () => {
  for (let seed = 0; seed < 250; seed++) {
    const { model, fixed, bruteForce } = randomModel(seed, { maxAssignments: 200 });
    const { problem, check } = compileModel(model, { fixed });
    const context = searchContext(problem, { seed, maxSteps: 5e6 });
    const end = context.drive(searchByDibt(context, ORDERINGS[seed % 3], randomSetting(new Random(seed))));
    const { best } = context.incumbent;
    const expected = bruteForce();
    expect(end, `seed ${seed}`).toBe('proof');
    expect(best && check(best.values), `seed ${seed}`).toEqual(
      expected.status === 'optimal' ? expect.objectContaining({ feasible: true, costs: expected.costs }) : undefined,
    );
  }
});

// A variable with one value would be compiled away, so here it has a second that a rule forbids.
const COUNTEREXAMPLES = {
  'a backtrack that rests on an outdated value': {
    forbidden: [
      [0, 1, 0, 0],
      [0, 2, 0, 0],
      [1, 2, 0, 1],
    ],
    single: 1,
    solution: [1, 0, 0],
  },
  'a value dropped because of an agent that is no neighbour': {
    forbidden: [
      [0, 2, 0, 1],
      [1, 2, 0, 0],
      [1, 3, 1, 0],
    ],
    single: 3,
    solution: [1, 0, 1, 0],
  },
};

test.each(Object.entries(COUNTEREXAMPLES))('it is not misled by %s', (_, { forbidden, single, solution }) => {
  const model = new Model();
  const x = solution.map((_, index) => model.intVar(`x${index}`, 0, 1));
  model.constraint(x[single].eq(0));
  for (const [first, second, ...pair] of forbidden) model.constraint(table([x[first], x[second]], [pair]).not());
  const { problem } = compileModel(model);
  for (let seed = 0; seed < 300; seed++) {
    const context = searchContext(problem, { seed });
    context.drive(searchByDibt(context, 'lexicographic', randomSetting(new Random(seed))));
    expect([...(context.incumbent.best?.values ?? [])], `seed ${seed}`).toEqual(solution);
  }
});

function queens(size) {
  const model = new Model();
  const rows = upTo(size).map((column) => model.intVar(`q${column}`, 0, size - 1));
  for (const slope of [-1, 0, 1]) model.constraint(allDifferent(rows.map((row, column) => row.plus(slope * column))));
  return model;
}

test('it checks a wide rule before all its variables have chosen, and reports what it counted', async () => {
  const { status, stats } = await queens(10).solve({ strategy: dibt(), maxSteps: 500_000 }).result();
  expect(status).toBe('optimal');
  expect(stats.messages).toBeGreaterThan(stats.searchMessages!);
  expect(stats.nonConcurrentChecks).toBeGreaterThan(0);
  expect(stats.nonConcurrentChecks).toBeLessThan(stats.checks!);
  expect((await queens(3).solve({ strategy: dibt() }).result()).status).toBe('infeasible');
});

test('it skips ranges of a huge domain', async () => {
  const model = new Model();
  const [early, late] = [model.intVar('early', 0, 1e9), model.intVar('late', 0, 1e9)];
  model.constraint(early.ge(123_456_789));
  model.constraint(late.ge(early.plus(1000)));
  const { best } = await model.solve({ strategy: dibt(), maxSteps: 5000 }).result();
  expect(best?.values).toEqual({ early: 123_456_789, late: 123_457_789 });
});

test('it proves a warm start optimal, and claims nothing when a limit stops it', async () => {
  const model = queens(6);
  const extra = model.intVar('extra', 0, 3);
  model.constraint(extra.ge(2));
  model.minimize(extra);
  const { best } = await model.solve({ strategy: dibt() }).result();
  const again = await model.solve({ strategy: dibt(), initial: best!.values }).result();
  expect([again.status, again.best!.strategy, again.best!.cost]).toEqual(['optimal', 'initial', 2]);
  expect((await model.solve({ strategy: dibt(), maxSteps: 50 }).result()).status).toBe('unknown');
});

test('it solves a model without variables', async () => {
  expect((await new Model().solve({ strategy: dibt() }).result()).status).toBe('optimal');
});

test('it names a rule whose function throws', async () => {
  const model = new Model();
  const scope = [model.intVar('x', 0, 1e6), model.intVar('y', 0, 1e6)];
  model.constraint(scope, () => JSON.parse('{')).named('fragile');
  await expect(model.solve({ strategy: dibt() }).result()).rejects.toThrow(RuleError);
});

test('it refuses an unknown ordering, and a model with too many links', async () => {
  expect(() => dibt({ ordering: 'random' as never })).toThrow(/"maxDegree"/);
  const model = new Model();
  model.constraint(sum(upTo(3000).map((index) => model.boolVar(`b${index}`))).eq(7));
  await expect(model.solve({ strategy: dibt() }).result()).rejects.toThrow(ModelError);
});
