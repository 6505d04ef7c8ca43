import { describe, expect, it } from 'vitest';
import { Evaluator } from '../../src/engines/incremental/evaluator.js';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { localSearch, Model } from '../../src/index.js';
import { kindsWithPortraits } from '../../src/strategies/local-search/portraits/portraits.js';
import { compileModel } from '../support/compiled.js';
import { range } from './structured-models.js';

const LABELS = [null, 'early', 'late', 'night'];
const times = (values, label) => values.filter((value) => value === label).length;

/** Twenty cells with their values in any order, some with fewer. `cost` is too wide to tabulate. */
function rowModel(random, cost) {
  const model = new Model();
  const cells = range(20).map((index) => {
    const others = random.shuffle([1, 2, 3]).slice(index % 7 === 3 ? 3 : random.below(2));
    const values = random.shuffle([0, ...others]).map((label) => LABELS[label]);
    return model.enumVar(`cell ${index}`, values);
  });
  const counter = { calls: 0 };
  model.soft(1 + random.below(3)).penalty(cells, (...values) => (counter.calls++, cost(values)));
  return { model, counter };
}

const FORMS = {
  'a sum over its arguments': (random) => {
    const prices = range(20).map(() => LABELS.map(() => random.below(9)));
    return (values) => values.reduce((all, value, index) => all + prices[index][LABELS.indexOf(value)], 3);
  },
  'valleys over counts': (random) => {
    const [need, under] = [random.below(6), 1 + random.below(100)];
    return (values) => under * Math.max(0, need - times(values, 'late')) + Math.abs(times(values, 'night') - 2);
  },
  'any curve over counts': (random) => {
    const curve = range(21).map(() => random.below(30));
    return (values) => curve[times(values, 'early')] + times(values, 'night') ** 2;
  },
};

describe('portraits', () => {
  it.each(Object.entries(FORMS))('give the true costs of %s without a call', (_, form) => {
    for (const seed of range(10)) {
      const random = new Random(seed);
      const { model, counter } = rowModel(random, form(random));
      const { problem, check } = compileModel(model);
      const evaluator = finish(Evaluator.create(problem, finish(kindsWithPortraits(problem, random))));
      finish(evaluator.load(problem.lower.subarray(0, problem.variableCount)));
      for (const move of range(60)) {
        const [variable, calls] = [random.below(problem.variableCount), counter.calls];
        evaluator.setPosition(variable, random.below(problem.domains[variable].size));
        evaluator.commit();
        expect([counter.calls, ...evaluator.costs], `seed ${seed}, move ${move}`).toEqual([
          calls,
          ...check(evaluator.values).costs,
        ]);
      }
    }
  });

  it('are not made of a function that reads neighbours together', () => {
    const random = new Random(1);
    const changes = (values) => values.filter((value, index) => value !== values[index - 1]).length;
    const { problem } = compileModel(rowModel(random, changes).model);
    expect(finish(kindsWithPortraits(problem, random))).toBeUndefined();
  });

  it('are given up when one misleads, and no wrong cost is reported', async () => {
    const model = new Model();
    const cells = range(40).map((index) => model.intVar(`cell ${index}`, 0, 3));
    const distance = (values) => values.filter((value, index) => value !== index % 4).length;
    // No probe comes near the portrait's best, which alone is dear.
    model.soft(1).penalty(cells, (...values) => distance(values) || 100);
    const { problem } = compileModel(model);
    expect(finish(kindsWithPortraits(problem, new Random(0)))).toBeDefined();
    for (const seed of range(4)) {
      const { best } = await model.solve({ strategy: localSearch(), maxSteps: 30_000, seed }).result();
      expect(best.cost).toBe(1);
    }
  });
});
