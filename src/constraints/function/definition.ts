// Functions given by a table of their values, or by a callback.
import type { Kind } from '../../engines/kind.js';
import { positionOf, rangeDomain, type Domain } from '../../expressions/domain.js';
import type { Problem } from '../../problem/problem.js';

/** Its input is a small variable. Data: a value for each of that variable's positions. */
export const lookupKind: Kind = {
  name: 'lookup',
  value: (inputs, table, problem, node) =>
    table[positionOf(problem.domains[problem.inputs[problem.firstEdge[node]]], inputs[0])],
};

/** What a tabulated node's input ranges over: a variable's domain, or all between another node's bounds. */
export function axisOf(problem: Problem, input: number): Domain {
  return input < problem.variableCount
    ? problem.domains[input]
    : rangeDomain(problem.lower[input], problem.upper[input]);
}

/** Its inputs are distinct. Data: a value for each tuple of positions on their axes, the last input's changing fastest. */
export const tabulatedKind: Kind = {
  name: 'tabulated',
  value(inputs, table, problem, node) {
    let tuple = 0;
    for (let index = 0; index < inputs.length; index++) {
      const axis = axisOf(problem, problem.inputs[problem.firstEdge[node] + index]);
      tuple = tuple * axis.size + positionOf(axis, inputs[index]);
    }
    return table[tuple];
  },
};

/**
 * Data: an index into `problem.functions`. The function may throw, which must end the run, so give it only
 * values that its inputs can take together.
 */
export const callKind: Kind = { name: 'call', value: (inputs, data, problem) => problem.functions[data[0]](inputs) };
