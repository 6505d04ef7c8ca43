import { expect, test } from 'vitest';
import { binaryModel, randomBinaryProblem } from '../../experiments/agents/binary-problems.js';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { Mender } from '../../src/strategies/ants/mender.js';
import { compileModel, searchContext } from '../support/compiled.js';

const breaks = ({ constraints }, values) =>
  constraints.some(({ first, second, allows }) => !allows[values[first]][values[second]]);

const isSolvable = (binary, values = []) =>
  values.length === binary.variables
    ? !breaks(binary, values)
    : Array.from({ length: binary.values }).some((_, value) => isSolvable(binary, [...values, value]));

test('it mends just the problems that brute force can solve, from any start, and reports truly', () => {
  const outcomes = [];
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const binary = randomBinaryProblem(random, { variables: 5, values: 3, density: 0.7, tightness: 0.2 + seed / 400 });
    const model = binaryModel(binary);
    const context = searchContext(compileModel(model).problem, { seed, maxSteps: Infinity });
    const mender = finish(Mender.create(context, 'ants'));
    if (mender === undefined) continue;
    const values = Float64Array.from({ length: 5 }, () => random.below(3));
    const { broken } = finish(mender.improve(values, 2000));
    const isSolved = isSolvable(binary);
    expect(
      [broken === 0, !breaks(binary, values), context.incumbent.best?.strategy === 'ants'],
      `seed ${seed}`,
    ).toEqual([isSolved, isSolved, isSolved]);
    outcomes.push(isSolved);
  }
  expect(outcomes.filter((isSolved) => isSolved).length).toBeGreaterThan(50);
  expect(outcomes.filter((isSolved) => !isSolved).length).toBeGreaterThan(20);
});
