// The costs in the solver: a view for each level, and the rule that only a better solution will do.
import { postAtMost } from '../../constraints/linear/propagator.js';
import type { Encoder } from '../../engines/propagation/encoder.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';

/** A level costs its offset plus its view, which is at least its sum. */
export interface Level {
  readonly view: number;
  readonly offset: number;
  readonly sum: Sum;
}

export class Objective {
  readonly levels: Level[];
  private readonly solver: Solver;

  constructor({ problem, solver, views }: Encoder) {
    const { costs, lower, upper } = problem;
    const parts = Array.from(costs.offsets, (offset) => ({ offset, sum: new Sum(), least: 0, most: 0 }));
    costs.nodes.forEach((node, term) => {
      const [part, weight] = [parts[costs.levels[term]], costs.weights[term]];
      part.sum.add(views[node], weight);
      part.least += Math.min(weight * lower[node], weight * upper[node]);
      part.most += Math.max(weight * lower[node], weight * upper[node]);
    });
    this.solver = solver;
    this.levels = parts.map(({ offset, sum, least, most }) => {
      const [[only, weight] = [TRUE, 0]] = sum.terms;
      if (sum.terms.size === 1 && Math.abs(weight) === 1) {
        const view = only + +(weight < 0);
        return { view, offset: offset + sum.constant - (view & 1), sum: new Sum().add(view, 1) };
      }
      const view = solver.addVariable(least, most);
      postAtMost(solver, TRUE, sum.times(1).add(view, -1), 0);
      return { view, offset, sum };
    });
  }

  /** No solution that the solver still allows costs less at this level. */
  least(level: number): number {
    const { view, offset } = this.levels[level];
    return this.solver.trail.rootLower[view] + offset;
  }

  /** Rules out whatever is no better than these costs. Call it at the root. */
  demandBetter(costs: readonly number[]): void {
    const { solver } = this;
    const isBetterAbove: number[] = [];
    for (const [level, { view, offset }] of this.levels.entries()) {
      if (level === costs.length - 1)
        return solver.addClause([...isBetterAbove, solver.literals.atMost(view, costs[level] - offset - 1)]);
      solver.addClause([...isBetterAbove, solver.literals.atMost(view, costs[level] - offset)]);
      isBetterAbove.push(solver.literals.atMost(view, costs[level] - offset - 1));
    }
    solver.addClause([]);
  }
}
