// Bounds reasoning on `guard → sum <= limit`. Short sums become clauses or differences instead.
import type { Premises } from '../../engines/propagation/lists.js';
import { CHEAP, COSTLY, MODERATE, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import type { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';

/** A term is its positive weight times its variable, or, for an odd view, times minus its variable. */
export class Linear implements Propagator {
  readonly cost: number;

  /** Only the last term may take the total past 2^53, so the slack is exact wherever it matters. */
  constructor(
    readonly guard: number,
    readonly views: Int32Array,
    readonly weights: Float64Array,
    readonly limit: number,
  ) {
    this.cost = views.length <= 8 ? CHEAP : views.length <= 200 ? MODERATE : COSTLY;
  }

  propagate(solver: Solver): boolean {
    const { guard, views, weights } = this;
    const { lower } = solver.trail;
    if (lower[guard ^ 1] === 1) return true;
    let slack = this.limit;
    let widest = 0;
    for (let term = 0; term < views.length; term++) {
      const view = views[term];
      slack -= weights[term] * (lower[view] - (view & 1));
      const width = weights[term] * (1 - lower[view ^ 1] - lower[view]);
      if (width > widest) widest = width;
    }
    solver.trail.work += 6 + views.length;
    if (slack < 0) return solver.implyLazily(guard ^ 1, 1, views.length);
    if (lower[guard] < 1 || widest <= slack || slack > Number.MAX_SAFE_INTEGER) return true;
    for (let term = 0; term < views.length; term++) {
      const view = views[term];
      if (weights[term] * (1 - lower[view ^ 1] - lower[view]) <= slack) continue;
      solver.implyLazily(view ^ 1, 1 - lower[view] - Math.floor(slack / weights[term]), term);
    }
    return true;
  }

  /** Whatever the terms exceed the limit by is spent on leaving premises out, the lightest first. */
  explain({ trail }: Solver, narrowed: number, bound: number, moment: number, into: Premises): void {
    const { views, weights } = this;
    const from = into.size;
    let slack = this.limit;
    for (let term = 0; term < views.length; term++) {
      const least = term === narrowed ? 2 - bound : trail.lowerBefore(views[term], moment);
      slack -= weights[term] * (least - (views[term] & 1));
      into.push(views[term], least);
    }
    let spare = slack < -Number.MAX_SAFE_INTEGER ? 2 ** 52 : -slack - 1;
    into.size = from;
    for (let term = 0; term < views.length; term++) {
      const view = views[term];
      let least = into.bounds[from + term];
      const gain = least - trail.rootLower[view];
      if (term === narrowed || gain <= 0) continue;
      const given = Math.min(gain, Math.floor(spare / weights[term]));
      spare -= given * weights[term];
      least -= given;
      if (given < gain) into.push(view, least);
    }
    trail.work += 3 * views.length;
    if (narrowed < views.length && this.guard !== TRUE) into.push(this.guard, 1);
  }
}

/** `guard → sum <= most`. A variable that stands for the rest of the sum must be its last term. */
export function postAtMost(solver: Solver, guard: number, sum: Sum, most: number): void {
  const { trail, literals } = solver;
  if (most === Infinity || trail.upper(guard) === 0) return;
  const terms: { view: number; weight: number }[] = [];
  let limit = most - sum.constant;
  let greatest = 0;
  for (const [variable, coefficient] of sum.terms) {
    const view = variable + +(coefficient < 0);
    const weight = Math.abs(coefficient);
    if (trail.isFixed(view)) limit -= coefficient * trail.lower[variable];
    else {
      terms.push({ view, weight });
      greatest += weight * (trail.upper(view) - (view & 1));
    }
  }
  trail.work += 40 * sum.terms.size;
  if (greatest <= limit) return;
  const [first, second] = terms;
  if (terms.length === 1) {
    solver.addClause([guard ^ 1, literals.atMost(first.view, Math.floor(limit / first.weight) + (first.view & 1))]);
  } else if (
    terms.every(({ view, weight }) => trail.upper(view) - trail.lower[view] === 1 && greatest - weight <= limit)
  ) {
    solver.addClause([guard ^ 1, ...terms.map(({ view }) => literals.atMost(view, trail.lower[view]))]);
  } else if (terms.length === 2 && first.weight === second.weight) {
    const total = Math.floor(limit / first.weight) + (first.view & 1) + (second.view & 1);
    solver.addDifference(guard, first.view, second.view ^ 1, 1 - total);
  } else {
    const last = terms.pop() as (typeof terms)[number];
    terms.sort((one, other) => one.weight - other.weight).push(last);
    const views = Int32Array.from(terms, ({ view }) => view);
    const weights = Float64Array.from(terms, ({ weight }) => weight);
    solver.addPropagator(new Linear(guard, views, weights, limit), [guard, ...views]);
  }
}

export function postAtLeast(solver: Solver, guard: number, sum: Sum, least: number): void {
  if (least > -Infinity) postAtMost(solver, guard, sum.times(-1), -least);
}

export function postEqual(solver: Solver, guard: number, first: number, second: number): void {
  solver.addDifference(guard, first, second, 0);
  solver.addDifference(guard, second, first, 0);
}

/** A view that equals a sum whose magnitude is safe. */
export function viewOfSum(solver: Solver, sum: Sum): number {
  const { trail } = solver;
  let [least, most] = [sum.constant, sum.constant];
  for (const [view, coefficient] of sum.terms) {
    if (sum.terms.size === 1 && coefficient === 1 && sum.constant === 0) return view;
    least += coefficient * (coefficient > 0 ? trail.lower[view] : trail.upper(view));
    most += coefficient * (coefficient > 0 ? trail.upper(view) : trail.lower[view]);
  }
  const result = solver.addVariable(least, most);
  const difference = sum.times(1).add(result, -1);
  postAtMost(solver, TRUE, difference, 0);
  postAtLeast(solver, TRUE, difference, 0);
  return result;
}
