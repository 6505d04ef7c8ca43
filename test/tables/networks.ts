// Seeded small models of the kinds that tables serve, stated in many ways, each with its meaning in plain JavaScript.
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { allDifferent, count, countDistinct, max, min, Model, sum } from '../../src/index.js';
import { compareCosts } from '../../src/problem/problem.js';
import { planTables } from '../../src/strategies/local-search/tables/plan.js';
import { compileModel, searchContext } from '../support/compiled.js';

export const range = (length) => Array.from({ length }, (_, index) => index);
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** Each states a rule on three distinct variables, and returns its meaning. */
export const RULES = {
  ne: (model, [x, y]) => (model.constraint(x.ne(y)), (a, b) => a !== b),
  predicate: (model, [x, y]) => (model.constraint([x, y], (a, b) => a !== b), (a, b) => a !== b),
  allDifferent: (model, scope) => (model.constraint(allDifferent(scope)), (...values) => new Set(values).size === 3),
  shifted(model, [x, y, z]) {
    model.constraint(allDifferent([x, y.plus(1), z.div(2)]));
    return (a, b, c) => new Set([a, b + 1, Math.trunc(c / 2) + 0]).size === 3;
  },
  apart: (model, [x, y]) => (model.constraint(x.minus(y).abs().ge(2)), (a, b) => Math.abs(a - b) >= 2),
  unary: (model, [x]) => (model.constraint(x.ne(1)), (a) => a !== 1),
  ternary: (model, [x, y, z]) => (model.constraint(x.plus(y).ne(z)), (a, b, c) => a + b !== c),
};

/** Each states a cost, and returns its meaning: the least costs by level, or nothing if a rule of its own is broken. */
export const OBJECTIVES = {
  none: () => () => [],
  max: (model, xs) => (model.minimize(max(xs).plus(1)), (values) => [Math.max(...values) + 1]),
  min: (model, xs) => (model.maximize(min(xs).times(3)), (values) => [0 - 3 * Math.min(...values)]),
  distinct: (model, xs) => (model.minimize(countDistinct(xs)), (values) => [new Set(values).size]),
  widestGap(model, xs) {
    model.minimize(max(xs.slice(1).map((x, index) => x.minus(xs[index]).abs())));
    return (values) => [Math.max(...values.slice(1).map((value, index) => Math.abs(value - values[index])))];
  },
  upperVariable(model, xs) {
    const top = model.intVar('top', 1, 3);
    for (const x of xs) model.constraint(x.le(top));
    model.minimize(top.times(2).plus(1));
    return (values) => (Math.max(...values) > 3 ? undefined : [2 * Math.max(1, ...values) + 1]);
  },
  wideLowerVariable(model, xs) {
    const bottom = model.intVar('bottom', -5000, 5000);
    xs.slice(1).forEach((x, index) => model.constraint(bottom.lt(x.plus(xs[index]))));
    model.maximize(bottom);
    return (values) => [1 - Math.min(...values.slice(1).map((value, index) => value + values[index]))];
  },
  equalToMax(model, xs) {
    const top = model.intVar('top', -1, 9);
    model.constraint(top.eq(max(xs)));
    model.minimize(top);
    return (values) => [Math.max(...values)];
  },
  boundByPredicate(model, xs) {
    const top = model.intVar('top', [0, 2, 3, 7]);
    for (const x of xs) model.constraint([top, x], (bound, value) => value < bound);
    model.minimize(top);
    return (values) => [[0, 2, 3, 7].find((bound) => bound > Math.max(...values))];
  },
  tables(model, xs, random) {
    const terms = range(8).map(() => {
      const scope = random.shuffle(range(xs.length)).slice(0, 1 + random.below(3));
      const [level, weight, salt] = [random.below(2), 1 + random.below(9), random.below(100)];
      const cost = (...values) => (values.reduce((hash, value) => (7 * hash + value + 3) % 11, salt) % 5) - 1;
      model.soft(weight, { level }).penalty(
        scope.map((index) => xs[index]),
        cost,
      );
      return { level, of: (values) => weight * cost(...scope.map((index) => values[index])) };
    });
    const levels = [1, 0].filter((level) => terms.some((term) => term.level === level));
    return (values) => levels.map((level) => total(terms.map((term) => (term.level === level ? term.of(values) : 0))));
  },
};

export function randomNetwork(seed, objective, { hasSideRule = seed % 3 === 0 } = {}) {
  const random = new Random(seed);
  const model = new Model();
  const domains = range(6).map(() => (seed % 2 === 0 ? range(4) : random.shuffle([-1, 0, 1, 2, 3, 4]).slice(0, 4)));
  const xs = domains.map((domain, index) => model.intVar(`x${index}`, domain));
  const kinds = seed % 4 === 0 ? ['ne', 'predicate', 'allDifferent'] : Object.keys(RULES);
  const rules = range(6 + random.below(6)).map(() => {
    const scope = random.shuffle(range(6)).slice(0, 3);
    const holds = RULES[kinds[random.below(kinds.length)]](
      model,
      scope.map((index) => xs[index]),
    );
    return (values) => holds(...scope.map((index) => values[index]));
  });
  if (hasSideRule && seed % 2 === 0) {
    model.constraint(count(xs, 0).le(1));
    rules.push((values) => values.filter((value) => value === 0).length <= 1);
  } else if (hasSideRule) {
    model.constraint(sum(xs).ge(9));
    rules.push((values) => total(values) >= 9);
  }
  const costsOf = OBJECTIVES[objective](model, xs, random);
  const fixed = seed % 5 === 0 ? { x2: (domains[2] = [domains[2][1]])[0] } : undefined;
  const bruteForce = () =>
    domains
      .reduce((rows, domain) => rows.flatMap((row) => domain.map((value) => [...row, value])), [[]])
      .flatMap((values) => (rules.every((holds) => holds(values)) ? [costsOf(values)] : []))
      .filter((costs) => costs !== undefined)
      .sort(compareCosts)[0];
  return { model, fixed, bruteForce };
}

/** Runs the tables' search alone. Gives nothing if they decline the model. */
export function searchTables(model, { fixed, initial, seed = 0, maxSteps = 20_000, prepare } = {}) {
  const { problem, hints, check } = compileModel(model, { fixed, initial });
  const plan = finish(planTables(problem));
  if (plan === undefined) return undefined;
  const context = searchContext(problem, { seed, maxSteps, hints });
  prepare?.(context.incumbent);
  const ending = context.drive(plan.search(context));
  return { plan, ending, check, incumbent: context.incumbent };
}

/** Pairs of `size` items in different classes of a hidden partition. The first item of each class meets the others. */
export function plantedPairs(seed, size, classes, pairCount) {
  const random = new Random(seed);
  const pairs = range(classes).flatMap((one) => range(one).map((other) => [one, other]));
  while (pairs.length < pairCount) {
    const pair = [random.below(size), random.below(size)];
    if (pair[0] % classes !== pair[1] % classes) pairs.push(pair);
  }
  return pairs;
}
