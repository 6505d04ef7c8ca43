// One seeded problem and schedule each, checked against a plain method. The tests run a share, and campaign.ts the rest.
import assert from 'node:assert/strict';
import { binaryModel, randomBinaryProblem, upTo } from '../../experiments/agents/binary-problems.js';
import { Random } from '../../src/engines/random.js';
import { ArcConsistencyJob } from '../../src/run/arc-consistency.js';
import { searchByDibt } from '../../src/strategies/agents/dibt/dibt.js';
import { compileModel, searchContext } from '../support/compiled.js';

export const throughJson = (packet) => JSON.parse(JSON.stringify(packet));

/** One host, or several with short turns, uneven speeds and long delays, whose packets go through JSON. */
export function randomSetting(random) {
  if (random.below(2) === 0) return {};
  const hostCount = 1 + random.below(5);
  return {
    hostCount,
    turn: [1, 8, 100][random.below(3)],
    latency: [0, 5, 200][random.below(3)],
    slowness: upTo(hostCount + 1).map(() => [1, 1, 10][random.below(3)]),
    tap: random.below(4) === 0 ? throughJson : undefined,
  };
}

function smallProblem(random, mostValues, mostTightness) {
  return randomBinaryProblem(random, {
    variables: 3 + random.below(6),
    values: 2 + random.below(mostValues - 1),
    density: 0.2 + 0.7 * random.next(),
    tightness: 0.1 + (mostTightness - 0.1) * random.next(),
  });
}

const fits = ({ constraints }, values) =>
  constraints.every(({ first, second, allows }) => second >= values.length || allows[values[first]][values[second]]);

const isSolvable = (problem, values = []) =>
  fits(problem, values) &&
  (values.length === problem.variables ||
    upTo(problem.values).some((value) => isSolvable(problem, [...values, value])));

export const ORDERINGS = ['maxDegree', 'lexicographic', 'domainOverDegree'] as const;

/** Returns whether the problem has a solution. */
export function dibtTrial(seed) {
  const random = new Random(`dibt ${seed}`);
  const binary = smallProblem(random, 4, 0.6);
  const context = searchContext(compileModel(binaryModel(binary)).problem, { seed, maxSteps: 5e6 });
  const end = context.drive(searchByDibt(context, ORDERINGS[random.below(3)], randomSetting(random)));
  const { best } = context.incumbent;
  assert.equal(end, 'proof', `seed ${seed} did not end`);
  assert.equal(best !== undefined, isSolvable(binary), `seed ${seed} disagrees with exhaustive search`);
  assert.ok(best === undefined || fits(binary, best.values), `seed ${seed} breaks a constraint`);
  return best !== undefined;
}

/** Revises every arc until nothing changes. */
export function plainFixpoint({ variables, values, constraints }) {
  const domains = upTo(variables).map(() => upTo(values));
  for (let before = -1; before !== domains.flat().length;) {
    before = domains.flat().length;
    for (const { first, second, allows } of constraints) {
      domains[first] = domains[first].filter((value) => domains[second].some((other) => allows[value][other]));
      domains[second] = domains[second].filter((other) => domains[first].some((value) => allows[value][other]));
    }
  }
  return domains.some((domain) => domain.length === 0) ? undefined : domains;
}

/** Returns whether the problem is arc consistent. */
export async function dracTrial(seed) {
  const random = new Random(`drac ${seed}`);
  const binary = smallProblem(random, 7, 0.8);
  const found = await new ArcConsistencyJob(binaryModel(binary).snapshot(), { seed }, randomSetting(random)).run();
  const expected = plainFixpoint(binary);
  assert.equal(found.consistent, expected !== undefined, `seed ${seed}`);
  assert.deepEqual(Object.values(found.domains), expected ?? upTo(binary.variables).map(() => []), `seed ${seed}`);
  return found.consistent;
}
