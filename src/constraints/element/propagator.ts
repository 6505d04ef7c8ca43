// The result equals the chosen item, and lies within the bounds of the items that can still be chosen.
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { TRUE } from '../../engines/propagation/trail.js';
import { valueAt } from '../../expressions/domain.js';
import { postReached } from '../extremum/propagator.js';

export const elementPropagation: PropagationForm = {
  slope: ({ firstEdge }, node, edge) => +(edge > firstEdge[node]),
  size: ({ firstEdge }, node) => 30 * (firstEdge[node + 1] - firstEdge[node]),
  encode(encoder, node, need) {
    const { gates, solver } = encoder;
    const [index, ...list] = encoder.inputViews(node);
    const { domain, conditions } = gates.casesOf(index);
    const options = Array.from(conditions, (condition, position) => ({
      condition,
      view: list[valueAt(domain, position)],
      shift: 0,
    }));
    if (options.every(({ view }) => solver.trail.isFixed(view)))
      return gates.lookup(
        index,
        options.map(({ view }) => solver.trail.lower[view]),
      );
    const result = encoder.resultOf(node);
    for (const side of [0, 1]) {
      if (!(need & (side === 0 ? AT_MOST : AT_LEAST))) continue;
      const sided = options.map((option) => ({ ...option, view: option.view ^ side }));
      for (const { condition, view } of sided) solver.addDifference(condition, result ^ side, view, 0);
      postReached(solver, TRUE, result ^ side, sided);
    }
    return result;
  },
};
