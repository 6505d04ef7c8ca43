import { expect, test } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { Candidates } from '../../src/engines/construction/candidates.js';
import { Construction } from '../../src/engines/construction/construction.js';
import { Meter } from '../../src/engines/construction/meter.js';
import { MOST_LISTED } from '../../src/engines/construction/pairs.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { allDifferent, cumulative, Model, noOverlap, runLength, sum } from '../../src/index.js';
import { compileModel, randomModel } from '../support/random-model.js';

const SEEDS = Number(process.env.SEEDS ?? 200);

function build(problem, kinds = KINDS) {
  const construction = finish(Construction.create(problem, kinds, new Meter()));
  const candidates = finish(Candidates.create(construction, new Random(1)));
  /** Each candidate value, with what it would add. */
  const offers = (variable) => {
    candidates.open(variable, NaN);
    while (!candidates.score()) construction.meter.take();
    const addedBy = (candidate) =>
      Array.from(construction.score, (_, total) => candidates.added[total * MOST_LISTED + candidate] + 0);
    return Array.from({ length: candidates.count }, (_, at) => ({ value: candidates.values[at], added: addedBy(at) }));
  };
  return { construction, offers };
}

/** Assigns a random complete assignment in a random order, and holds each stage against the plain evaluator. */
function checkWalk(problem, { construction, offers }, plain, random, label) {
  const values = problem.domains.map((domain) => valueAt(domain, random.below(domain.size)));
  const { broken, costs } = finish(plain.score(values));
  construction.reset();
  for (const variable of random.shuffle(construction.free.slice())) {
    const before = [...construction.score];
    const offered = offers(variable).find(({ value }) => value === values[variable]);
    if (before.some((total, index) => total !== construction.score[index]))
      expect.fail(`${label}: a probe left a trace`);
    construction.assign(variable, values[variable]);
    const after = [...construction.score];
    if (
      offered &&
      construction.isListed[variable] &&
      after.some((total, at) => total - before[at] !== offered.added[at])
    )
      expect.fail(`${label}: a value added other than it was scored`);
    if ((after[0] > 0 && broken === 0) || costs.some((cost, level) => after[1 + level] > cost))
      expect.fail(`${label}: a bound cut off a completion`);
  }
  const ended = {
    feasible: construction.score[0] === 0,
    broken: construction.countBroken(),
    costs: [...construction.score.subarray(1)],
  };
  expect(JSON.stringify(ended), label).toBe(JSON.stringify({ feasible: broken === 0, broken, costs }));
}

function checkRandomModels(seeds, rename) {
  for (let seed = 0; seed < seeds; seed++) {
    const { model, fixed } = randomModel(seed, seed % 2 ? { maxAssignments: 1e9, variableCount: 8 } : {});
    const { problem } = compileModel(model, { fixed });
    const kinds = new Map([...KINDS].map(([name, kind]) => [rename(name), kind]));
    const built = build({ ...problem, kindNames: problem.kindNames.map(rename) }, kinds);
    const [plain, random] = [new DirectEvaluator(problem, KINDS), new Random(seed)];
    for (let walk = 0; walk < 8; walk++) checkWalk(problem, built, plain, random, `seed ${seed}`);
  }
}

test('a partial score bounds every completion, and a complete one is exact', () => {
  checkRandomModels(SEEDS, (name) => name);
});

test('kinds that have no rule fall back on their plain value', () => {
  checkRandomModels(40, (name) => (name === 'linear' ? name : `new ${name}`));
});

test('runLength is never called broken while it can hold, whatever its limits', () => {
  for (let limits = 0; limits < 32; limits++) {
    const model = new Model();
    const days = Array.from({ length: 7 }, (_, day) => model.boolVar(`${day}`));
    model.constraint(runLength(days, { min: 1 + (limits % 4), max: 2 + ((limits >> 2) % 4), openEnds: limits >= 16 }));
    const { problem } = compileModel(model);
    const [built, plain, random] = [build(problem), new DirectEvaluator(problem, KINDS), new Random(limits)];
    for (let walk = 0; walk < 200; walk++) checkWalk(problem, built, plain, random, `limits ${limits}`);
  }
});

test('a value is charged as soon as it dooms a rule, and at its own level', () => {
  const model = new Model();
  const [x, y, z] = ['x', 'y', 'z'].map((name) => model.intVar(name, 0, 2));
  model.constraint(sum([x, y, z]).ge(5));
  model.constraint(x.ne(y));
  model.soft(7, { level: 1 }).constraint(y.ne(1));
  model.soft(3).penalty(sum([x, y, z]).excess(2));
  const { construction, offers } = build(compileModel(model).problem);
  construction.assign(0, 2);
  expect(offers(1).map(({ added }) => added)).toEqual([
    [1, 0, 0],
    [0, 7, 3],
    [1, 0, 6],
  ]);
});

test('a coarse choice is charged when every place under it is taken', () => {
  const model = new Model();
  const places = [0, 1, 2].map((item) =>
    model
      .intVar(`row ${item}`, 0, 1)
      .times(2)
      .plus(model.intVar(`seat ${item}`, 0, 1)),
  );
  model.constraint(allDifferent(places));
  const { construction, offers } = build(compileModel(model).problem);
  [0, 0, 0, 1].forEach((value, variable) => construction.assign(variable, value));
  expect(offers(4).map(({ added }) => added)).toEqual([[1], [0]]);
});

test('a start is offered the earliest time that fits its predecessor, its resources and its windows', () => {
  const model = new Model();
  const [first, busy, heavy, task] = [10, 20, 30, 5].map((duration, index) =>
    model.intervalVar(`${index}`, { duration, latestEnd: 1e9 }),
  );
  model.constraint(first.before(task, 2));
  model.constraint(noOverlap([busy, task], { setup: () => 3 }));
  model.constraint(
    cumulative(
      [heavy, task].map((interval) => ({ interval, demand: 2 })),
      3,
    ),
  );
  model.constraint(task.avoids([{ start: 68, end: 80 }]));
  const { construction, offers } = build(compileModel(model).problem);
  [0, 15, 36].forEach((value, variable) => construction.assign(variable, value));
  const usual = Array.from({ length: 50 }, () => offers(3)).filter((offered) => offered.length === 1);
  expect(usual.length).toBeGreaterThan(40);
  expect(new Set(usual.map(([{ value }]) => value))).toEqual(new Set([80]));
});

test('a wide variable is offered the value that an equation needs', () => {
  const model = new Model();
  const [x, y] = ['x', 'y'].map((name) => model.intVar(name, 0, 1e9));
  model.constraint(x.plus(y.times(3)).eq(900_000_007));
  const { construction, offers } = build(compileModel(model).problem);
  construction.assign(0, 1000);
  expect(offers(1)).toContainEqual({ value: 299_999_669, added: [0] });
});
