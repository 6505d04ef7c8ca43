import { describe, expect, test } from 'vitest';
import { Model, ModelError, noOverlap, RuleError, sum } from '../../src/index.js';
import { pigeons, queens, range } from './support/puzzles.js';

async function listed(solutions) {
  const all = [];
  for await (const { values } of solutions) all.push(values);
  return all;
}

describe('solutions()', () => {
  test.each([
    [10, 724],
    [12, 14_200],
  ])('%i queens have %i solutions', async (size, count) => {
    const solutions = queens(size).solutions();
    const all = (await listed(solutions)).map((values) => JSON.stringify(values));
    expect([all.length, new Set(all).size, solutions.stoppedBy]).toEqual([count, count, 'proof']);
  });

  test('an absent interval is listed once, and costs are reported but do not restrict', async () => {
    const model = new Model();
    const task = model.intervalVar('task', { duration: { min: 1, max: 2 }, latestEnd: 2, optional: true });
    model.minimize(task.end);
    const costs = [];
    for await (const { cost } of model.solutions()) costs.push(cost);
    expect(costs.sort()).toEqual([0, 1, 2, 2]);
  });

  test('a model without variables has one solution', async () => {
    expect(await listed(new Model().solutions())).toEqual([{}]);
  });

  test('limits and leaving the loop end it, and it says which', async () => {
    const model = new Model();
    model.intVar('wide', 0, 1e9);
    const limited = model.solutions({ maxSteps: 500 });
    expect((await listed(limited)).length).toBeGreaterThan(0);
    expect(limited.stoppedBy).toBe('steps');

    const controller = new AbortController();
    const aborted = model.solutions({ signal: controller.signal });
    for await (const solution of aborted) controller.abort(solution);
    expect(aborted.stoppedBy).toBe('abort');

    const left = model.solutions();
    for await (const solution of left) if (solution) break;
    expect(left.stoppedBy).toBe('consumer');
    expect(await listed(model.solutions({ timeLimitMs: 0 }))).toEqual([]);
  });

  test('a wrong option or pin is refused by the call', () => {
    expect(() => queens(4).solutions({ timeLimit: 5 })).toThrow(ModelError);
    expect(() => queens(4).explain({ fixed: { q9: 0 } })).toThrow(/q9/);
  });

  test('a function that throws is blamed on its rule', async () => {
    const model = new Model();
    const scope = range(3).map((index) => model.intVar(`x${index}`, 0, 1000));
    model.constraint(scope, () => JSON.parse('{')).named('faulty');
    await expect(listed(model.solutions())).rejects.toThrow(RuleError);
    await expect(model.explain()).rejects.toThrow(/faulty/);
  });
});

describe('explain()', () => {
  function week() {
    const model = new Model();
    const works = range(5).map((day) => model.boolVar(`day ${day}`));
    model.constraint(works[0].or(works[1])).named('early cover');
    model.constraint(sum(works).ge(3)).named('three days');
    model.soft(1).constraint(sum(works).eq(0));
    return { model, works };
  }

  test('a model with a solution has no conflict', async () => {
    expect(await week().model.explain()).toEqual({ status: 'feasible', conflict: [], minimal: true });
  });

  test('rules that share a name count as one, and pins take part', async () => {
    const { model, works } = week();
    for (const day of works.slice(3)) model.constraint(day.not()).named('leave');
    expect(await model.explain({ fixed: { 'day 0': true, 'day 2': false } })).toEqual({
      status: 'infeasible',
      conflict: ['three days', 'leave', 'fixed: day 2'],
      minimal: true,
    });
  });

  test('an unnamed rule goes by its printed form', async () => {
    const model = new Model();
    const rule = model.constraint(model.intVar('x', 0, 3).gt(5));
    expect((await model.explain()).conflict).toEqual([rule.name]);
  });

  test('when cut short it gives what it has, and says that it is not minimal', async () => {
    const seen = new Set();
    for (let maxSteps = 0; !seen.has('infeasible true'); maxSteps += 500) {
      const { status, conflict, minimal } = await pigeons(6).explain({ maxSteps });
      expect(conflict.length).toBe(status === 'unknown' ? 0 : 13);
      seen.add(`${status} ${minimal}`);
    }
    expect([...seen]).toEqual(['unknown false', 'infeasible false', 'infeasible true']);
  });

  test('a model past the size limit is refused', async () => {
    const model = new Model();
    const tasks = range(200).map((index) => model.intervalVar(`task ${index}`, { duration: 1, latestEnd: 1000 }));
    for (const index of range(30)) model.constraint(noOverlap(tasks.filter((_, other) => other !== index)));
    await expect(model.explain()).rejects.toThrow(/too large for explain\(\)/);
  });
});
