// Takes the better of two solutions in each region where they differ, as in Tinós, Whitley and Chicano's partition
// crossover (2015). No rule joins two regions, so each is decided alone and the result is no worse than either.
import { groupByKey, listOf } from '../../../../problem/adjacency.js';
import type { Counted } from '../state/meter.js';
import type { PriceTable } from '../state/price-table.js';

/** The table holds one solution, and ends with the mixture. `scopes` lists the variables of every rule but rivals. */
export function* recombine(table: PriceTable, other: Int32Array, scopes: readonly Int32Array[]): Counted {
  const { conflicts } = table;
  const { meter } = conflicts;
  const own = conflicts.columns.slice();
  const regions = yield* groupByKey(yield* findRegions(table, other, scopes), own.length);
  for (let root = 0; root < own.length; root++) {
    if (own[root] === other[root]) continue;
    const { price } = table;
    for (const columns of [other, own]) {
      for (const variable of listOf(regions, root)) {
        table.move(variable, columns[variable]);
        if (meter.isDue) yield meter.take();
      }
      if (conflicts.violation === 0 && table.price < price) break;
    }
  }
}

/** By variable: one member of its region. */
function* findRegions(table: PriceTable, other: Int32Array, scopes: readonly Int32Array[]): Counted<Int32Array> {
  const { columns, rivals, meter } = table.conflicts;
  const parents = columns.map((_, variable) => variable);
  const rootOf = (start: number): number => {
    let variable = start;
    while (parents[variable] !== variable) variable = parents[variable] = parents[parents[variable]];
    return variable;
  };
  const join = (members: Int32Array, firstMember: number): void => {
    let anchor = firstMember;
    for (const member of members) {
      if (columns[member] === other[member]) continue;
      if (anchor < 0) anchor = member;
      else parents[rootOf(member)] = rootOf(anchor);
    }
    meter.work += 8 + 4 * members.length;
  };
  for (const scope of scopes) {
    join(scope, -1);
    if (meter.isDue) yield meter.take();
  }
  for (let variable = 0; variable < columns.length; variable++) {
    if (columns[variable] !== other[variable]) join(listOf(rivals, variable), variable);
    if (meter.isDue) yield meter.take();
  }
  return parents.map((_, variable) => rootOf(variable));
}
