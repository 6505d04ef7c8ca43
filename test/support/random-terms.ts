// Random expressions, each paired with its meaning in plain JavaScript. The meanings share nothing with src.
import * as api from '../../src/index.js';

/** `of` takes values in the form of `solution.values`. */
export const term = (expression, of) => ({ expression, of });
const expressions = (terms) => terms.map(({ expression }) => expression);
const valuesOf = (terms, values) => terms.map(({ of }) => of(values));
const method = (name, meaning, self, ...rest) =>
  term(self.expression[name](...expressions(rest)), (values) => meaning(...valuesOf([self, ...rest], values)));
const over = (terms, make, meaning) => term(make(expressions(terms)), (values) => meaning(valuesOf(terms, values)));
const constant = (value) => term(value, () => value);
const add = (numbers) => numbers.reduce((total, number) => total + number, 0);
const covers = (span, time) => span !== null && span.start <= time && time < span.end;
const TIMES = Array.from({ length: 24 }, (_, index) => index - 8);
const hash = (values, salt) =>
  [...JSON.stringify(values)].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) % 1009, salt);
const binary = (name, meaning) => (g) => method(name, meaning, g.integer(), g.operand());
const connective = (name, meaning) => (g) => method(name, meaning, g.condition(), g.condition());
const division = (name, meaning) => (g) => {
  const divisor = g.chance(0.5) ? constant(g.pick([-3, -1, 2, 3])) : g.natural(1);
  return method(name, meaning, g.integer(), divisor);
};
const part = (name, meaning) => (g) => {
  const { expression, of } = g.variable('interval');
  return term(expression[name], (values) => (of(values) === null ? 0 : meaning(of(values))));
};

export const INTEGERS = {
  plus: binary('plus', (a, b) => a + b),
  minus: binary('minus', (a, b) => a - b),
  times: binary('times', (a, b) => a * b + 0),
  div: division('div', (a, b) => Math.trunc(a / b) + 0),
  mod: division('mod', (a, b) => (a % b) + 0),
  neg: (g) => method('neg', (a) => 0 - a, g.integer()),
  abs: (g) => method('abs', Math.abs, g.integer()),
  excess: binary('excess', (a, b) => Math.max(0, a - b)),
  shortfall: binary('shortfall', (a, b) => Math.max(0, b - a)),
  sum: (g) => over(g.list(g.operand), api.sum, add),
  min: (g) => over(g.list(g.operand, 1), api.min, (list) => Math.min(...list)),
  max: (g) => over(g.list(g.operand, 1), api.max, (list) => Math.max(...list)),
  count(g) {
    const [terms, value] = g.comparables();
    return over(
      terms,
      (list) => api.count(list, value),
      (list) => list.filter((item) => item === value).length,
    );
  },
  countDistinct: (g) => over(g.comparables()[0], api.countDistinct, (list) => new Set(list).size),
  element(g) {
    const items = g.list(g.operand, 1);
    const index = method('mod', (a, b) => a % b, g.natural(0), constant(items.length));
    return over(
      [index, ...items],
      ([at, ...list]) => api.element(list, at),
      ([at, ...list]) => list[at],
    );
  },
  ifThenElse: (g) =>
    over(
      [g.condition(), g.operand(), g.operand()],
      ([c, a, b]) => api.ifThenElse(c, a, b),
      ([c, a, b]) => (c ? a : b),
    ),
  compute(g) {
    const salt = g.between(0, 99);
    const meaning = (list) => (hash(list, salt) % 7) - 2;
    return over(g.list(g.anything, 1), (scope) => api.compute(scope, (...list) => meaning(list)), meaning);
  },
  map(g) {
    const salt = g.between(0, 99);
    const meaning = (value) => (hash(value, salt) % 7) - 2;
    return over(
      [g.variable('enum')],
      ([choice]) => choice.map(meaning),
      ([value]) => meaning(value),
    );
  },
  start: part('start', ({ start }) => start),
  end: part('end', ({ end }) => end),
  duration: part('duration', ({ start, end }) => end - start),
};

function keepsRuns(flags, { min, max, openEnds }) {
  return [...flags.map(Number).join('').matchAll(/1+/g)].every(({ 0: { length }, index }) => {
    const isExempt = openEnds && (index === 0 || index + length === flags.length);
    return length <= max && (isExempt || length >= min);
  });
}

export const CONDITIONS = {
  eq: binary('eq', (a, b) => a === b),
  ne: binary('ne', (a, b) => a !== b),
  lt: binary('lt', (a, b) => a < b),
  le: binary('le', (a, b) => a <= b),
  gt: binary('gt', (a, b) => a > b),
  ge: binary('ge', (a, b) => a >= b),
  between: (g) =>
    method(
      'between',
      (a, low, high) => low <= a && a <= high,
      g.integer(),
      constant(g.between(-2, 1)),
      constant(g.between(1, 4)),
    ),
  in: (g) => method('in', (a, list) => list.includes(a), g.integer(), constant(g.list(() => g.between(-2, 4)))),
  and: connective('and', (a, b) => a && b),
  or: connective('or', (a, b) => a || b),
  implies: connective('implies', (a, b) => !a || b),
  iff: connective('iff', (a, b) => a === b),
  not: (g) => method('not', (a) => !a, g.condition()),
  all: (g) => over(g.list(g.condition), api.all, (list) => list.every(Boolean)),
  any: (g) => over(g.list(g.condition), api.any, (list) => list.some(Boolean)),
  enumEq: (g) =>
    method('eq', (a, b) => a === b, g.variable('enum'), g.chance(0.3) ? g.variable('enum') : constant(g.label())),
  enumNe: (g) =>
    method('ne', (a, b) => a !== b, g.variable('enum'), g.chance(0.3) ? g.variable('enum') : constant(g.label())),
  enumIn: (g) => method('in', (a, list) => list.includes(a), g.variable('enum'), constant(g.list(g.label))),
  predicate(g) {
    const salt = g.between(0, 99);
    const meaning = (list) => hash(list, salt) % 3 > 0;
    return over(g.list(g.anything, 1), (scope) => api.predicate(scope, (...list) => meaning(list)), meaning);
  },
  allDifferent: (g) => over(g.comparables()[0], api.allDifferent, (list) => new Set(list).size === list.length),
  table(g) {
    const scope = g.list(() => (g.has('enum') && g.chance(0.4) ? g.variable('enum') : g.integer()), 1, 3);
    const rows = g.list(
      () => {
        const values = g.assignment();
        return valuesOf(scope, values);
      },
      0,
      6,
    );
    return over(
      scope,
      (list) => api.table(list, rows),
      (list) => rows.some((row) => row.every((cell, at) => cell === list[at])),
    );
  },
  runLength(g) {
    const min = g.between(1, 3);
    const options = { min, max: min + g.between(0, 2), openEnds: g.chance(0.5) };
    return over(
      g.list(g.condition, 0, 6),
      (list) => api.runLength(list, options),
      (list) => keepsRuns(list, options),
    );
  },
  automaton(g) {
    const salt = g.between(0, 99);
    const next = (state, value) => [0, 1, 2, 0, 1, 2, undefined][hash([state, value], salt) % 7];
    const accept = (state) => state !== salt % 4;
    const scope = g.list(() => g.variable(g.pick(['int', 'bool', 'enum'].filter(g.has))));
    return over(
      scope,
      (list) => api.automaton(list, { start: 0, next, accept }),
      (list) => {
        const last = list.reduce((state, value) => (state === undefined ? state : next(state, value)), 0);
        return last !== undefined && accept(last);
      },
    );
  },
  present: (g) =>
    over(
      [g.variable('interval')],
      ([task]) => task.present,
      ([span]) => span !== null,
    ),
  before: (g) =>
    method(
      'before',
      (a, b, gap) => a === null || b === null || a.end + gap <= b.start,
      g.variable('interval'),
      g.variable('interval'),
      constant(g.between(-1, 2)),
    ),
  avoids(g) {
    const windows = g.list(() => g.between(-1, 4)).map((start) => ({ start, end: start + g.between(0, 2) }));
    return method(
      'avoids',
      (span) => !TIMES.some((time) => covers(span, time) && windows.some((window) => covers(window, time))),
      g.variable('interval'),
      constant(windows),
    );
  },
  noOverlap(g) {
    const salt = g.between(0, 99);
    const setup = g.chance(0.4) ? (i, j) => hash([i, j], salt) % 3 : undefined;
    const isEmpty = (span) => span === null || span.start === span.end;
    const precedes = (spans, i, j) => spans[i].end + (setup?.(i, j) ?? 0) <= spans[j].start;
    return over(
      g.intervals(),
      (list) => api.noOverlap(list, { setup }),
      (spans) =>
        spans.every((a, i) =>
          spans.every((b, j) => i >= j || isEmpty(a) || isEmpty(b) || precedes(spans, i, j) || precedes(spans, j, i)),
        ),
    );
  },
  cumulative(g) {
    const amount = (most) => (g.chance(0.7) ? constant(g.between(0, most)) : g.natural(0));
    const uses = g.intervals().map((interval) => ({ interval, demand: amount(3) }));
    const capacity = amount(4);
    const load = (values, time) =>
      add(uses.map(({ interval, demand }) => (covers(interval.of(values), time) ? demand.of(values) : 0)));
    return term(
      api.cumulative(
        uses.map(({ interval, demand }) => ({ interval: interval.expression, demand: demand.expression })),
        capacity.expression,
      ),
      (values) => TIMES.every((time) => load(values, time) <= capacity.of(values)),
    );
  },
  alternative: (g) =>
    over(
      [g.variable('interval'), ...g.intervals()],
      ([task, ...options]) => api.alternative(task, options),
      ([task, ...options]) => {
        const present = options.filter((span) => span !== null);
        if (task === null) return present.length === 0;
        return present.length === 1 && present[0].start === task.start && present[0].end === task.end;
      },
    ),
};

export const OPERATORS = [...Object.keys(INTEGERS), ...Object.keys(CONDITIONS)];

/** The kinds of variable of which an operator needs one. */
export function needs(operator) {
  if (['map', 'enumEq', 'enumNe', 'enumIn'].includes(operator)) return ['enum'];
  if (operator === 'automaton') return ['int', 'bool', 'enum'];
  const onIntervals = 'start end duration present before avoids noOverlap cumulative alternative'.split(' ');
  return onIntervals.includes(operator) ? ['interval'] : ['int', 'bool', 'enum', 'interval'];
}

/** Draws terms over the variables, nested up to `depth` operators deep. */
export function termSource(dice, variables, operators, depth) {
  const ofKind = (kind) => variables.filter((variable) => variable.kind === kind);
  const has = (kind) => ofKind(kind).length > 0;
  const asNumber = ({ expression, of }) => term(expression.plus(0), (values) => +of(values));
  const draw = (table, leaf, name?) => {
    const names = operators.filter((operator) => operator in table && needs(operator).some(has));
    if (name === undefined && (left <= 0 || names.length === 0 || (left < depth && dice.chance(0.4)))) return leaf();
    left--;
    const drawn = table[name ?? dice.pick(names)](g);
    left++;
    return drawn;
  };
  const integerLeaf = () => {
    const variable = has('int') && dice.chance(0.6) ? g.variable('int') : dice.pick(variables);
    if (variable.kind === 'int') return variable;
    if (variable.kind === 'bool') return asNumber(variable);
    return variable.kind === 'enum' ? asNumber(CONDITIONS.enumEq(g)) : INTEGERS[dice.pick(['start', 'end'])](g);
  };
  const conditionLeaf = () => {
    const variable = dice.pick(variables);
    if (variable.kind === 'bool') return variable;
    if (variable.kind === 'enum') return CONDITIONS.enumNe(g);
    return method('le', (a, b) => a <= b, integerLeaf(), constant(dice.between(0, 3)));
  };
  let left = depth;
  const g = {
    ...dice,
    has,
    variable: (kind) => dice.pick(ofKind(kind)),
    intervals: () => (dice.chance(0.8) ? dice.some(ofKind('interval')) : dice.list(() => g.variable('interval'))),
    integer: () =>
      left > 0 && left < depth && dice.chance(0.15) ? asNumber(g.condition()) : draw(INTEGERS, integerLeaf),
    condition: () => draw(CONDITIONS, conditionLeaf),
    /** A term whose outermost operator is the named one. */
    apply: (name) => draw(name in INTEGERS ? INTEGERS : CONDITIONS, undefined, name),
    operand: () => (dice.chance(0.35) ? constant(dice.between(-2, 4)) : g.integer()),
    natural: (least) =>
      over(
        [g.integer()],
        ([a]) => a.abs().plus(least),
        ([a]) => Math.abs(a) + least,
      ),
    anything: () => (dice.chance(0.7) ? dice.pick(variables) : dice.pick([g.integer, g.condition])()),
    comparables: () =>
      has('enum') && dice.chance(0.5)
        ? [dice.list(() => g.variable('enum')), dice.label()]
        : [dice.list(g.integer), dice.between(-1, 3)],
    assignment: () => Object.fromEntries(variables.map(({ name, domain }) => [name, dice.pick(domain)])),
  };
  return g;
}
