// For each variable, a few of those that share a rule with it: from its smallest rules first, and the nearest in each.
import { firstAtLeast } from '../../expressions/domain.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import { fromLists, groupByKey, listOf, type Adjacency } from '../../problem/adjacency.js';
import { intColumn } from '../../problem/columns.js';
import type { Problem } from '../../problem/problem.js';
import { Scopes } from '../../problem/scopes.js';

const LARGEST_CONE = 512;
/** No more rules are read once their scopes hold so many variables together. */
const MOST_MEMBERS = 2 ** 21;

function* scopesBySize(problem: Problem, roots: readonly Int32Array[]): Steps<Adjacency> {
  const scopes = new Scopes(problem);
  const bySize: Int32Array[][] = [];
  const pace = new Pace();
  let members = 0;
  for (const list of roots) {
    for (let at = 0; at < list.length && members < MOST_MEMBERS; at++) {
      const scope = scopes.variables(list[at], LARGEST_CONE);
      if (pace.due(8 * (scope?.length ?? LARGEST_CONE))) yield;
      if (scope === undefined || scope.length < 2) continue;
      (bySize[scope.length] ??= []).push(scope);
      members += scope.length;
    }
  }
  return yield* fromLists(bySize.flat());
}

export function* findPartners(problem: Problem, roots: readonly Int32Array[], most: number): Steps<Adjacency> {
  const { variableCount, domains } = problem;
  const scopes = yield* scopesBySize(problem, most > 0 ? roots : []);
  const places = yield* groupByKey(scopes.items, variableCount);
  const first = new Int32Array(variableCount + 1);
  const items = intColumn();
  const seenBy = new Int32Array(variableCount).fill(-1);
  const pace = new Pace();
  for (let variable = 0; variable < variableCount; variable++) {
    const end = domains[variable].size > 1 ? items.length + most : 0;
    for (const place of listOf(places, variable)) {
      if (items.length >= end) break;
      const scope = firstAtLeast(scopes.first, place + 1) - 1;
      const [from, to] = [scopes.first[scope], scopes.first[scope + 1]];
      for (let turn = 2; turn < 2 * (to - from) && items.length < end; turn++) {
        const at = turn % 2 === 0 ? place - (turn >> 1) : place + (turn >> 1);
        if (at < from || at >= to) continue;
        const other = scopes.items[at];
        if (seenBy[other] !== variable && domains[other].size > 1) items.push(other);
        seenBy[other] = variable;
      }
      if (pace.due(to - from)) yield;
    }
    first[variable + 1] = items.length;
    if (pace.due()) yield;
  }
  return { first, items: items.view() };
}
