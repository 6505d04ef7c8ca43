// Sums, and how a value stands to a range. Every comparison compiles to these.
import { byDistance, type Kind, type NodeFunction } from '../../engines/kind.js';
import { valueAt } from '../../expressions/domain.js';
import { WHOLE_VALUE } from '../../problem/problem.js';

export const variableKind: Kind = { name: 'variable', value: (_, __, problem, node) => problem.lower[node] };

/** Data: its value. */
export const constantKind: Kind = { name: 'constant', value: (_, data) => data[0] };

/**
 * Data: a constant, to which each edge adds its coefficient times its input, or, if it has a position, its
 * coefficient when its variable has that position. A node enters once whole, or through adjacent edges in rising
 * order of position. The terms' magnitudes add up to at most 2^52.
 */
export const linearKind: Kind = {
  name: 'linear',
  value(inputs, data, problem, node) {
    let total = data[0];
    for (let index = 0, edge = problem.firstEdge[node]; index < inputs.length; index++, edge++) {
      const position = problem.positions[edge];
      if (position === WHOLE_VALUE) total += problem.coefficients[edge] * inputs[index];
      else if (inputs[index] === valueAt(problem.domains[problem.inputs[edge]], position))
        total += problem.coefficients[edge];
    }
    return total;
  },
};

const distanceFromRange: NodeFunction = (inputs, data) => Math.max(0, data[0] - inputs[0], inputs[0] - data[1]);

/** Holds when its input lies in a range. Data: the range's ends, of which one may be infinite. */
export const withinKind: Kind = { name: 'within', ...byDistance(distanceFromRange) };

/** How far its input lies outside a range: `excess`, `shortfall` and `abs`. Data as for `within`. */
export const outsideKind: Kind = { name: 'outside', value: distanceFromRange };
