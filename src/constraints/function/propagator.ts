// Any function of some views: once few tuples are left, it tries them all.
import { DirectEvaluator } from '../../engines/direct.js';
import type { Encoder } from '../../engines/propagation/encoder.js';
import type { Cases } from '../../engines/propagation/gates.js';
import { COSTLY, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { nextTuple, valueAt } from '../../expressions/domain.js';
import { dataOf } from '../../problem/problem.js';
import { Scopes } from '../../problem/scopes.js';

export interface Evaluation {
  valueOf(values: Float64Array): number;
  /** What one call counts as. */
  readonly work: number;
  /** It waits until so few tuples are left, and so few views are open. */
  readonly mostTuples: number;
  readonly mostOpen: number;
}

/** `result == evaluation.valueOf(views)`. A view without cases must be fixed before anything happens. */
export class Functional implements Propagator {
  readonly cost = COSTLY;
  private readonly values: Float64Array;
  /** For each open view: its index, its positions that are left, how many those are, and which of them have support. */
  private readonly open: number[] = [];
  private readonly left: number[][] = [];
  private readonly sizes: number[] = [];
  private readonly supports: number[][] = [];
  private readonly tuple: number[] = [];

  constructor(
    readonly views: readonly number[],
    readonly cases: readonly (Cases | undefined)[],
    readonly result: number,
    readonly evaluation: Evaluation,
  ) {
    this.values = new Float64Array(views.length);
  }

  propagate(solver: Solver): boolean {
    const { open, left, supports, tuple, values, result } = this;
    const { trail } = solver;
    if (!this.gather(solver)) return true;
    let [least, most] = [Infinity, -Infinity];
    do {
      for (let axis = 0; axis < open.length; axis++)
        values[open[axis]] = valueAt((this.cases[open[axis]] as Cases).domain, left[axis][tuple[axis]]);
      const value = this.evaluation.valueOf(values);
      trail.work += this.evaluation.work;
      least = Math.min(least, value);
      most = Math.max(most, value);
      if (value < trail.lower[result] || value > trail.upper(result)) continue;
      for (let axis = 0; axis < open.length; axis++) supports[axis][tuple[axis]] = 1;
    } while (nextTuple(tuple, this.sizes));
    if (!this.narrow(solver, result, least) || !this.narrow(solver, result ^ 1, 1 - most)) return false;
    for (let axis = 0; axis < open.length; axis++) {
      for (let at = 0; at < left[axis].length; at++) {
        if (supports[axis][at] === 1) continue;
        this.becauseOfViews(solver, open[axis]);
        if (least < trail.lower[result]) solver.becauseOfLower(result);
        if (most > trail.upper(result)) solver.becauseOfLower(result ^ 1);
        if (!solver.imply((this.cases[open[axis]] as Cases).conditions[left[axis][at]] ^ 1, 1)) return false;
      }
    }
    return true;
  }

  /** Lists what is open, and says whether that is little enough. */
  private gather({ trail }: Solver): boolean {
    const { views, open, sizes, tuple, evaluation } = this;
    open.length = sizes.length = tuple.length = 0;
    for (let index = 0; index < views.length; index++) {
      trail.work += 2;
      if (trail.isFixed(views[index])) this.values[index] = trail.lower[views[index]] + 0;
      else if (this.cases[index] === undefined || open.push(index) > evaluation.mostOpen) return false;
    }
    for (let axis = 0, tuples = 1; axis < open.length; axis++) {
      const { conditions } = this.cases[open[axis]] as Cases;
      const [left, supports] = [(this.left[axis] ??= []), (this.supports[axis] ??= [])];
      left.length = 0;
      for (let position = 0; position < conditions.length; position++)
        if (trail.upper(conditions[position]) === 1) supports[left.push(position) - 1] = 0;
      trail.work += conditions.length;
      if ((tuples *= left.length) > evaluation.mostTuples) return false;
      sizes.push(left.length);
      tuple.push(0);
    }
    return true;
  }

  private narrow(solver: Solver, view: number, bound: number): boolean {
    if (bound <= solver.trail.lower[view]) return true;
    this.becauseOfViews(solver, -1);
    return solver.imply(view, bound);
  }

  private becauseOfViews(solver: Solver, exception: number): void {
    for (let index = 0; index < this.views.length; index++) {
      if (index === exception) continue;
      const axis = this.open.indexOf(index);
      if (axis < 0) {
        solver.becauseOfBounds(this.views[index]);
        continue;
      }
      const { conditions } = this.cases[index] as Cases;
      for (let position = 0, at = 0; position < conditions.length; position++) {
        if (this.left[axis][at] === position) at++;
        else solver.because(conditions[position] ^ 1, 1);
      }
    }
  }
}

/** Returns the result's view. */
export function postFunctional(
  encoder: Encoder,
  node: number,
  views: readonly number[],
  evaluation: Evaluation,
): number {
  const { gates, solver } = encoder;
  const isListed = (view: number): boolean =>
    evaluation.mostOpen > 0 && gates.domainOf(view).size <= evaluation.mostTuples && gates.isSmall(view);
  const cases = views.map((view) => (isListed(view) ? gates.casesOf(view) : undefined));
  const result = encoder.resultOf(node);
  const watched = [result, ...views].flatMap((view) => [view, view ^ 1]);
  if (views.length <= FEW_VIEWS)
    for (const listed of cases) listed?.conditions.forEach((condition) => watched.push(condition ^ 1));
  solver.addPropagator(new Functional(views, cases, result, evaluation), watched);
  return result;
}

/** With more views than this, a lost value seldom brings the tuples within reach. */
const FEW_VIEWS = 3;

/** The last resort for a kind: its value is computed once all its inputs are fixed. */
export function postFromInputs(encoder: Encoder, node: number): number {
  const { problem } = encoder;
  const kind = encoder.kinds.get(problem.kindNames[problem.kinds[node]]);
  const views = encoder.inputViews(node);
  const valueOf = (values: Float64Array): number => kind?.value(values, dataOf(problem, node), problem, node) as number;
  return postFunctional(encoder, node, views, { valueOf, work: 40 * views.length, mostTuples: 1, mostOpen: 0 });
}

export class Cones {
  readonly scopes: Scopes;
  readonly evaluator: DirectEvaluator;

  constructor({ problem, kinds }: Encoder) {
    this.scopes = new Scopes(problem);
    this.evaluator = new DirectEvaluator(problem, kinds);
  }
}
