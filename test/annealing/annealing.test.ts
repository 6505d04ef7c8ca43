import { describe, expect, it } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { nextTuple, valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { allDifferent, count, max, Model, sum } from '../../src/index.js';
import { anneal } from '../../src/strategies/local-search/annealing/anneal.js';
import { Annealer } from '../../src/strategies/local-search/annealing/annealer.js';
import { buildNeighbourhood } from '../../src/strategies/local-search/annealing/neighbourhood.js';
import { findSequences } from '../../src/strategies/local-search/sequences/find.js';
import { collectRules } from '../../src/strategies/local-search/sequences/local-rules.js';
import { startingValues } from '../../src/strategies/start.js';
import { builtIn } from '../../src/strategies/strategy.js';
import { compileModel, randomModel, searchContext } from '../support/random-model.js';
import { clauseModel, gridModel, range, tupleModel } from './structured-models.js';

const strategy = builtIn({ name: 'annealing', isComplete: false, search: anneal });
const solve = (model, maxSteps, options = {}) => model.solve({ strategy, maxSteps, ...options }).result();

/** The least cost by the plain meanings, over every assignment. */
function leastCost({ problem, check }) {
  const sizes = problem.domains.map(({ size }) => size);
  const positions = sizes.map(() => 0);
  let least;
  do {
    const { feasible, costs } = check(
      positions.map((position, variable) => valueAt(problem.domains[variable], position)),
    );
    if (feasible) least = Math.min(least ?? Infinity, costs[0]);
  } while (nextTuple(positions, sizes));
  return least;
}

describe('guards and moves', () => {
  it.each([
    ['sequences', (seed) => gridModel(seed, 3, 12, 4)],
    ['clauses', (seed) => clauseModel(seed, 3, 12)],
    ['tuples', (seed) => tupleModel(seed, 24, 8, 4)],
  ])('admit a move on %s exactly when the rules that they keep still hold', (_, build) => {
    const verdicts = { true: 0, false: 0 };
    for (const seed of range(15)) {
      const { problem } = compileModel(build(seed).model);
      const { board, moves, guards, load } = finish(buildNeighbourhood(problem, new Random(seed)));
      const { evaluator } = board;
      const evaluated = new Set(
        [...evaluator.layout.hardCells].map((cell) => problem.constraints[evaluator.layout.constraintOf[cell]]),
      );
      const guarded = problem.constraints.filter((node) => !evaluated.has(node));
      const direct = new DirectEvaluator(problem, KINDS);
      finish(load(startingValues(searchContext(problem, { seed }))));
      for (const turn of range(300)) {
        if (moves[turn % moves.length].propose()) {
          const { costs } = finish(direct.score(evaluator.values));
          const isAdmitted = guards.every((guard) => guard.admits());
          expect(isAdmitted, `seed ${seed}, turn ${turn}`).toBe(guarded.every((node) => direct.values[node] === 1));
          verdicts[isAdmitted]++;
          if (isAdmitted) {
            for (const guard of guards) guard.accept();
            evaluator.commit();
            expect([...evaluator.costs], `seed ${seed}, turn ${turn}`).toEqual(costs);
          }
        }
        evaluator.undo();
      }
    }
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(300);
  });

  it('take whole steps when asked for a part of one', () => {
    const { problem } = compileModel(gridModel(1, 2, 8).model);
    const context = searchContext(problem);
    const { walk } = finish(Annealer.create(context, startingValues(context), 'annealing'));
    for (const quarters of range(400)) expect(finish(walk.run(quarters / 4))).toBeGreaterThanOrEqual(quarters / 4);
  });

  it('fold any number of clauses on neighbours into their tables of pairs', () => {
    const model = new Model();
    const cells = range(20).map((place) => model.intVar(`${place}`, 0, 29));
    for (const place of range(19))
      for (const first of range(30))
        for (const second of range(first)) model.constraint(cells[place].ne(first).or(cells[place + 1].ne(second)));
    const { problem } = compileModel(model);
    const [{ readers, pairs, constraints }] = finish(collectRules(problem, finish(findSequences(problem)), []));
    expect([readers.length, pairs.size, constraints.length]).toEqual([0, 19, problem.constraints.length]);
  });

  it('find a sequence from rules on neighbours alone, in whatever order it was declared', () => {
    const model = new Model();
    const order = new Random(1).shuffle(range(12));
    const declared = order.map((place) => model.intVar(`${place}`, 0, 2));
    const chain = range(12).map((place) => declared[order.indexOf(place)]);
    for (const place of range(11)) model.constraint(chain[place].plus(chain[place + 1]).le(3));
    for (const place of range(9)) model.constraint(sum(chain.slice(place, place + 4)).le(5));
    const found = [...finish(findSequences(compileModel(model).problem)).variables].map((variable) => order[variable]);
    expect([range(12), range(12).reverse()]).toContainEqual(found);
  });
});

describe('annealing', () => {
  it('reaches the optimum of random small models', async () => {
    for (const seed of range(250)) {
      const { model, fixed, bruteForce } = randomModel(seed);
      expect((await solve(model, 12_000, { fixed })).best?.costs, `seed ${seed}`).toEqual(bruteForce().costs);
    }
  });

  it('reaches the optimum of a short sequence under every mix of rules', async () => {
    for (const seed of range(40)) {
      const { model } = gridModel(seed, 1, 6);
      expect((await solve(model, 15_000)).best?.cost, `seed ${seed}`).toBe(leastCost(compileModel(model)));
    }
  });

  it('meets linear equations over wide domains', async () => {
    const model = new Model();
    const [x, y, z] = ['x', 'y', 'z'].map((name) => model.intVar(name, 0, 1e9));
    model.constraint(x.plus(y).plus(z).eq(987_654_321));
    model.constraint(x.minus(y.times(2)).eq(1000));
    model.constraint(y.le(123_456_789));
    model.minimize(z);
    expect((await solve(model, 150_000)).best?.cost).toBe(987_654_321 - 3 * 123_456_789 - 1000);
  });

  it('fills a knapsack of wide quantities', async () => {
    const model = new Model();
    const amounts = range(6).map((item) => model.intVar(`${item}`, 0, 1e6));
    model.constraint(sum(amounts).le(2_500_000));
    model.maximize(sum(amounts.map((amount, item) => amount.times(item + 1))));
    expect((await solve(model, 150_000)).best?.cost).toBe(-(6e6 + 5e6 + 4 * 5e5));
  });

  it('evens out the greatest of many loads', async () => {
    const model = new Model();
    const owners = range(200).map((item) => model.intVar(`${item}`, 0, 19));
    model.minimize(max(range(20).map((owner) => count(owners, owner))));
    expect((await solve(model, 100_000)).best?.cost).toBe(10);
  });

  it('places 200 queens', async () => {
    const model = new Model();
    const rows = range(200).map((column) => model.intVar(`${column}`, 0, 199));
    for (const slope of [0, 1, -1]) model.constraint(allDifferent(rows.map((row, column) => row.plus(slope * column))));
    expect((await solve(model, 500_000)).status).toBe('optimal');
  });

  it('puts a higher level before any amount at a lower one', async () => {
    const model = new Model();
    const cells = range(30).map((cell) => model.intVar(`${cell}`, 0, 9));
    model.soft(1, { level: 1 }).penalty(sum(cells).excess(100));
    model.maximize(sum(cells.map((cell, index) => cell.times(1000 * index))));
    const best = range(11).reduce((total, rank) => total + 9000 * (29 - rank), 18_000);
    expect((await solve(model, 200_000)).best?.costs).toEqual([0, -best]);
  });

  it('changes little to mend a warm start', async () => {
    const [seed, before] = await (async () => {
      for (let seed = 0; ; seed++) {
        const { best } = await solve(gridModel(seed, 4, 14).model, 20_000);
        if (best) return [seed, best];
      }
    })();
    const { model, variables } = gridModel(seed, 4, 14);
    const moved = variables.find((cell) => before.values[cell.name] !== null)!;
    model.constraint(moved.eq(null));
    const { best } = await solve(model, 2000, { initial: before.values });
    expect(variables.filter((cell) => best.values[cell.name] !== before.values[cell.name]).length).toBeLessThan(16);
  });
});
