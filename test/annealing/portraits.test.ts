import { describe, expect, it } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { compute, count, localSearch, Model, predicate, runLength } from '../../src/index.js';
import { Gallery } from '../../src/strategies/local-search/portraits/gallery.js';
import { compileModel, searchContext } from '../support/compiled.js';
import { range } from './structured-models.js';

const LABELS = [null, 'early', 'late', 'night'];
const LENGTH = 20;
const times = (values, label) => values.filter((value) => value === label).length;
const spelt = (values) => values.map((value) => value?.[0] ?? '-').join('');

/** Cells with their values in any order, some with fewer. A function of them all is too wide to tabulate. */
function addRow(model, random, name = 'cell') {
  return range(LENGTH).map((index) => {
    const others = random.shuffle([1, 2, 3]).slice(index % 13 === 9 ? 3 : +(random.below(8) === 0));
    return model.enumVar(
      `${name} ${index}`,
      random.shuffle([0, ...others]).map((label) => LABELS[label]),
    );
  });
}

/** Runs of two or three, now and then of one, so that rules on runs hold for some and fail for some. */
function drawValues(problem, random) {
  const idleness = random.next();
  let [label, left] = [0, 0];
  return Float64Array.from(problem.domains, (domain, variable) => {
    if (left-- <= 0) {
      label = random.next() < idleness ? problem.labels[9][0] : random.below(LABELS.length);
      left = random.below(12) === 0 ? 0 : 1 + random.below(2);
    }
    return valueAt(domain, Math.max(0, problem.labels[variable].indexOf(label)));
  });
}

function portray(model, seed) {
  const { problem, check } = compileModel(model);
  const gallery = finish(Gallery.create(searchContext(problem, { seed, maxSteps: Infinity })));
  const score = (values) => finish(new DirectEvaluator(finish(gallery.standIn()), KINDS).score(values));
  return { problem, check, gallery, score };
}

const COSTS = {
  'a sum over its arguments': (random) => {
    const prices = range(LENGTH).map(() => LABELS.map(() => random.below(9)));
    return (values) => values.reduce((all, value, index) => all + prices[index][LABELS.indexOf(value)], 3);
  },
  'one wish among many cells': (random) => {
    const index = random.below(9);
    return (values) => (values[index] === 'late' ? 5 : 0);
  },
  'valleys over counts': (random) => {
    const [need, under] = [random.below(6), 1 + random.below(100)];
    return (values) => under * Math.max(0, need - times(values, 'late')) + Math.abs(times(values, 'night') - 2);
  },
  'any curve over counts': (random) => {
    const curve = range(LENGTH + 1).map(() => random.below(30));
    return (values) => curve[times(values, 'early')] + times(values, 'night') ** 2;
  },
};

const RULES = {
  'caps and floors': (values) => times(values, 'night') <= 4 && times(values, 'early') >= 2,
  'days worked': (values) => times(values, null) >= 7 && times(values, null) <= 11,
  'weighted hours': (values) => {
    const hours = 8 * times(values, 'early') + 8 * times(values, 'late') + 12 * times(values, 'night');
    return hours >= 72 && hours <= 108;
  },
  neighbours: (values) => !/ne|nl|le/.test(spelt(values)),
  runs: (values) => !/[eln]{6}|-[eln]-|[eln]-[eln]/.test(spelt(values)),
  'every fifth day': (values) => values.filter((value, index) => index % 5 === 1 && value !== null).length <= 2,
};

describe('portraits', () => {
  it.each(Object.entries(COSTS))('give the true cost of %s without a call', (_, form) => {
    for (const seed of range(8)) {
      const random = new Random(seed);
      const [model, cost] = [new Model(), form(random)];
      model.soft(1 + random.below(3)).penalty(addRow(model, random), (...values) => cost(values));
      const { problem, check, gallery, score } = portray(model, seed);
      expect(finish(gallery.standIn()).functions, `seed ${seed}`).toEqual([]);
      for (const values of range(20).map(() => drawValues(problem, random)))
        expect(score(values).costs, `seed ${seed}`).toEqual(check(values).costs);
    }
  });

  it.each(Object.entries(RULES))('learn a rule on %s, with at most a rare correction', (_, holds) => {
    let [corrections, accepted] = [0, 0];
    for (const seed of range(6)) {
      const random = new Random(seed);
      const model = new Model();
      const row = addRow(model, random);
      if (seed % 3 === 0) model.constraint(row, (...values) => holds(values));
      else if (seed % 3 === 1) model.constraint(compute(row, (...values) => (holds(values) ? 2 : 7)).le(4));
      else model.constraint(predicate(row, (...values) => !holds(values)).not());
      const { problem, gallery, score } = portray(model, seed);
      const direct = new DirectEvaluator(problem, KINDS);
      for (const values of range(50).map(() => drawValues(problem, random))) {
        corrections += +finish(gallery.check(values));
        const isAccepted = finish(direct.score(values)).broken === 0;
        expect(score(values).broken === 0, `seed ${seed}`).toBe(isAccepted);
        accepted += +isAccepted;
      }
      expect(finish(gallery.standIn()).functions, `seed ${seed}`).toEqual([]);
    }
    expect(corrections).toBeLessThanOrEqual(2);
    expect(Math.min(accepted, 300 - accepted)).toBeGreaterThan(20);
  });

  it('read conditions as well as variables, and keep the rules that they do not show', () => {
    const random = new Random(3);
    const model = new Model();
    const row = addRow(model, random);
    const works = row.map((cell) => cell.ne(null));
    model.constraint(works, (...days) => !/1{4}/.test(days.map(Number).join('')));
    model.soft(2).penalty(works, (...days) => Math.abs(times(days, true) - 9));
    model.soft(3).penalty(row, (...values) => values.filter((value, index) => value !== values[index - 1]).length);
    model.constraint(count(row, 'late').le(5));
    const { problem, gallery, score } = portray(model, 3);
    expect(finish(gallery.standIn()).functions).toHaveLength(1);
    for (const values of range(50).map(() => drawValues(problem, random)))
      expect(score(values)).toEqual(finish(new DirectEvaluator(problem, KINDS).score(values)));
  });

  const GAPS = {
    'two tasks apart': (first, second) => first + 30 <= second || second + 7 <= first,
    'one after the other': (first, second) => first + 12 <= second,
    'one not long after the other': (first, second) => second <= first + 40,
    'a window of waiting': (first, second) => second - first >= 25 && second - first <= 90,
  };
  it.each(Object.entries(GAPS))('learn a rule on two starts: %s', (_, holds) => {
    for (const seed of range(6)) {
      const [model, random] = [new Model(), new Random(seed)];
      const starts = range(2).map((index) => model.intVar(`start ${index}`, random.below(50), 900 + random.below(200)));
      model.constraint(seed % 2 === 0 ? starts : starts.map((start) => start.plus(3)), holds);
      const { gallery, score } = portray(model, seed);
      expect(finish(gallery.standIn()).functions).toEqual([]);
      for (const second of range(200).map((step) => 400 + step))
        expect(score([500, second]).broken === 0, `seed ${seed}, ${second}`).toBe(holds(500, second));
    }
  });

  it('are not made of a rule on two starts that is about more than their gap', () => {
    const model = new Model();
    const starts = range(2).map((index) => model.intVar(`start ${index}`, 0, 1000));
    model.constraint(starts, (first, second) => 2 * first <= second);
    expect(portray(model, 0).gallery.portraits.size).toBe(0);
  });

  it('are not made of a cost on the times of several intervals', () => {
    const model = new Model();
    const tasks = range(6).map((index) => model.intervalVar(`task ${index}`, { duration: 3, latestEnd: 40 }));
    model.soft(1).penalty(tasks, (...times) => times.reduce((late, { end }) => late + Math.max(0, end - 10), 0));
    expect(portray(model, 0).gallery.portraits.size).toBe(0);
  });

  it('are not made of a rule that must remember much', () => {
    const model = new Model();
    const cells = range(24).map((index) => model.intVar(`cell ${index}`, 0, 2));
    model.constraint(cells, (...values) => values.slice(0, 12).every((value, index) => value <= values[index + 12]));
    expect(portray(model, 0).gallery.portraits.size).toBe(0);
  });

  it('lead to the cost that the same roster in built-ins has', async () => {
    const solve = async (addRules) => {
      const [model, random] = [new Model(), new Random(5)];
      const rows = range(4).map((person) => addRow(model, random, `person ${person}`));
      for (const row of rows) addRules(model, row);
      for (const day of range(LENGTH)) {
        const column = rows.map((row) => row[day]);
        for (const label of LABELS.slice(1)) model.soft(1 + random.below(9)).penalty(count(column, label).shortfall(1));
      }
      return (await model.solve({ strategy: localSearch(), maxSteps: 400_000, seed: 1 }).result()).best.cost;
    };
    const builtIn = await solve((model, row) => {
      const works = row.map((cell) => cell.ne(null));
      model.constraint(runLength(works, { min: 2, max: 4, openEnds: true }));
      model.constraint(count(row, null).between(8, 9));
    });
    const byFunctions = await solve((model, row) => {
      model.constraint(row, (...values) => !/[eln]{5}|-[eln]-/.test(spelt(values)));
      model.constraint(row, (...values) => [8, 9].includes(times(values, null)));
    });
    expect(byFunctions).toBe(builtIn);
  });

  it('do not take the steps of a short run on a function of a few quantities', async () => {
    for (const seed of range(8)) {
      const model = new Model();
      const parts = range(5).map((index) => model.intVar(`part ${index}`, 0, 50));
      model.constraint(parts, (...values) => values.reduce((all, value) => all + value) >= 20);
      parts.forEach((part, index) => model.soft(index + 1).penalty(part));
      const { best } = await model.solve({ strategy: localSearch(), maxSteps: 30_000, seed }).result();
      expect(best.cost, `seed ${seed}`).toBe(20);
    }
  });

  // In each, no probe comes near the one assignment that the portrait gets wrong.
  const distance = (values) => values.filter((value, index) => value !== index % 4).length;
  const TRAPS = {
    'its best is dear': [1, (model, cells) => model.soft(100).penalty(cells, (...values) => +(distance(values) === 0))],
    'its best is forbidden': [1, (model, cells) => model.constraint(cells, (...values) => distance(values) > 0)],
    'it forbids the best': [
      0,
      (model, cells) => model.constraint(cells, (...values) => times(values, 0) < 10 || distance(values) === 0),
    ],
  };
  it.each(Object.entries(TRAPS))('do not keep the search from the true best when %s', async (_, [cost, addTrap]) => {
    const model = new Model();
    const cells = range(40).map((index) => model.intVar(`cell ${index}`, 0, 3));
    model.soft(1).penalty(cells, (...values) => distance(values));
    addTrap(model, cells);
    expect(portray(model, 0).gallery.portraits.size).toBe(2);
    for (const seed of range(3)) {
      const run = model.solve({ strategy: localSearch(), maxSteps: 1_000_000, targetCost: cost, seed });
      expect((await run.result()).best.cost, `seed ${seed}`).toBe(cost);
    }
  });
});
