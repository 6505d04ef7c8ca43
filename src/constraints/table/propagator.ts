// A condition for each row, and for each value a clause that lists the rows that support it.
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { negated } from '../../engines/propagation/gates.js';
import { dataOf } from '../../problem/problem.js';

export const tablePropagation: PropagationForm = {
  readsCases: () => true,
  size: (problem, node) => 10 * dataOf(problem, node).length,
  *encode(encoder, node, need) {
    const { gates, solver } = encoder;
    const cells = dataOf(encoder.problem, node);
    const views = encoder.inputViews(node);
    const holds = encoder.resultOf(node);
    const supports = views.map(() => new Map<number, number[]>());
    const rows: number[] = [];
    for (let at = 0; at < cells.length; at += views.length) {
      const cases = views.map((view, column) => gates.equals(view, cells[at + column]));
      if (need & AT_LEAST) solver.addClause([holds, ...negated(cases)]);
      if (need & AT_MOST) {
        const row = gates.all(cases);
        rows.push(row);
        cases.forEach((value, column) => supports[column].get(value)?.push(row) ?? supports[column].set(value, [row]));
      }
      if (solver.isDue()) yield;
    }
    if (!(need & AT_MOST)) return holds;
    solver.addClause([holds ^ 1, ...rows]);
    for (const [column, view] of views.entries()) {
      for (const value of gates.isSmall(view) ? gates.casesOf(view).conditions : supports[column].keys()) {
        solver.addClause([holds ^ 1, value ^ 1, ...(supports[column].get(value) ?? [])]);
        if (solver.isDue()) yield;
      }
    }
    return holds;
  },
};
