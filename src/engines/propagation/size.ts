// Estimates how large a problem would be in the solver, without building it.
import { SMALL_DOMAIN, type Problem } from '../../problem/problem.js';
import type { Kinds } from '../kind.js';
import { formsOf } from './encoder.js';

/** A variable, or the condition for one value, weighs as much as so many literals in clauses. */
const PER_CONDITION = 16;
const PER_EDGE = 3;

/** About how many literals the solver would hold. It stops counting, and gives Infinity, past `limit`. */
export function encodedSize(problem: Problem, kinds: Kinds, limit: number): number {
  const { firstEdge, inputs, lower, upper, domains } = problem;
  const forms = formsOf(problem, kinds);
  const hasCases = new Uint8Array(problem.nodeCount);
  let size = 0;
  for (let node = 0; node < problem.nodeCount && size <= limit; node++) {
    const form = forms[problem.kinds[node]];
    size += PER_CONDITION / 2 + PER_EDGE * (firstEdge[node + 1] - firstEdge[node]) + (form.size?.(problem, node) ?? 0);
    if (form.readsCases === undefined) continue;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const input = inputs[edge];
      if (hasCases[input] === 1 || !form.readsCases(problem, edge)) continue;
      hasCases[input] = 1;
      const values = input < domains.length ? domains[input].size : upper[input] - lower[input] + 1;
      if (values > 2 && values <= SMALL_DOMAIN) size += PER_CONDITION * values;
    }
  }
  return size <= limit ? size : Infinity;
}
