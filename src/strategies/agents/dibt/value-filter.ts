// Finds the values of one variable that fit what its agent knows of the others.
import { valueAt } from '../../../expressions/domain.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Port } from '../../../messaging/agent.js';
import { compareCosts } from '../../../problem/problem.js';
import type { RangeEvaluator } from '../terms/range-evaluator.js';
import { HARD, type Term } from '../terms/terms.js';

/** In a larger domain, whole ranges are ruled out at once. */
const FEW_VALUES = 64;

export class ValueFilter {
  /** Only assignments that cost less than this are wanted. */
  bound: readonly number[] | null = null;
  private constraints: readonly Term[] = [];
  private readonly ownCosts: readonly Term[];
  /** By level: the least that the terms which do not read the variable can cost. */
  private otherCosts: number[] = [];

  /** `costs` are all the problem's cost terms. */
  constructor(
    private readonly evaluator: RangeEvaluator,
    private readonly variable: number,
    private readonly terms: readonly Term[],
    private readonly costs: readonly Term[],
  ) {
    this.ownCosts = terms.filter(({ level }) => level !== HARD);
  }

  /** A constraint on two variables is the later one's to check. A wider one is checked by each, as far as it can be. */
  adopt(parents: ReadonlySet<number>): void {
    this.constraints = this.terms.filter(
      ({ level, scope }) => level === HARD && (scope.length !== 2 || scope.some((other) => parents.has(other))),
    );
  }

  /** Must come before `firstAllowed`, in the same turn. */
  *load(neighbours: Int32Array, view: ReadonlyMap<number, number>, port: Port<never>): Steps {
    const { evaluator, variable } = this;
    for (const other of neighbours) evaluator.assign(other, view.get(other) ?? NaN);
    if (!this.isBounded) return;
    this.otherCosts = [...evaluator.problem.costs.offsets];
    const own = new Set(this.ownCosts);
    evaluator.assign(variable, NaN);
    for (const term of this.costs) {
      if (own.has(term)) continue;
      this.otherCosts[term.level] += evaluator.leastCost(term);
      port.countChecks(1);
      if (evaluator.isPauseDue()) yield;
    }
  }

  /** The first position from `from` and before `to` whose value fits, or -1. */
  *firstAllowed(from: number, to: number, port: Port<never>): Steps<number> {
    const { evaluator, variable } = this;
    const domain = evaluator.problem.domains[variable];
    for (let position = from, stride = 1; position < to;) {
      const last = Math.min(to, position + stride) - 1;
      evaluator.narrow(variable, valueAt(domain, position), valueAt(domain, last));
      if (!(yield* this.canFit(port))) {
        position = last + 1;
        if (domain.size > FEW_VALUES) stride *= 2;
      } else if (stride === 1) return position;
      else stride /= 2;
    }
    return -1;
  }

  private get isBounded(): boolean {
    return this.bound !== null && this.ownCosts.length > 0;
  }

  private *canFit(port: Port<never>): Steps<boolean> {
    const { evaluator } = this;
    for (const term of this.constraints) {
      const holds = evaluator.canHold(term);
      port.countChecks(1);
      if (evaluator.isPauseDue()) yield;
      if (!holds) return false;
    }
    if (!this.isBounded) return true;
    const costs = [...this.otherCosts];
    for (const term of this.ownCosts) {
      costs[term.level] += evaluator.leastCost(term);
      port.countChecks(1);
      if (evaluator.isPauseDue()) yield;
    }
    return compareCosts(costs, this.bound as number[]) < 0;
  }
}
