// Evaluates terms while some variables are still open, to a range that is exact once all have a value.
import { KINDS } from '../../../constraints/registry.js';
import { kindsOf, type Kind } from '../../../engines/kind.js';
import { CALL_WORK, Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, type Problem } from '../../../problem/problem.js';
import { RANGE_RULES, type RangeRule, type Ranges } from './range-rules.js';
import { HARD, type Term } from './terms.js';

/** Scratch space: whoever uses it sets the variables of its terms first. */
export class RangeEvaluator implements Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly kinds: Kind[];
  private readonly rules: (RangeRule | undefined)[];
  private readonly call: number;
  private readonly buffers: Float64Array[] = [];
  private readonly pace = new Pace();
  private work = 0;

  constructor(readonly problem: Problem) {
    this.low = problem.lower.slice();
    this.high = problem.upper.slice();
    this.kinds = kindsOf(problem, KINDS);
    this.rules = problem.kindNames.map((name) => RANGE_RULES[name]);
    this.call = problem.kindNames.indexOf('call');
  }

  /** Whether enough has been evaluated since this was last true for the caller to yield. */
  isPauseDue(): boolean {
    const { work } = this;
    this.work = 0;
    return this.pace.due(work);
  }

  narrow(node: number, low: number, high: number): void {
    this.low[node] = low;
    this.high[node] = high;
  }

  /** NaN leaves the variable open. */
  assign(variable: number, value: number): void {
    if (Number.isNaN(value)) this.narrow(variable, this.problem.lower[variable], this.problem.upper[variable]);
    else this.narrow(variable, value, value);
  }

  /** False only if the constraint is broken whatever values the open variables take. */
  canHold(term: Term): boolean {
    this.evaluate(term);
    return this.high[term.root] === 1;
  }

  leastCost(term: Term): number {
    this.evaluate(term);
    return term.weight * (term.weight > 0 ? this.low : this.high)[term.root];
  }

  /** With no variable open: 0 if the constraint holds, and else how far it is from holding. */
  distance(term: Term): number {
    if (this.canHold(term)) return 0;
    const { problem } = this;
    const { root } = term;
    const { distance } = this.kinds[problem.kinds[root]];
    return distance === undefined
      ? 1
      : Math.max(1, distance(this.lowInputs(root), dataOf(problem, root), problem, root));
  }

  /** Whether a constraint that reads no open variable is broken, so that no agent would ever look at it. */
  *isBrokenOutright(terms: readonly Term[]): Steps<boolean> {
    for (const term of terms) {
      if (term.level === HARD && term.scope.length === 0 && !this.canHold(term)) return true;
      if (this.isPauseDue()) yield;
    }
    return false;
  }

  lowInputs(node: number): Float64Array {
    const { firstEdge, inputs } = this.problem;
    const first = firstEdge[node];
    const count = firstEdge[node + 1] - first;
    const values = (this.buffers[count] ??= new Float64Array(count));
    for (let index = 0; index < count; index++) values[index] = this.low[inputs[first + index]];
    return values;
  }

  valueWith(node: number, inputs: Float64Array): number {
    const { problem } = this;
    return this.kinds[problem.kinds[node]].value(inputs, dataOf(problem, node), problem, node);
  }

  private evaluate({ cone }: Term): void {
    for (let index = 0; index < cone.length; index++) this.update(cone[index]);
  }

  private update(node: number): void {
    const { problem, low, high } = this;
    const { firstEdge, inputs } = problem;
    const kind = problem.kinds[node];
    const end = firstEdge[node + 1];
    let edge = firstEdge[node];
    this.work += end - edge + (kind === this.call ? CALL_WORK : dataOf(problem, node).length >> 6);
    while (edge < end && low[inputs[edge]] === high[inputs[edge]]) edge++;
    if (edge === end) {
      low[node] = high[node] = this.valueWith(node, this.lowInputs(node));
      return;
    }
    this.narrow(node, problem.lower[node], problem.upper[node]);
    this.rules[kind]?.(this, node);
    low[node] = Math.max(low[node], problem.lower[node]);
    high[node] = Math.min(high[node], problem.upper[node]);
  }
}
