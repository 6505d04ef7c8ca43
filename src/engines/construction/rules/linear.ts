// The bounds of sums, and of how a value stands to a range.
import { valueAt } from '../../../expressions/domain.js';
import { dataOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { CELLS_PER_NODE, NEXT_LOWER, NEXT_UPPER, stateless, type Bounds, type Rule } from '../bounds.js';

/** Whether an edge only continues the terms by position that the edge before it began. */
export function continuesTerm({ firstEdge, inputs }: Problem, node: number, edge: number): boolean {
  return edge > firstEdge[node] && inputs[edge - 1] === inputs[edge];
}

/** It hears only of the first of a variable's edges. */
export class LinearRule implements Rule {
  readonly isExact = true;
  /** What `readTerms` found. */
  private least = 0;
  private most = 0;
  private actual = 0;

  constructor(private readonly bounds: Bounds) {}

  start(node: number): void {
    const { bounds } = this;
    const { firstEdge, inputs, coefficients, positions } = bounds.problem;
    let lower = dataOf(bounds.problem, node)[0];
    let upper = lower;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const input = inputs[edge];
      if (positions[edge] === WHOLE_VALUE) {
        const coefficient = coefficients[edge];
        lower += coefficient * (coefficient > 0 ? bounds.lower(input) : bounds.upper(input));
        upper += coefficient * (coefficient > 0 ? bounds.upper(input) : bounds.lower(input));
      } else if (!continuesTerm(bounds.problem, node, edge)) {
        this.readTerms(node, edge);
        lower += this.least;
        upper += this.most;
      }
    }
    bounds.write(CELLS_PER_NODE * node + NEXT_LOWER, lower);
    bounds.write(CELLS_PER_NODE * node + NEXT_UPPER, upper);
  }

  change(node: number, edge: number, oldLower: number, oldUpper: number): void {
    const { bounds } = this;
    const { inputs, coefficients, positions } = bounds.problem;
    let rise: number;
    let fall: number;
    if (positions[edge] === WHOLE_VALUE) {
      const coefficient = coefficients[edge];
      const fromBelow = coefficient * (bounds.lower(inputs[edge]) - oldLower);
      const fromAbove = coefficient * (bounds.upper(inputs[edge]) - oldUpper);
      rise = Math.max(fromBelow, fromAbove);
      fall = Math.min(fromBelow, fromAbove);
    } else {
      this.readTerms(node, edge);
      rise = this.actual - this.least;
      fall = this.actual - this.most;
    }
    bounds.add(CELLS_PER_NODE * node + NEXT_LOWER, rise);
    bounds.add(CELLS_PER_NODE * node + NEXT_UPPER, fall);
    if (rise !== 0 || fall !== 0) bounds.enqueue(node);
  }

  /** The range of what one variable's terms by position can add, and what they add at its lower bound. */
  private readTerms(node: number, first: number): void {
    const { firstEdge, inputs, coefficients, positions, domains } = this.bounds.problem;
    const variable = inputs[first];
    const domain = domains[variable];
    const value = this.bounds.lower(variable);
    let least = Infinity;
    let most = -Infinity;
    let edge = first;
    this.actual = 0;
    for (; edge < firstEdge[node + 1] && inputs[edge] === variable; edge++) {
      least = Math.min(least, coefficients[edge]);
      most = Math.max(most, coefficients[edge]);
      if (valueAt(domain, positions[edge]) === value) this.actual = coefficients[edge];
    }
    const coversAll = edge - first === domain.size;
    this.least = coversAll ? least : Math.min(0, least);
    this.most = coversAll ? most : Math.max(0, most);
  }
}

/** A fault counts in the sum's largest coefficient, so that a limit on minutes weighs like a limit on days. */
export function withinRule(bounds: Bounds): Rule {
  const { problem } = bounds;
  const { firstEdge, inputs, coefficients } = problem;
  const linear = problem.kindNames.indexOf('linear');
  const units = new Float64Array(problem.nodeCount).fill(1);
  const change = (node: number): void => {
    const range = dataOf(problem, node);
    const input = inputs[firstEdge[node]];
    const distance = Math.max(range[0] - bounds.upper(input), bounds.lower(input) - range[1]);
    if (distance > 0) bounds.setFault(node, Math.min(2 ** 31, Math.ceil(distance / units[node])));
    else if (range[0] <= bounds.lower(input) && bounds.upper(input) <= range[1]) bounds.narrow(node, 1, 1);
  };
  const start = (node: number): void => {
    const input = inputs[firstEdge[node]];
    if (problem.kinds[input] === linear) {
      for (let edge = firstEdge[input]; edge < firstEdge[input + 1]; edge++)
        units[node] = Math.max(units[node], Math.abs(coefficients[edge]));
    }
    change(node);
  };
  return { isExact: true, start, change };
}

export function outsideRule(bounds: Bounds): Rule {
  const { problem } = bounds;
  return stateless((node) => {
    const range = dataOf(problem, node);
    const input = problem.inputs[problem.firstEdge[node]];
    const lower = bounds.lower(input);
    const upper = bounds.upper(input);
    bounds.narrow(
      node,
      Math.max(0, range[0] - upper, lower - range[1]),
      Math.max(0, range[0] - lower, upper - range[1]),
    );
  }, true);
}
