// Joins small costs over the same leaves into one term, so that a change reads one table where it would read several.
import { Pace, type Steps } from '../../../expressions/steps.js';

const LONGEST_SHARED = 1024;

/** A cell that variables feed. */
export interface Tally {
  readonly cell: number;
  /** The least that the variables can give it, or 0. */
  readonly least: number;
  /** From `least` on. */
  readonly signals: readonly number[];
}

export interface Term {
  readonly tallies: readonly Tally[];
  /** By the sum of the signals. */
  readonly costs: readonly number[];
}

/** What the variables pass on through a cell: its output, or if cells feed it too, their part of its sum. */
export interface Leaf {
  readonly cell: number;
  readonly least: number;
  /** By the variables' part of the sum, from `least` on: an index into `outputs`. */
  readonly digits: readonly number[];
  readonly outputs: readonly number[];
}

/** A weighted cell, with its cost for each combination of its leaves' outputs. The first leaf counts fastest. */
export interface Cost {
  readonly leaves: readonly Leaf[];
  readonly table: readonly number[];
}

interface Group {
  readonly leaves: Leaf[];
  readonly costs: Cost[];
  /** The combinations of its leaves' outputs. */
  size: number;
}

/** Adds the leaves that the group lacks, unless it would then have more than `most` combinations. */
function widen(group: Group, leaves: readonly Leaf[], most: number): boolean {
  const lacking = leaves.filter((leaf) => !group.leaves.includes(leaf));
  const size = lacking.reduce((product, leaf) => product * leaf.outputs.length, group.size);
  if (size > most) return false;
  group.leaves.push(...lacking);
  group.size = size;
  return true;
}

export function* fuseCosts(costs: readonly Cost[]): Steps<Term[]> {
  const groups = new Set<Group>();
  const latestOf = new Map<Leaf, Group>();
  const pace = new Pace();
  for (const cost of costs) {
    const group: Group = { leaves: [...cost.leaves], costs: [cost], size: cost.table.length };
    for (const leaf of cost.leaves) {
      const other = latestOf.get(leaf);
      if (other === undefined || !groups.has(other) || !widen(group, other.leaves, LONGEST_SHARED)) continue;
      groups.delete(other);
      group.costs.push(...other.costs);
    }
    groups.add(group);
    for (const leaf of group.leaves) latestOf.set(leaf, group);
    if (pace.due(128 + group.costs.length)) yield;
  }
  const terms: Term[] = [];
  const tables = new Map<string, number[]>();
  for (const group of groups) {
    terms.push(termOf(group, tables));
    if (pace.due(8 * group.costs.length * group.size)) yield;
  }
  return terms;
}

/** Most groups repeat others, so `tables` keeps their costs by their ingredients. */
function termOf({ leaves, costs: members, size }: Group, tables: Map<string, number[]>): Term {
  leaves.sort((one, other) => one.cell - other.cell);
  const strides = [1];
  for (const { outputs } of leaves) strides.push(strides[strides.length - 1] * outputs.length);
  const parts = members.map((cost) => ({ table: cost.table, places: cost.leaves.map((leaf) => leaves.indexOf(leaf)) }));
  const key = JSON.stringify([strides, parts]);
  let costs = tables.get(key);
  if (costs === undefined) {
    tables.set(key, (costs = new Array<number>(size).fill(0)));
    for (const { table, places } of parts) {
      for (let combination = 0; combination < size; combination++) {
        let index = 0;
        for (let at = places.length - 1; at >= 0; at--) {
          const { length } = leaves[places[at]].outputs;
          index = index * length + (((combination / strides[places[at]]) | 0) % length);
        }
        costs[combination] += table[index];
      }
    }
  }
  const tallies = leaves.map(({ cell, least, digits }, place) => ({
    cell,
    least,
    signals: digits.map((digit) => digit * strides[place]),
  }));
  return { tallies, costs };
}
