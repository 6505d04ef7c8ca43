// Seeded random small models, each with an oracle in plain JavaScript and a brute-force solver.
import alea from 'seedrandom/lib/alea.js';
import { Model } from '../../src/index.js';
import { OPERATORS, termSource } from './random-terms.js';

export { OPERATORS };
export { compileModel, searchContext } from './compiled.js';

const LABELS = ['a', 'b', 'c', 'd', null];
const range = (min, max) => Array.from({ length: max - min + 1 }, (_, index) => min + index);

function createDice(seed) {
  const next = alea(String(seed));
  const between = (min, max) => min + Math.floor(next() * (max - min + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  const chance = (probability) => next() < probability;
  const list = (make, min = 0, max = 4) =>
    Array.from({ length: chance(0.1) ? min : between(Math.min(2, max), max) }, () => make());
  /** A shuffled subset that is not empty. */
  const some = (items) => {
    const left = [...items];
    return range(1, Math.max(between(1, items.length), between(1, items.length))).map(
      () => left.splice(between(0, left.length - 1), 1)[0],
    );
  };
  return { between, pick, chance, list, some, label: () => pick(LABELS) };
}

/** Each gives a variable's values, and a function that declares it. */
const KINDS = {
  bool: () => [[false, true], (model, name) => model.boolVar(name)],
  int(dice) {
    const min = dice.between(-3, 2);
    const domain = dice.chance(0.3) ? dice.some([-4, -1, 0, 2, 5]) : range(min, min + dice.between(0, 4));
    const isRange = domain.every((value, index) => value === min + index);
    return [domain, (model, name) => (isRange ? model.intVar(name, min, domain.at(-1)) : model.intVar(name, domain))];
  },
  enum(dice) {
    const domain = dice.some(LABELS);
    return [domain, (model, name) => model.enumVar(name, domain)];
  },
  interval(dice) {
    const [earliestStart, min, optional] = [dice.between(-1, 2), dice.between(0, 2), dice.chance(0.4)];
    const max = min + (dice.chance(0.3) ? dice.between(1, 2) : 0);
    const latestEnd = earliestStart + max + dice.between(0, 3);
    const spans = range(earliestStart, latestEnd).flatMap((start) =>
      range(min, max).map((length) => ({ start, end: start + length })),
    );
    const domain = [...spans.filter(({ end }) => end <= latestEnd), ...(optional ? [null] : [])];
    const duration = min === max ? min : { min, max };
    return [domain, (model, name) => model.intervalVar(name, { duration, earliestStart, latestEnd, optional })];
  },
};

function declareVariables(model, dice, kinds, count, maxAssignments) {
  const variables = [];
  let size = 1;
  for (let index = 0; index < count; index++) {
    const kind = index < kinds.length && kinds.length < 3 ? kinds[index] : dice.pick(kinds);
    const [domain, declare] = KINDS[kind](dice);
    if (index > 0 && size * domain.length > maxAssignments) continue;
    size *= domain.length;
    const name = `${kind}${index}`;
    variables.push({ name, kind, domain, expression: declare(model, name), of: (values) => values[name] });
  }
  return variables;
}

const isSame = (first, second) =>
  first === second || (first?.start !== undefined && first.start === second?.start && first.end === second.end);

/** Each states a cost, and returns its meaning. */
const COSTS = {
  wish(model, terms, level, priority, { expression, of } = terms.condition()) {
    model.soft(priority, { level }).constraint(expression);
    return (values) => (of(values) ? 0 : priority);
  },
  penalty(model, terms, level, priority, { expression, of } = terms.integer()) {
    model.soft(priority, { level }).penalty(expression);
    return (values) => priority * of(values);
  },
  minimize(model, terms, level, _, { expression, of } = terms.integer()) {
    model.minimize(expression, { level });
    return of;
  },
  maximize(model, terms, level, _, { expression, of } = terms.integer()) {
    model.maximize(expression, { level });
    return (values) => -of(values);
  },
  keep(model, terms, level, priority) {
    const kept = terms.some(Object.entries(terms.assignment()));
    model.soft(priority, { level }).keep(Object.fromEntries(kept));
    return (values) => priority * kept.filter(([name, value]) => !isSame(values[name], value)).length;
  },
};

/** Negative if `first` is better. */
export const compareLevels = (first, second) => first.map((cost, level) => cost - second[level]).find(Boolean) ?? 0;

function* assignmentsOf(variables, fixed, values = {}) {
  if (variables.length === 0) return yield values;
  const [{ name, domain }, ...rest] = variables;
  for (const value of name in fixed ? [fixed[name]] : domain)
    yield* assignmentsOf(rest, fixed, { ...values, [name]: value });
}

/**
 * Pass `fixed` on to `solve()`: `assignments()` and `bruteForce()` obey it. `hard` and `soft` are numbers of rules;
 * `require()` and `charge()` add more, made from `terms`. Hard rules are named `rule0`, `rule1` and so on.
 */
export function randomModel(seed, options = {}) {
  const dice = createDice(seed);
  const {
    kinds = Object.keys(KINDS),
    operators = OPERATORS,
    costKinds = Object.keys(COSTS),
    depth = dice.between(1, 3),
    variableCount = dice.between(2, 6),
    maxAssignments = 600,
    hard = dice.between(0, 3),
    soft = dice.between(0, 4),
    levels = dice.between(1, 3),
    pins = dice.chance(0.2),
  } = options;
  const model = new Model();
  const variables = declareVariables(model, dice, kinds, variableCount, maxAssignments);
  const terms = termSource(dice, variables, operators, depth);
  const [rules, charges] = [[], []];
  const require = ({ expression, of }) =>
    rules.push({ of, name: model.constraint(expression).named(`rule${rules.length}`).name });
  const charge = (kind, term?, level = dice.between(0, levels - 1), priority = dice.between(0, 5)) =>
    charges.push({ level, of: COSTS[kind](model, terms, level, priority, term) });
  // Most rules hold at one assignment, or few models would have a solution.
  const witness = terms.assignment();
  for (let index = 0; index < hard; index++) {
    const { expression, of } = terms.condition();
    require(
      of(witness) || dice.chance(0.25)
        ? { expression, of }
        : { expression: expression.not(), of: (values) => !of(values) },
    );
  }
  for (let index = 0; index < soft; index++) charge(dice.pick(costKinds));
  const fixed = Object.fromEntries(
    pins ? variables.filter(() => dice.chance(0.35)).map(({ name, domain }) => [name, dice.pick(domain)]) : [],
  );

  /** Judges values in the form of `solution.values`. Costs come highest level first. */
  function oracle(values) {
    const broken = rules.filter(({ of }) => !of(values)).map(({ name }) => name);
    const isPossible = variables.every(({ name, domain }) => domain.some((value) => isSame(value, values[name])));
    const costs = [...new Set(charges.map(({ level }) => level))]
      .sort((first, second) => second - first)
      .map((at) => charges.reduce((cost, { level, of }) => cost + (level === at ? of(values) : 0), 0));
    return { feasible: isPossible && broken.length === 0, broken, costs };
  }
  const assignments = () => assignmentsOf(variables, fixed);
  function bruteForce() {
    const solutions = [...assignments()].filter((values) => oracle(values).feasible);
    const [costs] = solutions.map((values) => oracle(values).costs).sort(compareLevels);
    return { status: costs ? 'optimal' : 'infeasible', costs, count: solutions.length, solutions };
  }
  return { seed, model, variables, fixed, terms, require, charge, oracle, assignments, bruteForce };
}
