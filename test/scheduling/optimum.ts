// The least costs of a small problem, by trying every value of every variable and checking each rule once it is set.
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { valueAt } from '../../src/expressions/domain.js';
import { compareCosts } from '../../src/problem/problem.js';

/** Nothing if there is no solution. */
export function bruteForce(problem) {
  const { variableCount, nodeCount, firstEdge, inputs, costs: terms } = problem;
  const direct = new DirectEvaluator(problem, KINDS);
  const { values } = direct;
  const lastVariable = Array.from({ length: nodeCount }, (_, node) => (node < variableCount ? node : 0));
  const ready = Array.from({ length: variableCount }, () => []);
  for (let node = variableCount; node < nodeCount; node++) {
    for (const input of inputs.subarray(firstEdge[node], firstEdge[node + 1]))
      lastVariable[node] = Math.max(lastVariable[node], lastVariable[input]);
    ready[lastVariable[node]].push(node);
  }
  const rules = ready.map((_, variable) => [...problem.constraints].filter((node) => lastVariable[node] === variable));
  // The start of an absent interval means nothing, so one value of it is enough.
  const startWith = new Map();
  for (let at = 0; at < problem.intervals.length; at += 3)
    startWith.set(problem.intervals[at + 2], problem.intervals[at]);
  let best;
  const visit = (variable) => {
    if (variable === variableCount) {
      const costs = [...terms.offsets];
      terms.nodes.forEach((node, term) => (costs[terms.levels[term]] += terms.weights[term] * values[node]));
      if (best === undefined || compareCosts(costs, best) < 0) best = costs;
      return;
    }
    const start = startWith.get(variable);
    for (let position = 0; position < problem.domains[variable].size; position++) {
      values[variable] = valueAt(problem.domains[variable], position);
      if (start !== undefined && values[variable] === 0 && values[start] !== problem.lower[start]) continue;
      direct.updateAll(ready[variable]);
      if (rules[variable].every((node) => values[node] === 1)) visit(variable + 1);
    }
  };
  visit(0);
  return best;
}
