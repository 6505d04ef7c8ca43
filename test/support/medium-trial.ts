// Models too large for brute force, on which the strategies check each other: no bound or proof of one may contradict a
// solution of another. They are large enough for the methods that need structure, and each run has an odd limit.
import assert from 'node:assert/strict';
import { plainFunctionRoster } from '../../bench/statements/plain-functions.js';
import { zeroOneRoster } from '../../bench/statements/zero-one.js';
import { rosterModel } from '../../examples/roster/model.js';
import { Random } from '../../src/engines/random.js';
import { antSystem, auto, breakout, csaa, exact, lns, localSearch } from '../../src/index.js';
import { clauseModel, gridModel, range, tupleModel } from '../annealing/structured-models.js';
import { randomShop } from '../scheduling/random-shop.js';
import { compareLevels, randomModel } from './random-model.js';

function randomRoster(between) {
  const days = between(5, 21);
  const ids = ['E', 'L', 'N'].slice(0, between(1, 3));
  const shifts = ids.map((id, rank) => ({
    id,
    minutes: 120 * between(3, 5),
    bannedNext: ids.slice(0, between(0, rank)),
  }));
  const staff = range(between(1, 7)).map((person) => ({
    id: `P${person}`,
    caps: ids.slice(between(1, 3)).map((shift) => ({ shift, most: between(0, 5) })),
    minMinutes: days * between(0, 220),
    maxMinutes: days * between(250, 400),
    minRun: between(1, 3),
    maxRun: between(3, 6),
    minRest: between(1, 2),
    maxWeekends: between(0, 2),
    daysOff: range(between(0, 3)).map(() => between(0, days - 1)),
  }));
  const requests = range(between(0, 20)).map(() => ({
    employee: between(0, staff.length - 1),
    day: between(0, days - 1),
    shift: ids[between(0, ids.length - 1)],
    wanted: between(0, 1) === 1,
    weight: between(1, 3),
  }));
  const cover = range(days).flatMap((day) =>
    ids.map((shift) => ({ day, shift, need: between(0, 2), under: 100, over: between(0, 1) })),
  );
  return { days, shifts, staff, requests, cover };
}

/** Each gives one problem, in one or more statements. */
const SUBJECTS = [
  (seed, between) => [gridModel(seed, between(1, 8), between(4, 24), between(3, 5))],
  (seed, between) => [tupleModel(seed, between(6, 60), between(4, 14), between(2, 8))],
  (seed, between) => [clauseModel(seed, between(1, 4), between(3, 20))],
  (seed, between) => [randomShop(seed, { size: between(5, 30), horizon: between(30, 400), longest: between(2, 12) })],
  (seed, between) => [
    randomModel(seed, { maxAssignments: Infinity, variableCount: between(8, 30), hard: between(0, 8), soft: 12 }),
  ],
  (_, between) => {
    const roster = randomRoster(between);
    return [rosterModel(roster), zeroOneRoster(roster), plainFunctionRoster(roster), plainFunctionRoster(roster, true)];
  },
];

const OTHERS = [lns, antSystem, csaa, breakout];

export async function mediumTrial(seed) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const results = [];
  try {
    for (const { model, fixed } of SUBJECTS[seed % SUBJECTS.length](seed, between)) {
      let initial;
      for (const strategy of [localSearch, OTHERS[random.below(OTHERS.length)], exact, auto]) {
        const maxSteps = Math.ceil(40_000 ** Math.sqrt(random.next()));
        const result = await model.solve({ strategy: strategy(), seed, maxSteps, fixed, initial }).result();
        if (result.best) assert.deepEqual(model.evaluate(result.best.values).costs, result.best.costs);
        initial = random.next() < 0.3 ? result.best?.values : undefined;
        results.push(result);
      }
    }
    for (const { best } of results.filter((result) => result.best)) {
      for (const claim of results) {
        assert.notEqual(claim.status, 'infeasible', 'a model with a solution is called infeasible');
        if (claim.status === 'optimal') assert.ok(compareLevels(claim.best.costs, best.costs) <= 0, 'a proof is false');
        if (best.costs.length === 1) assert.ok(!(claim.bound > best.cost), 'a bound is above a solution');
      }
    }
  } catch (cause) {
    throw new Error(`Seed ${seed}: ${cause.message}`, { cause });
  }
  return Object.fromEntries(
    results.map(({ status }) => [status, results.filter((each) => each.status === status).length]),
  );
}
