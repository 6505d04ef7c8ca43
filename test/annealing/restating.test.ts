import { describe, expect, it } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { exact, localSearch, Model, sum } from '../../src/index.js';
import { buildNeighbourhood } from '../../src/strategies/local-search/annealing/neighbourhood.js';
import { Choices } from '../../src/strategies/local-search/choices/choices.js';
import { findSequences } from '../../src/strategies/local-search/sequences/find.js';
import { compileModel } from '../support/compiled.js';
import { range } from './structured-models.js';

/** Rows of 0/1 variables, one for each day and kind. Some days have none, and each week has an indicator. */
function bitGrid(seed, rowCount, days) {
  const random = new Random(seed);
  const model = new Model();
  const grid = range(rowCount).map((row) => {
    const gap = random.below(days);
    const cells = range(days).map((day) =>
      day >= gap && day < gap + 3 ? [] : range(2).map((kind) => model.boolVar(`${row}/${day}/${kind}`)),
    );
    const works = cells.map((cell) => sum(cell));
    for (const day of range(days)) {
      model.constraint(works[day].le(1));
      if (day >= 3) model.constraint(sum(works.slice(day - 3, day + 1)).le(3));
      if (cells[day].length && cells[day + 1]?.length) model.constraint(cells[day][1].implies(cells[day + 1][0].not()));
      for (const bit of cells[day]) model.soft(random.below(3)).constraint(bit);
    }
    model.constraint(sum(works).between(2, days >> 1));
    const weekends = range(Math.floor(days / 7)).map((week) => {
      const worked = model.boolVar(`${row}/week ${week}`);
      for (const bit of cells.slice(7 * week + 5, 7 * week + 7).flat()) model.constraint(bit.implies(worked));
      return worked;
    });
    model.constraint(sum(weekends).le(weekends.length - 1));
    return cells;
  });
  for (const day of range(days)) model.soft(5).penalty(sum(grid.map((cells) => cells[day][0] ?? 0)).shortfall(1));
  return { model, dayCounts: grid.map((cells) => cells.filter(({ length }) => length > 0).length) };
}

describe('0/1 variables restated as choices', () => {
  it('judge every assignment as the stated rules do', () => {
    const verdicts = { true: 0, false: 0 };
    for (const seed of range(20)) {
      const { problem, check } = compileModel(bitGrid(seed, 2, 14).model);
      const choices = finish(Choices.find(problem));
      const restated = choices.problem;
      const direct = new DirectEvaluator(restated, KINDS);
      const random = new Random(seed);
      for (const turn of range(100)) {
        const values = Float64Array.from(restated.domains, (domain) =>
          valueAt(domain, random.next() < 0.5 ? 0 : random.below(domain.size)),
        );
        const { costs } = finish(direct.score(values));
        const holds = restated.constraints.every((node) => direct.values[node] === 1);
        const stated = check(choices.decode(values));
        expect([holds, costs], `seed ${seed}, turn ${turn}`).toEqual([stated.feasible, stated.costs]);
        expect(choices.encode(choices.decode(values))).toEqual(values);
        verdicts[holds]++;
      }
    }
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
  });

  it('form one sequence for each row, across gaps and a total over a few days', () => {
    for (const seed of range(10)) {
      const { model, dayCounts } = bitGrid(seed, 3, 28);
      const recoded = finish(Choices.find(compileModel(model).problem));
      const { first, count } = finish(findSequences(recoded.problem));
      expect(
        range(count)
          .map((row) => first[row + 1] - first[row])
          .sort(),
        `seed ${seed}`,
      ).toEqual(dayCounts.sort());
    }
  });

  it('lose no optimum', async () => {
    for (const seed of range(5)) {
      const { model } = bitGrid(seed, 2, 14);
      const proven = await model.solve({ strategy: exact() }).result();
      const found = await model.solve({ strategy: localSearch(), maxSteps: 60_000 }).result();
      expect([proven.status, found.best.cost], `seed ${seed}`).toEqual(['optimal', proven.best.cost]);
    }
  });
});

/** A few choices under random rules, which slacks and indicators may relax. Some of those have other uses too. */
function slackModel(seed) {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const model = new Model();
  const own = range(3).map((index) =>
    random.next() < 0.5 ? model.boolVar(`x${index}`) : model.intVar(`x${index}`, -1, 1),
  );
  const flags = range(2).map((index) => model.boolVar(`b${index}`));
  const slacks = [...flags, ...range(2).map((index) => model.intVar(`s${index}`, 0, 1 + random.below(3)))];
  const some = () => sum(own.map((variable) => variable.times(random.below(4) - 1))).plus(random.below(3) - 1);
  const rules = [
    () => pick(slacks).ge(some()),
    () => some().le(pick(slacks).times(1 + random.below(3))),
    () => some().plus(pick(slacks)).minus(pick(slacks)).eq(1),
    () => some().plus(pick(slacks)).between(1, 2),
    () => some().gt(0).implies(pick(flags)),
    () => pick(flags).or(pick(flags)).or(some().lt(0)),
    () => sum(slacks).le(2 + random.below(3)),
    () => pick(flags).le(sum(own)),
    () => pick(flags).eq(pick(own)),
  ];
  range(1 + random.below(4)).forEach(() => model.constraint(pick(rules)()));
  for (const slack of slacks) model.minimize(slack.times(random.below(8) - 1));
  model.minimize(some());
  model.soft(1).penalty([sum(own)], (total) => (total * total) % 3);
  return model;
}

function assignmentsOf({ domains }) {
  return domains.reduce(
    (starts, domain) => starts.flatMap((start) => range(domain.size).map((at) => [...start, valueAt(domain, at)])),
    [[]],
  );
}

describe('slacks and indicators', () => {
  it('are left out with no change to any verdict, cost or optimum', () => {
    let restatedCount = 0;
    for (const seed of range(250)) {
      const { problem, check } = compileModel(slackModel(seed));
      const choices = finish(Choices.find(problem));
      if (choices === undefined) continue;
      restatedCount++;
      const restated = choices.problem;
      const direct = new DirectEvaluator(restated, KINDS);
      let least = Infinity;
      for (const values of assignmentsOf(restated)) {
        const { broken, costs } = finish(direct.score(values));
        const stated = check(choices.decode(Float64Array.from(values)));
        expect(broken === 0, `seed ${seed}`).toBe(stated.feasible);
        if (broken > 0) continue;
        expect(costs, `seed ${seed}`).toEqual(stated.costs);
        least = Math.min(least, costs[0]);
      }
      const feasible = assignmentsOf(problem)
        .map(check)
        .filter(({ feasible }) => feasible);
      expect(least, `seed ${seed}`).toBe(Math.min(...feasible.map(({ costs }) => costs[0])));
    }
    expect(restatedCount).toBeGreaterThan(80);
  });
});

describe('a function of a whole row', () => {
  function blindRow() {
    const model = new Model();
    const row = range(24).map((day) => model.intVar(`${day}`, 0, 2));
    model.constraint(row, (...days) => !days.join('').includes('21'));
    return { model, row };
  }

  it('comes to be doubted where it always fails, and not where it holds', () => {
    const { problem } = compileModel(blindRow().model);
    const { board, hunches, load } = finish(buildNeighbourhood(problem, new Random(1)));
    finish(load(new Float64Array(24)));
    const doubtsOf = (first, second) =>
      range(100).filter(() => {
        board.place(10, first);
        board.place(11, second);
        const isDoubted = hunches.doubts();
        if (!isDoubted) hunches.learn(board.evaluator.settleHard() <= 0);
        board.evaluator.undo();
        return isDoubted;
      }).length;
    expect(doubtsOf(1, 2)).toBe(0);
    expect(doubtsOf(2, 1)).toBeGreaterThan(80);
    expect(doubtsOf(1, 2)).toBe(0);
  });

  it('is met from a random start, with narrow limits on its runs and total', async () => {
    const { model, row } = blindRow();
    model.constraint(row, (...days) => !/(^|0)[12](0|$)|[12]0[12]|[12]{5}/.test(days.join('')));
    model.constraint(row, (...days) => days.filter((day) => day > 0).length === 13);
    for (const seed of range(5))
      expect((await model.solve({ strategy: localSearch(), seed, maxSteps: 50_000 }).result()).status).toBe('optimal');
  });
});
