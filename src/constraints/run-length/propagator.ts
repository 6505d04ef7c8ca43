// Run lengths as clauses: no window longer than the most is all true, and a run that begins goes on for the least.
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { negated } from '../../engines/propagation/gates.js';
import { FALSE } from '../../engines/propagation/trail.js';
import { dataOf, inputsOf } from '../../problem/problem.js';

function* clausesOf(cells: readonly number[], [least, most, openEnds]: Float64Array): Generator<number[]> {
  for (let from = 0; from < cells.length; from++) {
    if (from + most < cells.length) yield negated(cells.slice(from, from + most + 1));
    if (from === 0 && openEnds === 1) continue;
    const last = Math.min(from + least - 1, cells.length - openEnds);
    for (let at = from + 1; at <= last; at++) yield [cells[from - 1] ?? FALSE, cells[from] ^ 1, cells[at] ?? FALSE];
  }
}

export const runLengthPropagation: PropagationForm = {
  size(problem, node) {
    const [least, most] = dataOf(problem, node);
    const { length } = inputsOf(problem, node);
    return 6 * length * (least - 1) + (length - most) * (most + 4);
  },
  *encode(encoder, node, need) {
    const { gates, solver } = encoder;
    const holds = encoder.resultOf(node);
    const faults = [holds];
    for (const clause of clausesOf(encoder.inputViews(node), dataOf(encoder.problem, node))) {
      if (need & AT_MOST) solver.addClause([holds ^ 1, ...clause]);
      if (need & AT_LEAST) faults.push(gates.any(clause) ^ 1);
      if (solver.isDue()) yield;
    }
    if (need & AT_LEAST) solver.addClause(faults);
    return holds;
  },
};
