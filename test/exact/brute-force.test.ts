import { expect, test } from 'vitest';
import { Reached } from '../../src/constraints/extremum/propagator.js';
import { Searcher } from '../../src/engines/propagation/searcher.js';
import { Solver } from '../../src/engines/propagation/solver.js';
import { TRUE } from '../../src/engines/propagation/trail.js';
import { finish } from '../../src/expressions/steps.js';
import { prove } from '../../src/strategies/exact/exact.js';
import { improve } from '../../src/strategies/lns/lns.js';
import { mediumTrial } from '../support/medium-trial.js';
import { CheckedSolver } from './support/checked-solver.js';
import { randomShop } from './support/shops.js';
import { campaignModel, checkSearch, trial } from './support/trial.js';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test('status, optimum, bounds, solutions and conflicts agree with brute force on models that mix all operators', async () => {
  const checked = new Set();
  for (const seed of seeds(2000)) for (const name of Object.keys(await trial(campaignModel(seed)))) checked.add(name);
  for (const name of ['Linear', 'Difference', 'Distinct', 'Reached', 'Product', 'Functional', 'TimeTable'])
    expect(checked).toContain(name);
}, 600_000);

test('no strategy contradicts another on models too large for brute force', async () => {
  const statuses = new Set();
  for (const seed of seeds(36)) for (const status of Object.keys(await mediumTrial(seed))) statuses.add(status);
  for (const status of ['optimal', 'feasible', 'unknown']) expect(statuses).toContain(status);
}, 600_000);

test.each([1, 10_000_000])(
  'shops whose unit of time is %i are solved to their optimum, with every explanation checked',
  (scale) => {
    const checked = new Set();
    for (const seed of seeds(40)) {
      const shop = randomShop(seed, scale);
      const [solver, truth] = [new CheckedSolver(), shop.bruteForce()];
      expect(() => checkSearch(shop, truth, prove, solver), `seed ${seed}`).not.toThrow();
      expect(() => checkSearch(shop, truth, improve, new Solver()), `seed ${seed}`).not.toThrow();
      for (const name of Object.keys(solver.checked)) checked.add(name);
    }
    for (const name of ['Difference', 'EdgeFinding', 'TimeTable', 'Energy']) expect(checked).toContain(name);
  },
);

test('shops have as many solutions as backtracking finds', async () => {
  for (const seed of seeds(25)) {
    const shop = randomShop(seed);
    const { count } = shop.bruteForce();
    if (count > 1500) continue;
    const listed = [];
    for await (const { values } of shop.model.solutions()) listed.push(JSON.stringify(values));
    expect([listed.length, new Set(listed).size], `seed ${seed}`).toEqual([count, count]);
  }
});

test('a cycle of orders is explained by its own guards', () => {
  const solver = new CheckedSolver();
  const times = seeds(3).map(() => solver.addVariable(0, 1e9));
  const guards = seeds(4).map(() => solver.addVariable(0, 1));
  times.forEach((time, at) => solver.addDifference(guards[at + 1], time, times[(at + 1) % 3], 1));
  const searcher = new Searcher(solver);
  for (const guard of guards) searcher.assume(guard, 1);
  expect(finish(searcher.solve())).toBe('refuted');
  expect([searcher.core().sort(), solver.checked.Cycle]).toEqual([[1, 2, 3], 1]);
});

test('the checking mode catches an explanation that leaves a premise out', () => {
  const solver = new CheckedSolver();
  const [result, option] = [solver.addVariable(0, 9), solver.addVariable(0, 9)];
  const propagator = new Reached(TRUE, result, [{ condition: TRUE, view: option, shift: 0 }]);
  propagator.propagate = () => solver.imply(result ^ 1, solver.trail.lower[option ^ 1]);
  solver.addPropagator(propagator, [option ^ 1]);
  solver.propagate();
  solver.decide(option ^ 1, 1 - 4);
  expect(() => solver.propagate()).toThrow(/Reached said/);
});
