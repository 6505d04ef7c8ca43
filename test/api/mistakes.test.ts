// Every mistake is refused by the call that made it, with a message that says why.
import { expect, test } from 'vitest';
import { element, localSearch, max, min, Model, ModelError, RuleError, sum } from '../../src/index.js';

const foreign = () => new Model().intVar('foreign', 0, 1);

test.each([
  ['an empty range', (m) => m.intVar('v', 3, 2), /"v"/],
  ['an empty list', (m) => m.intVar('v', []), /"v"/],
  ['an empty enum', (m) => m.enumVar('v', []), /"v"/],
  ['an interval that cannot fit', (m) => m.intervalVar('v', { duration: 5, latestEnd: 4 }), /"v"/],
  ['a repeated name', (m) => m.boolVar('x'), /"x"/],
  ['a rule of another model', (m) => m.constraint(foreign().eq(1)), /another model/],
  ['an operand of another model', (m, x) => x.plus(foreign()), /model/],
  ['a fraction', (m, x) => x.plus(0.5), /0\.5/],
  ['NaN', (m) => m.intVar('v', 0, NaN), /NaN/],
  ['a string', (m, x) => x.le('3'), /"3"/],
  ['undefined', (m, x) => sum([x, undefined]), /undefined/],
  ['a negative priority', (m) => m.soft(-1), /-1/],
  ['a domain in epoch milliseconds', (m) => m.intVar('v', 0, 1.7e12), /1700000000000/],
  ['a product past 2^53', (m, x) => x.times(2e9).times(2e9), /2\^53/],
  ['a cost past 2^53', (m, x) => m.soft(2e9, { level: 4 }).penalty(x.times(2e9)), /2\^53/],
  ['a divisor that can be 0', (m, x) => x.div(x), /0/],
  ['a modulus that can be 0', (m, x) => x.mod(x), /0/],
  ['an index out of range', (m, x) => element([1, 2], x), /index/],
  ['the minimum of nothing', () => min([]), /min/],
  ['the maximum of nothing', () => max([]), /max/],
  ['a plain boolean as a rule', (m, x) => m.constraint(x === 1), /false|boolean/],
  ['the + of JavaScript', (m, x) => x + 1, /plus/],
  ['the < of JavaScript', (m, x) => x < 1, /operator|lt/],
  ['an unknown option', (m) => m.solve({ timeLimit: 5 }), /timeLimitMs/],
  ['an ill-typed option', (m) => m.solve({ timeLimitMs: '5' }), /timeLimitMs/],
  ['a strategy that was not called', (m) => m.solve({ strategy: localSearch }), /Call it/],
  ['a pin of an unknown name', (m) => m.solve({ fixed: { y: 1 } }), /"y"/],
  ['an impossible pin', (m) => m.solve({ fixed: { x: 9 } }), /"x".*9/],
  ['an incomplete schedule', (m) => m.evaluate({}), /"x"/],
  ['a map to fractions', () => new Model().enumVar('e', ['a']).map(() => 0.5), /0\.5/],
])('%s is refused, and the model stays as it was', (_, mistake, message) => {
  const model = new Model();
  const x = model.intVar('x', 0, 3);
  expect(() => mistake(model, x)).toThrow(ModelError);
  expect(() => mistake(model, x)).toThrow(message);
  model.boolVar('v');
  const { values, costs, feasible } = model.evaluate({ x: 1, v: true });
  expect([values, costs, feasible]).toEqual([{ x: 1, v: true }, [], true]);
});

const cause = new Error('no such shift');
const fail = () => {
  throw cause;
};

test.each([
  ['throws', fail],
  ['returns a promise', async () => true],
  ['returns nothing', () => undefined],
  ['returns a fraction', () => 0.5],
  ['returns a condition', () => foreign().eq(1)],
])('a function that %s ends the run with an error that names its rule', async (_, faulty) => {
  for (const [size, isHard] of [
    [3, true],
    [1e9, true],
    [3, false],
    [1e9, false],
  ]) {
    const model = new Model();
    const scope = [model.intVar('x', 1, size)];
    (isHard ? model.constraint(scope, faulty) : model.soft(1).penalty(scope, faulty)).named('rest');
    const error = await model
      .solve({ maxSteps: 100 })
      .result()
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RuleError);
    expect(error).toMatchObject({ rule: 'rest', args: [expect.any(Number)] });
    if (faulty === fail) expect(error.cause).toBe(cause);
  }
});
