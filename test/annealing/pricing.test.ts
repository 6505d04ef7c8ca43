import { describe, expect, it } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { compute, count, exact, ifThenElse, localSearch, max, min, Model, runLength, sum } from '../../src/index.js';
import { buildNeighbourhood } from '../../src/strategies/local-search/annealing/neighbourhood.js';
import { Blend } from '../../src/strategies/local-search/pricing/blend.js';
import { Curves } from '../../src/strategies/local-search/pricing/curves.js';
import { Diver } from '../../src/strategies/local-search/pricing/diver.js';
import { Arc } from '../../src/strategies/local-search/pricing/paths.js';
import { Pricer } from '../../src/strategies/local-search/pricing/pricer.js';
import { Course, Relaxation } from '../../src/strategies/local-search/pricing/relaxation.js';
import { restate } from '../../src/strategies/local-search/pricing/restate.js';
import { costOf } from '../../src/strategies/local-search/pricing/sums.js';
import { compileModel } from '../support/compiled.js';
import { gridModel, range } from './structured-models.js';

const scale = { least: 1, large: 9, factors: [1] };

function prepare(model, seed = 0) {
  const { problem, check } = compileModel(model);
  const random = new Random(seed);
  const neighbourhood = finish(buildNeighbourhood(problem, random));
  const restated = finish(restate(neighbourhood, scale));
  return restated && { problem, check, random, neighbourhood, ...restated };
}

/** The grids among these seeds in which every row is a sequence with a way through. */
function grids(seeds, rowCount, length) {
  const cases = range(seeds).flatMap((seed) => {
    const prepared = prepare(gridModel(seed, rowCount, length).model, seed);
    if (!prepared?.isExact || prepared.ledger.rows.count !== rowCount) return [];
    const layers = range(rowCount).map((row) => finish(prepared.paths.build(row)));
    const ways = layers.map((each, row) => waysThrough(prepared.ledger, row, each));
    return ways.every(({ length }) => length > 0) ? [{ seed, layers, ways, ...prepared }] : [];
  });
  expect(cases.length).toBeGreaterThan(seeds / 4);
  return cases;
}

function waysThrough({ rows, firstChoice }, row, layers, offset = 0, node = 0) {
  if (offset === layers.length) return [[]];
  const { first, arcs } = layers[offset];
  return [...arcs.subarray(first[node], first[node + 1])].flatMap((arc) =>
    waysThrough({ rows, firstChoice }, row, layers, offset + 1, arc >> Arc.Shift).map((rest) => [
      firstChoice[rows.first[row] + offset] + (arc & Arc.ChoiceMask),
      ...rest,
    ]),
  );
}

function valuesOf({ problem, ledger }, ways) {
  const values = new Float64Array(problem.variableCount);
  ways.flat().forEach((choice, place) => {
    const domain = problem.domains[ledger.rows.variables[place]];
    values[ledger.rows.variables[place]] = valueAt(domain, (choice - ledger.firstChoice[place]) % domain.size);
  });
  return values;
}

function drain(search) {
  for (let step = search.next(); ; step = search.next()) if (step.done) return step.value;
}

describe('the restated problem', () => {
  it('has one way through a row for each assignment that keeps the rules of its grammar', () => {
    for (const each of grids(40, 1, 6)) {
      const { problem, neighbourhood, ways, seed } = each;
      const direct = new DirectEvaluator(problem, KINDS);
      const assignments = problem.domains.reduce(
        (starts, domain, variable) => {
          const options = range(domain.size).filter((at) => neighbourhood.board.menu.isOption(variable, at));
          return starts.flatMap((start) => options.map((at) => [...start, valueAt(domain, at)]));
        },
        [[]],
      );
      const allowed = assignments.filter((values) => {
        finish(direct.score(Float64Array.from(values)));
        return problem.constraints.every((node, index) => !neighbourhood.isKept[index] || direct.values[node] === 1);
      });
      const spelt = ways[0].map((way) => valuesOf(each, [way]).join());
      expect(spelt.sort(), `seed ${seed}`).toEqual(allowed.map(String).sort());
    }
  });

  it('tells valid plans as the checker does, and costs them alike up to a constant', () => {
    const verdicts = { true: 0, false: 0 };
    for (const each of grids(40, 3, 7)) {
      const { ledger, ways, random, check, seed } = each;
      const blend = new Blend(ledger, 1);
      let constant;
      for (const turn of range(60)) {
        const chosen = ways.map((all) => all[random.below(all.length)]);
        const plans = chosen.map((way, row) => blend.createPlan(row, Int32Array.from(way)));
        const { feasible, costs } = check(valuesOf(each, chosen));
        const sums = ledger.links.map(() => 0);
        for (const { links, amounts } of plans) links.forEach((link, index) => (sums[link] += amounts[index]));
        expect(
          plans.every(({ isValid }) => isValid),
          `seed ${seed}, turn ${turn}`,
        ).toBe(feasible);
        verdicts[feasible]++;
        if (!feasible) continue;
        const own = plans.reduce((total, { cost }) => total + cost, 0);
        const cost = sums.reduce((total, sum, link) => total + costOf(ledger.links[link], sum), own);
        expect(costs[0] - cost, `seed ${seed}, turn ${turn}`).toBeCloseTo((constant ??= costs[0] - cost), 6);
      }
    }
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
  });

  it('grants heavy wishes about patterns, and then says that it is not exact', () => {
    const model = new Model();
    const row = range(7).map((day) => model.boolVar(`${day}`));
    model.constraint(runLength(row, { max: 4 }));
    model.soft(9).constraint(runLength(row, { min: 2 }));
    model.soft(9).constraint(sum(row.slice(0, 3)).le(2));
    const prepared = prepare(model);
    const ways = waysThrough(prepared.ledger, 0, finish(prepared.paths.build(0)));
    const perfect = range(128)
      .map((bits) => range(7).map((day) => (bits >> day) & 1))
      .filter((values) => prepared.check(values).feasible && prepared.check(values).costs[0] === 0);
    expect(ways.map((way) => valuesOf(prepared, [way]).join()).sort()).toEqual(perfect.map(String).sort());
    expect(prepared.isExact).toBe(false);
  });

  it('says when it has left a rule out', () => {
    const { model, variables } = gridModel(1, 3, 8);
    expect(prepare(model).isExact).toBe(true);
    model.minimize(max(range(3).map((row) => count(variables.slice(8 * row, 8 * row + 8), 'v0'))));
    expect(prepare(model).isExact).toBe(false);
  });
});

describe('a cost on one sum', () => {
  const lack = (total) => total.neg().plus(4);
  it.each([
    ['max', true, (total) => max([0, lack(total)])],
    ['ifThenElse', true, (total) => ifThenElse(total.lt(4), lack(total).times(7), total.minus(4))],
    ['a square', true, (total) => lack(total).times(lack(total))],
    ['a function', true, (total) => compute([total], (value) => Math.max(6 - 3 * value, 0, value - 5))],
    ['a cube with many bends', false, (total) => total.times(total).times(total)],
    ['a cap', false, (total) => min([3, total.times(2)])],
  ])('is read from %s', (_, isExact, costOfTotal) => {
    const model = new Model();
    const cells = range(8).map((cell) => model.enumVar(`${cell}`, ['a', 'b', 'c']));
    model.minimize(costOfTotal(count(cells, 'a')));
    const { problem, check } = compileModel(model);
    const curve = new Curves(problem).read(problem.costs.nodes[0], problem.costs.weights[0]);
    const direct = new DirectEvaluator(problem, KINDS);
    const shortfalls = range(9).map((taken) => {
      const values = range(8).map((cell) => +(cell >= taken));
      finish(direct.score(values));
      const value = direct.values[curve.sum];
      const hinged = curve.hinges.map(({ low, high, slope }) => slope * Math.max(0, low - value, value - high));
      return check(values).costs[0] - hinged.reduce((total, cost) => total + cost, 0);
    });
    expect([curve.isExact, new Set(shortfalls).size === 1]).toEqual([isExact, isExact]);
  });
});

describe('pricing a row', () => {
  it('bounds the cheapest plan from below at any charges, and finds it', () => {
    for (const { ledger, paths, layers, ways, random, seed } of grids(40, 2, 7)) {
      const blend = new Blend(ledger, 1);
      blend.prices.forEach((_, link) => (blend.prices[link] = 1 - random.below(10)));
      const least = Math.min(...ways[0].map((way) => blend.priceOf(blend.createPlan(0, Int32Array.from(way)))));
      const course = new Course(0, layers[0], ledger.totals[0], 1);
      const relaxation = new Relaxation(ledger, 0.05);
      relaxation.open(course, blend.prices, new Float64Array(ledger.costs.length));
      for (const turn of range(10)) {
        const rebate = relaxation.solve(course);
        expect(relaxation.values[0] - rebate, `seed ${seed}, turn ${turn}`).toBeLessThan(least + 1e-6);
        relaxation.adjust(course);
      }
      const pricer = new Pricer({ ledger, paths }, blend, scale);
      finish(pricer.prepare(0));
      range(10).forEach(() => finish(pricer.price(0)));
      expect(blend.leastPrice(0), `seed ${seed}`).toBeCloseTo(least, 6);
    }
  });
});

describe("pricing rows that users' functions bear on", () => {
  /** Two rows alike but for their functions, so that an answer kept for one is wrong for the other. */
  function functionRows(seed) {
    const [model, random] = [new Model(), new Random(seed)];
    const firsts = [];
    for (const row of range(2)) {
      const cells = range(11).map((day) => model.enumVar(`${row}/${day}`, [null, 'a', 'b']));
      const works = cells.map((cell) => cell.ne(null));
      firsts.push(works[0]);
      model.constraint(runLength(works, { min: 2, max: 3 }));
      model.constraint(count(cells, 'a').between(1, 3));
      model.constraint(cells, (...days) => days.indexOf('b') % 2 !== row && days[3 + row] !== days[8]);
      model.soft(2).penalty(cells, (...days) => Math.abs(days.lastIndexOf('a') - 5 * row));
      for (const [day, cell] of cells.entries()) {
        model.soft(random.below(9)).constraint(cell.eq([null, 'a', 'b'][random.below(3)]));
        if (day > 0) model.soft(random.below(3)).constraint(cell.eq(cells[day - 1]));
      }
    }
    model.soft(1).penalty(sum(firsts).excess(1));
    return model;
  }

  it('costs plans as the checker does up to a constant, and mostly finds the cheapest', () => {
    const gaps = [];
    for (const seed of range(5)) {
      const prepared = prepare(functionRows(seed), seed);
      const { ledger, paths, neighbourhood, problem } = prepared;
      // Plans are costed without the link between the rows.
      const check = (values) => {
        const { feasible, costs } = prepared.check(values);
        return { feasible, costs: [costs[0] - +(values[0] > 0 && values[11] > 0)] };
      };
      finish(neighbourhood.load(new Float64Array(problem.variableCount)));
      const blend = new Blend(ledger, 1);
      const pricer = new Pricer(prepared, blend, scale);
      for (const row of range(2)) {
        finish(pricer.prepare(row));
        pricer.takePresent(row);
        range(200).forEach(() => finish(pricer.price(row)));
      }
      const cheapest = blend.plans.map((plans) => plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best)));
      const judge = (row, way) =>
        check(
          valuesOf(
            prepared,
            cheapest.map(({ choices }, own) => (own === row ? way : [...choices])),
          ),
        );
      for (const row of range(2)) {
        const offsets = blend.plans[row].map(({ choices, cost, isValid }) => {
          const { feasible, costs } = judge(row, [...choices]);
          expect(isValid, `seed ${seed}`).toBe(feasible);
          return isValid ? [costs[0] - cost] : [];
        });
        expect(new Set(offsets.flat()).size, `seed ${seed}`).toBe(1);
        const verdicts = waysThrough(ledger, row, finish(paths.build(row))).map((way) => judge(row, way));
        const least = Math.min(...verdicts.filter(({ feasible }) => feasible).map(({ costs }) => costs[0]));
        gaps.push(judge(row, [...cheapest[row].choices]).costs[0] - least);
      }
    }
    expect(gaps.filter((gap) => gap === 0).length).toBeGreaterThanOrEqual(0.7 * gaps.length);
  });
});

describe('dives', () => {
  it('come close to the proven optimum with no annealing at all', async () => {
    const gaps = [];
    for (const { neighbourhood, ledger, paths, problem, check, seed } of grids(24, 3, 7)) {
      const { best } = await gridModel(seed, 3, 7).model.solve({ strategy: exact() }).result();
      if (best === undefined) continue;
      const diver = new Diver(neighbourhood.board, { ledger, paths }, scale, { stepsLeft: () => Infinity });
      drain(diver.start());
      drain(diver.dive((rounds) => rounds / 200));
      const { feasible, costs } = check(diver.writeTo(new Float64Array(problem.variableCount)));
      expect(feasible, `seed ${seed}`).toBe(true);
      gaps.push(costs[0] - best.cost);
    }
    expect(gaps.length).toBeGreaterThan(5);
    expect(gaps.filter((gap) => gap === 0).length).toBeGreaterThanOrEqual(0.7 * gaps.length);
  });

  it('meet hard rules between identical rows', async () => {
    const model = new Model();
    const grid = range(8).map((row) => range(21).map((day) => model.enumVar(`${row}/${day}`, ['a', 'b', null])));
    for (const row of grid) {
      model.constraint(
        runLength(
          row.map((cell) => cell.ne(null)),
          { min: 2, max: 4, openEnds: true },
        ),
      );
      model.constraint(count(row, null).between(7, 9));
    }
    for (const day of range(21)) {
      const column = grid.map((row) => row[day]);
      model.constraint(count(column, 'a').eq(3));
      model.constraint(count(column, 'b').eq(2));
    }
    expect((await model.solve({ strategy: localSearch(), maxSteps: 300_000 }).result()).status).toBe('optimal');
  });

  it('take exactly the steps allowed, and repeat from a seed', async () => {
    const run = () => gridModel(1, 5, 14).model.solve({ strategy: localSearch(), seed: 3, maxSteps: 23_456 }).result();
    const [first, second] = [await run(), await run()];
    expect(first.stats.steps).toBe(23_456);
    expect(second.best.values).toEqual(first.best.values);
  });
});
