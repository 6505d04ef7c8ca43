// Takes every operator through hard, soft, negated and nested use, against brute force.
import { describe, expect, test } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { finish } from '../../src/expressions/steps.js';
import { count } from '../../src/index.js';
import { compareLevels, compileModel, OPERATORS, randomModel } from '../support/random-model.js';
import { INTEGERS, needs, term } from '../support/random-terms.js';

function expectEvaluationsToAgree({ seed, model, fixed, oracle, assignments }) {
  const { problem, encode } = compileModel(model, { fixed });
  const direct = new DirectEvaluator(problem, KINDS);
  for (const values of assignments()) {
    const { feasible, costs } = oracle(values);
    const plain = model.evaluate(values);
    const score = finish(direct.score(encode(values)));
    const isBounded = direct.values.every(
      (value, node) => problem.lower[node] <= value && value <= problem.upper[node],
    );
    const found = [plain.feasible, plain.costs, score.broken === 0, score.costs, isBounded];
    const wanted = [feasible, costs, feasible, costs, true];
    if (JSON.stringify(found) !== JSON.stringify(wanted))
      expect(found, `seed ${seed} at ${JSON.stringify(values)}`).toEqual(wanted);
  }
}

async function expectSoundSolving({ seed, model, fixed, oracle, bruteForce }) {
  const truth = bruteForce();
  const { status, best } = await model.solve({ fixed, maxSteps: 500 }).result();
  if (status === 'infeasible' || status === 'optimal') expect(status, `seed ${seed}`).toBe(truth.status);
  if (best === undefined) return;
  expect(oracle(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
  expect(best.values, `seed ${seed}`).toMatchObject(fixed);
  if (status === 'optimal') expect(compareLevels(best.costs, truth.costs), `seed ${seed}`).toBe(0);
}

const USES = {
  hard: ({ require }, condition) => require(condition),
  soft: ({ charge }, condition) => charge('wish', condition, 0, 3),
  negated: ({ require }, { expression, of }) => require(term(expression.not(), (values) => !of(values))),
  nested({ require, terms }, { expression, of }) {
    const other = terms.condition();
    require(term(expression.iff(other.expression), (values) => of(values) === other.of(values)));
  },
};

describe.each(OPERATORS)('%s', (operator) => {
  test.each(Object.keys(USES))('agrees with brute force in %s use', async (use) => {
    for (let round = 0; round < 3; round++) {
      const kinds = needs(operator).length === 1 ? [...needs(operator), 'int'] : ['int', 'enum'];
      const sample = randomModel(`${operator}/${use}/${round}`, {
        kinds,
        hard: 0,
        soft: 0,
        depth: 1,
        maxAssignments: 100,
      });
      const applied = sample.terms.apply(operator);
      if (operator in INTEGERS) sample.charge('minimize', applied, 1);
      USES[use](
        sample,
        operator in INTEGERS ? term(applied.expression.ge(1), (values) => applied.of(values) >= 1) : applied,
      );
      expectEvaluationsToAgree(sample);
      await expectSoundSolving(sample);
    }
  });
});

test.each([0, 1, 2, 3, 4, 5])(
  'mixed random models agree with brute force (batch %i)',
  async (batch) => {
    for (let seed = 50 * batch; seed < 50 * (batch + 1); seed++) {
      const sample = randomModel(seed, { maxAssignments: 100 });
      expectEvaluationsToAgree(sample);
      await expectSoundSolving(sample);
    }
  },
  30_000,
);

test('a count over variables in the order of their making agrees with brute force', () => {
  for (let seed = 0; seed < 60; seed++) {
    const [kind, value] = seed % 2 === 0 ? ['enum', 'a'] : ['int', seed % 3];
    const sample = randomModel(seed, { kinds: [kind], variableCount: 5, hard: 0, soft: 0, maxAssignments: 100 });
    const counted = count(
      sample.variables.map(({ expression }) => expression),
      value,
    );
    sample.charge(
      'minimize',
      term(counted, (values) => Object.values(values).filter((item) => item === value).length),
    );
    expectEvaluationsToAgree(sample);
  }
});
