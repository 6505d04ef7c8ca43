// Cuts wide domains down to their lowest values, for costs that favour those. People often give "as many values as
// there are variables", where one more than a variable has rules is enough.
import { rangeDomain, valueAt, type Domain } from '../../../../expressions/domain.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { inputsOf, kindOf, SMALL_DOMAIN, type Problem } from '../../../../problem/problem.js';
import { MOST_CELLS } from './slots.js';
import { partsOf } from './worst-part.js';

export interface Narrowed {
  /** Its solutions are the original's too, with the same positions. */
  readonly problem: Problem;
  /** No solution that was cut off costs less in the term, so a bound up to this holds for the original. */
  readonly ceiling: number;
}

export function* narrow(problem: Problem, term: number): Steps<Narrowed> {
  const { domains, variableCount } = problem;
  const root = problem.costs.nodes[term];
  const weight = problem.costs.weights[term];
  const wide = [...domains.keys()].filter((variable) => variable !== root && domains[variable].size > SMALL_DOMAIN);
  const degree = wide.length > 0 && weight > 0 ? yield* highestDegree(problem, root) : undefined;
  if (degree === undefined) return { problem, ceiling: Infinity };

  const size = Math.max(2, Math.min(degree + 2, SMALL_DOMAIN, Math.floor(MOST_CELLS / variableCount)));
  const parts = new Set(partsOf(problem, root, weight));
  const narrowed = [...domains];
  let ceiling = Infinity;
  for (const variable of wide) {
    narrowed[variable] = lowest(domains[variable], size);
    ceiling = Math.min(ceiling, parts.has(variable) ? weight * valueAt(domains[variable], size) : -Infinity);
  }
  return { problem: { ...problem, domains: narrowed }, ceiling };
}

function lowest(domain: Domain, size: number): Domain {
  const { lower, values } = domain;
  if (values === undefined) return rangeDomain(lower, lower + size - 1);
  return { lower, upper: values[size - 1], size, values: values.subarray(0, size) };
}

/** About the most variables that a wide one meets in a rule. Nothing if a table is laid out by a wide domain. */
function* highestDegree(problem: Problem, root: number): Steps<number | undefined> {
  const degrees = new Float64Array(problem.variableCount);
  const pace = new Pace();
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    const inputs = inputsOf(problem, node);
    for (const input of inputs) {
      if (input >= problem.variableCount || problem.domains[input].size <= SMALL_DOMAIN) continue;
      if (kindOf(problem, node) === 'tabulated') return undefined;
      if (input !== root) degrees[input] += kindOf(problem, node) === 'allDifferent' ? inputs.length - 1 : 1;
    }
    if (pace.due(inputs.length + 16)) yield;
  }
  return degrees.reduce((highest, degree) => Math.max(highest, degree));
}
