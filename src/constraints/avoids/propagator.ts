// For each window, a clause: the interval is absent, empty, over before it, or begun after it.
import type { PropagationForm } from '../../engines/propagation/form.js';
import { Sum } from '../../engines/propagation/sum.js';
import { dataOf } from '../../problem/problem.js';
import { viewOfSum } from '../linear/propagator.js';

export const avoidsPropagation: PropagationForm = {
  size: (problem, node) => 8 * dataOf(problem, node).length,
  encode(encoder, node, need) {
    const { solver } = encoder;
    const { literals, trail } = solver;
    const edges = dataOf(encoder.problem, node);
    const [start, duration, present] = encoder.inputViews(node);
    const [end, shift] = trail.isFixed(duration)
      ? [start, trail.lower[duration]]
      : [viewOfSum(solver, new Sum().add(start, 1).add(duration, 1)), 0];
    const clauses: number[][] = [];
    for (let at = 0; at < edges.length; at += 2) {
      const [isOver, isToCome] = [literals.atMost(end, edges[at] - shift), literals.atLeast(start, edges[at + 1])];
      clauses.push([present ^ 1, literals.atMost(duration, 0), isOver, isToCome]);
    }
    return encoder.gates.defineAll(encoder.resultOf(node), need, clauses);
  },
};
