// The bottleneck that is the number of values in use: a cheaper solution makes do with one value fewer than the best.
import type { Random } from '../../../../engines/random.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { inputsOf, isFixed, type Problem } from '../../../../problem/problem.js';
import type { Bottleneck, Restriction } from './bottleneck.js';
import type { Rules } from './rules.js';
import { followColumns, viewOf, type Slots, type View } from './slots.js';

const MOST_TRIES = 200;
const MOST_EXCHANGED = 3;

/** The term is a `countDistinct` of positive weight. Gives nothing unless each input follows from one variable. */
export function* distinctValues(problem: Problem, slots: Slots, term: number): Steps<Bottleneck | undefined> {
  const fixed = new Set<number>();
  const values = new Set<number>();
  const views = new Map<number, View>();
  const grades = new Float64Array(slots.count);
  const inputs = inputsOf(problem, problem.costs.nodes[term]);
  const pace = new Pace();
  for (const input of inputs) if (isFixed(problem, input)) fixed.add(problem.lower[input]);
  for (const input of inputs) {
    if (isFixed(problem, input)) continue;
    const view = viewOf(problem, input);
    if (view === undefined || views.has(view.variable)) return undefined;
    views.set(view.variable, view);
    for (let position = 0; position < view.values.length; position++) {
      const value = view.values[position];
      if (!fixed.has(value)) values.add(value);
      grades[slots.first[view.variable] + position] = fixed.has(value) ? -Infinity : value;
    }
    if (pace.due(4 * slots.width)) yield;
  }
  return new DistinctValues(slots, term, problem.costs.weights[term], grades, fixed, values, views);
}

class DistinctValues implements Bottleneck {
  readonly absorbed = new Set<number>();
  readonly isUnary = true;
  readonly hasAlternatives = true;
  private lastBest: Int32Array | undefined = undefined;

  constructor(
    private readonly slots: Slots,
    readonly term: number,
    private readonly weight: number,
    readonly grades: Float64Array,
    private readonly fixed: ReadonlySet<number>,
    /** What the variables can give besides. */
    private readonly values: ReadonlySet<number>,
    private readonly views: ReadonlyMap<number, View>,
  ) {}

  costOf(positions: Int32Array): number {
    return this.weight * (this.fixed.size + this.usesIn(positions).size);
  }

  *restrict(rules: Rules, best: Int32Array | undefined, random: Random): Steps<Restriction | undefined> {
    if (best === undefined) return { allowed: rules.allowed };
    const uses = this.usesIn(best);
    const unused = [...this.values].filter((value) => !uses.has(value));
    const isRetry = best === this.lastBest;
    this.lastBest = best;
    for (let tries = 0; tries < MOST_TRIES && uses.size > 0; tries++) {
      // Once dropping a value has failed, some more are exchanged for unused ones.
      const exchanged =
        isRetry || tries > 0 ? random.below(1 + Math.min(MOST_EXCHANGED, uses.size - 1, unused.length)) : 0;
      const rarestFirst = [...uses]
        .map(([value, count]) => ({ value, rank: count * random.next() ** (isRetry ? 4 : 1) }))
        .sort((one, other) => one.rank - other.rank)
        .map(({ value }) => value);
      const kept = [...this.fixed, ...rarestFirst.slice(1 + exchanged), ...random.shuffle(unused).slice(0, exchanged)];
      const allowed = yield* this.keepOnly(rules, new Set(kept));
      if (allowed !== undefined) return { allowed };
      yield;
    }
    return undefined;
  }

  boundFrom({ allowed }: Rules, clique: readonly number[]): number {
    const { slots, fixed } = this;
    const views = clique.flatMap((variable) => this.views.get(variable) ?? []);
    if (!followColumns(slots, views)) return this.weight;
    const outOfReach = new Set(fixed);
    for (const { variable, values } of views) {
      for (let position = 0; position < values.length; position++)
        if (allowed[slots.first[variable] + position] === 1) outOfReach.delete(values[position]);
    }
    return this.weight * Math.max(fixed.size, views.length + outOfReach.size);
  }

  complete(): void {
    // Every variable is searched.
  }

  /** How many variables give each value that no constant gives. */
  private usesIn(positions: Int32Array): Map<number, number> {
    const uses = new Map<number, number>();
    for (const { variable, values } of this.views.values()) {
      const value = values[positions[variable]];
      if (!this.fixed.has(value)) uses.set(value, (uses.get(value) ?? 0) + 1);
    }
    return uses;
  }

  private *keepOnly(rules: Rules, kept: ReadonlySet<number>): Steps<Uint8Array | undefined> {
    const allowed = rules.allowed.slice();
    const pace = new Pace();
    for (const { variable, values } of this.views.values()) {
      let left = 0;
      for (let position = 0; position < values.length; position++)
        left += allowed[this.slots.first[variable] + position] &= +kept.has(values[position]);
      if (left === 0) return undefined;
      if (pace.due(4 * values.length)) yield;
    }
    return allowed;
  }
}
