// What each propagator enforces, in plain code: its views, and whether some values of them meet it.
import { Distinct } from '../../../src/constraints/all-different/propagator.js';
import { Product } from '../../../src/constraints/arithmetic/propagator.js';
import { Energy } from '../../../src/constraints/cumulative/propagator-energy.js';
import { TimeTable } from '../../../src/constraints/cumulative/propagator.js';
import { Reached } from '../../../src/constraints/extremum/propagator.js';
import { Functional } from '../../../src/constraints/function/propagator.js';
import { Linear } from '../../../src/constraints/linear/propagator.js';
import { EdgeFinding } from '../../../src/constraints/no-overlap/propagator-edges.js';

const add = (numbers) => numbers.reduce((total, number) => total + number, 0);

function fits(spans, capacity) {
  const loadAt = (time) =>
    add(spans.map(({ start, length, demand }) => (start <= time && time < start + length ? demand : 0)));
  return spans.every(({ start }) => loadAt(start) <= Math.max(0, capacity));
}

const resource = ({ guard, usages, capacity }) => ({
  views: [
    guard,
    capacity,
    ...usages.flatMap(({ start, duration, demand, present }) => [start, duration, demand, present]),
  ],
  holds: (of) =>
    of(guard) === 0 ||
    fits(
      usages.map((use) => ({
        start: of(use.start) + use.shift,
        length: of(use.duration),
        demand: of(use.demand) * of(use.present),
      })),
      of(capacity),
    ),
});

/** `cases` pairs a view with the conditions that follow from its value. */
export const RELATIONS = new Map<unknown, (propagator) => { views; cases?; holds }>([
  [
    Linear,
    ({ guard, views, weights, limit }) => ({
      views: [guard, ...views],
      holds: (of) =>
        of(guard) === 0 ||
        [...views].reduce((sum, view, term) => sum + BigInt(weights[term]) * BigInt(of(view) - (view & 1)), 0n) <=
          BigInt(limit),
    }),
  ],
  [
    Reached,
    ({ guard, result, options }) => ({
      views: [guard, result, ...options.flatMap(({ condition, view }) => [condition, view])],
      holds: (of) =>
        of(guard) === 0 ||
        options.some(({ condition, view, shift }) => of(condition) === 1 && of(view) + shift >= of(result)),
    }),
  ],
  [
    Product,
    ({ left, right, product }) => ({
      views: [left, right, product],
      holds: (of) => of(left) * of(right) === of(product),
    }),
  ],
  [
    Functional,
    ({ views, cases, result, evaluation }) => ({
      views: [result, ...views],
      cases: views.flatMap((view, index) => (cases[index] ? [[view, cases[index]]] : [])),
      holds: (of) => evaluation.valueOf(Float64Array.from(views, of)) === of(result),
    }),
  ],
  [
    Distinct,
    ({ groups }) => ({
      views: groups.flatMap(({ guard, members }) => [guard, ...members.map(({ view }) => view)]),
      cases: groups.flatMap(({ members }) => members.map(({ view, cases }) => [view, cases])),
      holds: (of) =>
        groups.every(
          ({ guard, members }) =>
            of(guard) === 0 || new Set(members.map(({ view, shift }) => of(view) + shift)).size === members.length,
        ),
    }),
  ],
  [
    EdgeFinding,
    ({ guard, tasks }) => ({
      views: [guard, ...tasks.flatMap(({ start, present }) => [start, present])],
      holds: (of) =>
        of(guard) === 0 ||
        fits(
          tasks.map(({ start, shift, length, present }) => ({ start: of(start) + shift, length, demand: of(present) })),
          1,
        ),
    }),
  ],
  [TimeTable, resource],
  [Energy, resource],
]);

export const differenceRelation = (guard, from, to, gap) => ({
  views: [guard, from, to],
  holds: (of) => of(guard) === 0 || of(to) >= of(from) + gap,
});
