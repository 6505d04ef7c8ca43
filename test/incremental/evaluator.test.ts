// Compares incremental evaluation with the oracle after random moves, partial settles and undos.
import { expect, test } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Evaluator } from '../../src/engines/incremental/evaluator.js';
import { Random } from '../../src/engines/random.js';
import { valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { compileModel, randomModel } from '../support/random-model.js';

function walk({ seed, model, fixed }) {
  const { problem } = compileModel(model, { fixed });
  const random = new Random(seed);
  const draw = (domain) => valueAt(domain, Math.floor(random.next() * domain.size));
  const direct = new DirectEvaluator(problem, KINDS);
  const evaluator = finish(Evaluator.create(problem, KINDS));
  let committed = problem.domains.map(draw);
  finish(evaluator.load(committed));
  const expectState = (values, broken, costs) => {
    const truth = finish(direct.score(values));
    const [found, wanted] = [
      [...evaluator.values, broken === 0, ...costs].join(),
      [...values, truth.broken === 0, ...truth.costs].join(),
    ];
    if (found !== wanted) expect(found, `seed ${seed}`).toBe(wanted);
  };
  for (let move = 0; move < 60; move++) {
    const trial = [...committed];
    do {
      const variable = random.below(problem.variableCount);
      evaluator.set(variable, (trial[variable] = draw(problem.domains[variable])));
      if (random.next() < 0.3) evaluator[['settleHard', 'settleSoft', 'settle'][random.below(3)]]();
    } while (random.next() < 0.6);
    const costs = new Float64Array(evaluator.costs.length);
    if (evaluator.layout.areStagesApart && random.next() < 0.3) {
      const early = evaluator.settleSoft();
      evaluator.settle();
      expect(evaluator.settleSoft(), `seed ${seed}`).toBe(early);
    }
    if (random.next() < 0.5) expectState(trial, evaluator.preview(costs), costs);
    if (random.next() < 0.5) evaluator.undo();
    else {
      evaluator.commit();
      committed = trial;
    }
    expectState(committed, evaluator.broken.size, evaluator.costs);
  }
}

const LARGE = { maxAssignments: Infinity, variableCount: 12, hard: 1, soft: 6 };

test.each([
  ['small mixed models', {}],
  ['models too large to tabulate', LARGE],
  ['intervals', { ...LARGE, kinds: ['interval', 'int'] }],
  ['enums', { ...LARGE, kinds: ['enum', 'bool'] }],
])(
  'incremental and from-scratch evaluation agree on %s',
  (name, options) => {
    for (let round = 0; round < 100; round++) walk(randomModel(`${name}/${round}`, options));
  },
  30_000,
);

test('incremental and from-scratch evaluation agree on wide domains and huge magnitudes', () => {
  for (let round = 0; round < 50; round++) {
    const sample = randomModel(`wide/${round}`, { kinds: ['int'] });
    const { model, terms } = sample;
    const x = model.intVar('x', -2e9, 2e9);
    const y = model.intVar('y', 0, 1e9);
    const z = model.intVar('z', [-2e9, 7, 2e9]);
    model.constraint(x.plus(z).le(y).or(terms.condition().expression));
    model.minimize(x.times(1000).minus(y).abs().plus(z.excess(x)).plus(terms.integer().expression));
    model.soft(3).penalty([x, y], (first, second) => (first + second) % 1000);
    model.maximize(x.div(y.plus(1)).plus(x.mod(7)), { level: 1 });
    walk(sample);
  }
}, 30_000);
