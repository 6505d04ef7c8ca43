// Unrolls an automaton into a path of states and transitions. Its clauses remove every symbol that is on no path.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { valueAt } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import { dataOf, inputsOf } from '../../problem/problem.js';
import { REJECT, transitionsOf } from './transitions.js';

/** `guard → the automaton's verdict is isAccepted`. To be rejected is a state like any other, which is never left. */
function* postPath(encoder: Encoder, node: number, guard: number, isAccepted: boolean): Steps {
  const { gates, solver } = encoder;
  const { symbolCount, accepting, next } = transitionsOf(dataOf(encoder.problem, node));
  let states = new Map([[0, guard]]);
  for (const view of encoder.inputViews(node)) {
    const { domain, conditions } = gates.casesOf(view);
    const uses = Array.from(conditions, (condition) => [guard ^ 1, condition ^ 1]);
    const arrivals = new Map<number, number[]>();
    for (const [state, isVisited] of states) {
      const departures = [isVisited ^ 1];
      conditions.forEach((condition, position) => {
        const target = state === REJECT ? REJECT : next[state * symbolCount + valueAt(domain, position)];
        if (target === REJECT && isAccepted) return;
        const isTaken = gates.all([isVisited, condition]);
        departures.push(isTaken);
        uses[position].push(isTaken);
        if (arrivals.get(target)?.push(isTaken) === undefined) arrivals.set(target, [isTaken]);
      });
      solver.addClause(departures);
      if (solver.isDue()) yield;
    }
    for (const clause of uses) solver.addClause(clause);
    states = new Map(Array.from(arrivals, ([state, ways]) => [state, gates.any(ways)]));
  }
  for (const [state, isVisited] of states)
    if ((accepting[state] === 1) !== isAccepted) solver.addClause([isVisited ^ 1]);
}

export const automatonPropagation: PropagationForm = {
  readsCases: () => true,
  size: (problem, node) => 12 * inputsOf(problem, node).length * dataOf(problem, node).length,
  *encode(encoder, node, need) {
    const holds = encoder.resultOf(node);
    if (need & AT_MOST) yield* postPath(encoder, node, holds, true);
    if (need & AT_LEAST) yield* postPath(encoder, node, holds ^ 1, false);
    return holds;
  },
};
