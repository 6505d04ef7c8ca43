import { allDifferent, drac, Model, ModelError, RuleError, sum, table } from 'myrmex';
import { expect, test } from 'vitest';
import { ac7 } from '../../experiments/agents/ac7.js';
import { randomBinaryProblem, upTo } from '../../experiments/agents/binary-problems.js';
import { Random } from '../../src/engines/random.js';
import { randomModel } from '../support/random-model.js';
import { dracTrial, plainFixpoint } from './trials.js';

test('it leaves the same domains as a plain fixpoint on random binary problems and schedules', async () => {
  let consistent = 0;
  for (let seed = 0; seed < 400; seed++) consistent += +(await dracTrial(seed));
  expect(consistent).toBeGreaterThan(200);
  expect(consistent).toBeLessThan(380);
});

/** Keeps, rule by rule, the values that some whole assignment of remaining values meets it with. */
function fixpointOf({ variables, assignments, oracle }) {
  let rows = [...assignments()].map((values) => ({ values, broken: oracle(values).broken }));
  const rules = new Set(rows.flatMap(({ broken }) => broken));
  const valuesIn = (some, name) => new Set(some.map(({ values }) => values[name]));
  for (let before = -1; before !== rows.length;) {
    before = rows.length;
    for (const rule of rules) {
      const meeting = rows.filter(({ broken }) => !broken.includes(rule));
      for (const { name } of variables) {
        const kept = valuesIn(meeting, name);
        rows = rows.filter(({ values }) => kept.has(values[name]));
      }
    }
  }
  return Object.fromEntries(variables.map(({ name }) => [name, valuesIn(rows, name)]));
}

test('it reaches the fixpoint for rules of any kind over any number of variables', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = randomModel(seed, { kinds: ['int', 'bool', 'enum'], hard: 1 + (seed % 4), maxAssignments: 200 });
    const { domains } = await drac(random.model, { seed, fixed: random.fixed });
    const found = Object.entries(domains).map(([name, values]) => [name, new Set(values)]);
    expect(Object.fromEntries(found), `seed ${seed}`).toEqual(fixpointOf(random));
  }
});

test('it never removes a value of a solution, intervals included', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const { model, fixed, assignments, oracle } = randomModel(seed, { hard: 2, maxAssignments: 200 });
    const { domains } = await drac(model, { seed, fixed });
    const left = new Set(Object.entries(domains).flatMap(([name, all]) => all.map((v) => JSON.stringify([name, v]))));
    const solutions = [...assignments()].filter((values) => oracle(values).feasible);
    const lost = solutions.flatMap(Object.entries).filter((entry) => !left.has(JSON.stringify(entry)));
    expect(lost, `seed ${seed}`).toEqual([]);
  }
});

test("it starts again when the lost support was not the value's own first", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const model = new Model();
    const [x, y] = [model.intVar('x', 0, 1), model.intVar('y', 0, 1)];
    model.constraint(
      table(
        [x, y],
        [
          [0, 0],
          [0, 1],
          [1, 1],
        ],
      ),
    );
    model.constraint(x.ne(1));
    expect((await drac(model, { seed })).domains).toEqual({ x: [0], y: [0, 1] });
  }
});

test('it handles wide rules without listing their tuples', async () => {
  const model = new Model();
  const x = upTo(30).map((index) => model.intVar(`x${index}`, 0, 9));
  const y = upTo(7).map((index) => model.intVar(`y${index}`, 0, index));
  model.constraint(sum(x).ge(268));
  model.constraint(allDifferent(y));
  const { consistent, domains, stats } = await drac(model, { maxSteps: 200_000 });
  expect([consistent, domains.x17, domains.y5, stats.agents]).toEqual([true, [7, 8, 9], [5], 2]);
});

test('it lists values as solution.values does', async () => {
  const model = new Model();
  const who = model.enumVar('__proto__', [{ id: 'a' }, { id: 'b' }], { key: ({ id }) => id });
  const task = model.intervalVar('task', { duration: 2, latestEnd: 4, optional: true });
  model.boolVar('free');
  model.constraint(who.ne({ id: 'a' }));
  model.constraint(task.start.ge(1));
  const spans = [
    { start: 1, end: 3 },
    { start: 2, end: 4 },
  ];
  const { domains } = await drac(model);
  expect(Object.entries(domains)).toEqual([
    ['__proto__', ['b']],
    ['task', spans],
    ['free', [false, true]],
  ]);
});

test('it gives no verdict when a limit stops it', async () => {
  const model = new Model();
  const x = upTo(40).map((index) => model.intVar(`x${index}`, 0, 38));
  x.slice(1).forEach((next, index) => model.constraint(x[index].lt(next)));
  expect(await drac(model, { maxSteps: 100 })).toMatchObject({ consistent: undefined, stoppedBy: 'steps' });
  expect(await drac(model, { signal: AbortSignal.abort() })).toMatchObject({ stoppedBy: 'abort' });
  expect(await drac(model)).toMatchObject({ consistent: false, stoppedBy: 'proof' });
});

test('it refuses what is no model, an unknown option and a huge domain, and names a rule that throws', async () => {
  const model = new Model();
  expect(() => drac({} as never)).toThrow(ModelError);
  expect(() => drac(model, { timeLimit: 1 } as never)).toThrow(/timeLimitMs/);
  model.constraint([model.intVar('x', 0, 999), model.intVar('y', 0, 999)], () => JSON.parse('{'));
  await expect(drac(model)).rejects.toThrow(RuleError);
  model.intVar('wide', 0, 1e9);
  expect(() => drac(model)).toThrow(/Narrow the domains/);
});

test("the experiments' AC-7 reaches the fixpoint, and checks no pair twice", () => {
  for (let seed = 0; seed < 300; seed++) {
    const shape = { variables: 6, values: 5, density: 0.6, tightness: 0.3 + (seed % 5) / 10 };
    const problem = randomBinaryProblem(new Random(seed), shape);
    const reads: string[] = [];
    const watch = (row, label) =>
      new Proxy(row, { get: (cells, other) => (reads.push(`${label}/${String(other)}`), cells[other]) });
    const constraints = problem.constraints.map((constraint, index) => ({
      ...constraint,
      allows: constraint.allows.map((row, value) => watch(row, `${index}/${value}`)),
    }));
    const { domains, checks } = ac7({ ...problem, constraints });
    expect(domains, `seed ${seed}`).toEqual(plainFixpoint(problem));
    expect([reads.length, new Set(reads).size], `seed ${seed}`).toEqual([checks, checks]);
  }
});
