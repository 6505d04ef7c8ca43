// Puts one small model through each strategy that proves, and enumeration and explanation, against brute force.
import assert from 'node:assert/strict';
import { Solver } from '../../../src/engines/propagation/solver.js';
import { counted } from '../../../src/strategies/exact/effort.js';
import { prove } from '../../../src/strategies/exact/exact.js';
import { improve } from '../../../src/strategies/lns/lns.js';
import { compareLevels, compileModel, randomModel, searchContext } from '../../support/random-model.js';
import { CheckedSolver } from './checked-solver.js';
import { randomShop } from './shops.js';

const SCHEDULING = [
  'noOverlap',
  'cumulative',
  'alternative',
  'before',
  'avoids',
  'end',
  'start',
  'max',
  'le',
  'not',
  'or',
];

/** Most are tiny and mix everything. Some are larger, so that search meets conflicts, and some are all intervals. */
export function campaignModel(seed: number) {
  if (seed % 10 === 0) return randomModel(seed, { variableCount: 8, maxAssignments: 4000, hard: 5, soft: 6 });
  if (seed % 10 === 1)
    return randomModel(seed, {
      kinds: ['interval'],
      operators: SCHEDULING,
      variableCount: 5,
      maxAssignments: 2000,
      depth: 1,
      hard: 3,
    });
  return randomModel(seed);
}

/** `work` is `prove` or `improve`. Every solution and bound along the way is judged, not just the last. */
export function checkSearch({ model, fixed, oracle, seed }, truth, work, solver) {
  const { problem, decode } = compileModel(model, { fixed });
  const context = searchContext(problem, { seed, maxSteps: 2e7 });
  const { incumbent } = context;
  const [offer, raiseBound] = [incumbent.offer.bind(incumbent), incumbent.raiseBound.bind(incumbent)];
  incumbent.offer = (values, costs, strategy) => {
    const verdict = oracle(decode(values));
    assert.ok(verdict.feasible, 'a solution breaks a rule');
    assert.equal(compareLevels(verdict.costs, costs), 0, 'a solution has another cost');
    return offer(values, costs, strategy);
  };
  incumbent.raiseBound = (level, bound) => {
    assert.ok(truth.costs === undefined || bound <= truth.costs[level], 'a bound is above the optimum');
    raiseBound(level, bound);
  };
  assert.equal(context.drive(counted(solver, work(context, solver), context.budget)), 'proof');
  assert.equal(incumbent.best === undefined, truth.costs === undefined, 'the status is wrong');
  if (truth.costs) assert.equal(compareLevels(incumbent.best!.costs, truth.costs), 0, 'the proof is false');
}

/** The default strategy, as a user runs it. Its local search has bounds of its own, which can end a run as a proof. */
export async function checkPortfolio({ model, fixed, oracle, seed }, truth) {
  const { status, best, bound } = await model.solve({ fixed, seed, maxSteps: 2e7 }).result();
  assert.equal(status, truth.status);
  if (best === undefined) return;
  const verdict = oracle(best.values);
  assert.ok(verdict.feasible, "the portfolio's solution breaks a rule");
  for (const costs of [verdict.costs, best.costs])
    assert.equal(compareLevels(costs, truth.costs), 0, "the portfolio's proof is false");
  assert.equal(bound, best.cost);
}

export async function checkSolutions({ model, fixed, seed, variables }, truth) {
  const keyOf = (values) => JSON.stringify(variables.map(({ name }) => values[name]));
  const listed = [];
  for await (const { values } of model.solutions({ fixed, seed: seed % 2 ? seed : undefined }))
    listed.push(keyOf(values));
  assert.deepEqual(listed.sort(), truth.solutions.map(keyOf).sort());
}

function* everyAssignment([variable, ...rest], values = {}) {
  if (variable === undefined) return yield values;
  for (const value of variable.domain) yield* everyAssignment(rest, { ...values, [variable.name]: value });
}

export async function checkExplanation({ model, fixed, variables, oracle }, truth) {
  const { status, conflict, minimal } = await model.explain({ fixed });
  assert.equal(status, truth.costs ? 'feasible' : 'infeasible');
  assert.ok(minimal);
  if (truth.costs) return assert.deepEqual(conflict, []);
  const brokenLists = Array.from(everyAssignment(variables), (values) => {
    const moved = Object.keys(fixed).filter((name) => JSON.stringify(values[name]) !== JSON.stringify(fixed[name]));
    return [...oracle(values).broken, ...moved.map((name) => `fixed: ${name}`)].filter((name) =>
      conflict.includes(name),
    );
  });
  assert.ok(
    brokenLists.every(({ length }) => length > 0),
    'the conflict can hold',
  );
  for (const name of conflict)
    assert.ok(
      brokenLists.some((broken) => broken.every((other) => other === name)),
      `${name} is not needed`,
    );
}

/** Shops give the propagators on resources more to do than mixed models can. */
export function shopTrial(seed) {
  const [shop, solver] = [randomShop(seed), new CheckedSolver()];
  try {
    const truth = shop.bruteForce();
    checkSearch(shop, truth, prove, solver);
    checkSearch(shop, truth, improve, new Solver());
  } catch (cause) {
    throw new Error(`The shop of seed ${seed}: ${cause.message}`, { cause });
  }
  return solver.checked;
}

/** Returns how many explanations of each propagator were checked. */
export async function trial(subject) {
  const solver = new CheckedSolver();
  try {
    const truth = subject.bruteForce();
    checkSearch(subject, truth, prove, solver);
    checkSearch(subject, truth, improve, new Solver());
    await checkPortfolio(subject, truth);
    await checkSolutions(subject, truth);
    await checkExplanation(subject, truth);
  } catch (cause) {
    throw new Error(`Seed ${subject.seed}: ${cause.message}`, { cause });
  }
  return solver.checked;
}
