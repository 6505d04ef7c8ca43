// Membership as clauses on bounds: the value lies in none of the gaps between members.
import type { PropagationForm } from '../../engines/propagation/form.js';
import { dataOf } from '../../problem/problem.js';

export const memberPropagation: PropagationForm = {
  size: (problem, node) => 8 * dataOf(problem, node).length,
  encode(encoder, node, need) {
    const { literals } = encoder.solver;
    const members = dataOf(encoder.problem, node);
    const [view] = encoder.inputViews(node);
    const clauses = [[literals.atLeast(view, members[0])], [literals.atMost(view, members[members.length - 1])]];
    for (let at = 1; at < members.length; at++) {
      if (members[at] > members[at - 1] + 1)
        clauses.push([literals.atMost(view, members[at - 1]), literals.atLeast(view, members[at])]);
    }
    return encoder.gates.defineAll(encoder.resultOf(node), need, clauses);
  },
};
