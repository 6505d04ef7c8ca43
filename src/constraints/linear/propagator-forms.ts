// States variables, sums and ranges to the solver.
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import type { Gates } from '../../engines/propagation/gates.js';
import type { Sum } from '../../engines/propagation/sum.js';
import { FALSE, TRUE } from '../../engines/propagation/trail.js';
import { dataOf, inputsOf, WHOLE_VALUE, type Problem } from '../../problem/problem.js';
import { postAtLeast, postAtMost } from './propagator.js';

export const variablePropagation: PropagationForm = {
  encode: ({ gates, problem }, node) => gates.variable(problem.domains[node]),
};

export const constantPropagation: PropagationForm = {
  encode: ({ gates, problem }, node) => gates.constant(problem.lower[node]),
};

export const linearPropagation: PropagationForm = {
  slope: ({ positions, coefficients }, _, edge) =>
    positions[edge] === WHOLE_VALUE ? Math.sign(coefficients[edge]) : 0,
  readsCases: ({ positions }, edge) => positions[edge] !== WHOLE_VALUE,
  encode(encoder, node, need) {
    const terms = encoder.termsOf(node);
    const result = encoder.resultOf(node);
    terms.add(result, -1);
    if (need & AT_LEAST) postAtMost(encoder.solver, TRUE, terms, 0);
    if (need & AT_MOST) postAtLeast(encoder.solver, TRUE, terms, 0);
    return result;
  },
};

/** `guard → sum < least or sum > most`. */
export function postOutside(gates: Gates, guard: number, sum: Sum, least: number, most: number): void {
  const { solver } = gates;
  if (guard === FALSE) return;
  const below = least === -Infinity ? FALSE : most === Infinity ? guard : gates.condition();
  const above =
    most === Infinity ? FALSE : least === -Infinity ? guard : guard === TRUE ? below ^ 1 : gates.condition();
  if (below !== guard && above !== guard) solver.addClause([guard ^ 1, below, above]);
  postAtMost(solver, below, sum, least - 1);
  postAtLeast(solver, above, sum, most + 1);
}

/** 1 if only a low input can leave the range, and -1 if only a high one can. */
function openSide(problem: Problem, node: number): number {
  const [least, most] = dataOf(problem, node);
  return most === Infinity ? 1 : least === -Infinity ? -1 : 0;
}

export const withinPropagation: PropagationForm = {
  readsSums: true,
  slope: openSide,
  encode(encoder, node, need) {
    const { problem, solver, gates } = encoder;
    const [least, most] = dataOf(problem, node);
    const sum = encoder.sumOf(inputsOf(problem, node)[0]);
    const holds = encoder.resultOf(node);
    if (need & AT_MOST) {
      postAtLeast(solver, holds, sum, least);
      postAtMost(solver, holds, sum, most);
    }
    if (need & AT_LEAST) postOutside(gates, holds ^ 1, sum, least, most);
    return holds;
  },
};

export const outsidePropagation: PropagationForm = {
  readsSums: true,
  slope: (problem, node) => -openSide(problem, node),
  encode(encoder, node, need) {
    const { problem, solver, gates } = encoder;
    const [least, most] = dataOf(problem, node);
    const sum = encoder.sumOf(inputsOf(problem, node)[0]);
    const distance = encoder.resultOf(node);
    const [lowered, raised] = [sum.times(1).add(distance, -1), sum.times(1).add(distance, 1)];
    if (need & AT_LEAST) {
      postAtMost(solver, TRUE, lowered, most);
      postAtLeast(solver, TRUE, raised, least);
    }
    if (need & AT_MOST) {
      const [below, above] = [least, most].map((end) => (Number.isFinite(end) ? gates.condition() : FALSE));
      solver.addClause([solver.literals.atMost(distance, 0), below, above]);
      postAtMost(solver, below, raised, least);
      postAtLeast(solver, above, lowered, most);
    }
    return distance;
  },
};
