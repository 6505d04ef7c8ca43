// Indexes tables by slot, so that a change of value visits only the entries that it makes or unmakes.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { gather, groupByKey, type Adjacency } from '../../../../problem/adjacency.js';
import { intColumn } from '../../../../problem/columns.js';
import type { Factor } from './factors.js';
import { sizeOf, type Slots, type View } from './slots.js';

/** The most entries of one kind that are kept, which bounds memory at about 100 MB. */
export const MOST_LINKS = 2 ** 23;

export interface Links {
  readonly isEmpty: boolean;
  /** By slot: the slots with which it has an entry other than 0 in a table of two variables, and those entries. */
  readonly partners: Adjacency;
  readonly amounts: Float64Array;
  /** The tables of three or more variables, and by variable the indices of those that it is in. */
  readonly wide: readonly Factor[];
  readonly wideOf: Adjacency;
  /** A bucket holds the slots that give the same value in one `allDifferent`. Any two of them count 1. */
  readonly buckets: Adjacency;
  readonly bucketsOf: Adjacency;
  /** The variables of each table and group. */
  readonly scopes: readonly Int32Array[];
}

/** Every factor has two or more variables. Gives nothing if there would be too many entries. */
export function* linkFactors(
  slots: Slots,
  factors: readonly Factor[],
  groups: readonly View[][] = [],
): Steps<Links | undefined> {
  const pairs = yield* linkPairs(
    slots,
    factors.filter(({ scope }) => scope.length === 2),
  );
  if (pairs === undefined) return undefined;
  const wide = factors.filter(({ scope }) => scope.length > 2);
  const members = intColumn();
  const owners = intColumn();
  const pace = new Pace();
  for (const [index, { scope }] of wide.entries()) {
    for (const variable of scope) {
      members.push(variable);
      owners.push(index);
    }
    if (pace.due(16)) yield;
  }
  return {
    isEmpty: factors.length + groups.length === 0,
    ...pairs,
    ...(yield* fillBuckets(slots, groups)),
    wide,
    wideOf: yield* listByKey(members.view(), slots.variableCount, owners.view()),
    scopes: [
      ...factors.map(({ scope }) => scope),
      ...groups.map((views) => Int32Array.from(views, ({ variable }) => variable)),
    ],
  };
}

function* listByKey(keys: Int32Array, keyCount: number, column: Int32Array): Steps<Adjacency> {
  const { first, items } = yield* groupByKey(keys, keyCount);
  return { first, items: yield* gather(column, items, items) };
}

function* linkPairs(slots: Slots, factors: readonly Factor[]): Steps<Pick<Links, 'partners' | 'amounts'> | undefined> {
  const filled = new Map<Float64Array, Int32Array>();
  const pace = new Pace();
  let count = 0;
  for (const { table } of factors) {
    if (!filled.has(table)) {
      const tuples = intColumn();
      for (let tuple = 0; tuple < table.length; tuple++) if (table[tuple] !== 0) tuples.push(tuple);
      filled.set(table, tuples.view());
      if (pace.due(table.length)) yield;
    }
    // An entry takes three times the room of an index.
    if ((count += 2 * (filled.get(table) as Int32Array).length) > MOST_LINKS / 2) return undefined;
  }
  function* visit(link: (slot: number, partner: number, amount: number) => void): Steps {
    for (const { scope, table } of factors) {
      const size = sizeOf(slots, scope[1]);
      const tuples = filled.get(table) as Int32Array;
      for (let index = 0; index < tuples.length; index++) {
        const one = slots.first[scope[0]] + Math.floor(tuples[index] / size);
        const other = slots.first[scope[1]] + (tuples[index] % size);
        link(one, other, table[tuples[index]]);
        link(other, one, table[tuples[index]]);
      }
      if (pace.due(2 * tuples.length)) yield;
    }
  }
  const first = new Int32Array(slots.count + 2);
  const items = new Int32Array(count);
  const amounts = new Float64Array(count);
  yield* visit((slot) => first[slot + 2]++);
  for (let slot = 0; slot < slots.count; slot++) first[slot + 2] += first[slot + 1];
  yield* visit((slot, partner, amount) => {
    items[first[slot + 1]] = partner;
    amounts[first[slot + 1]++] = amount;
  });
  return { partners: { first, items }, amounts };
}

function* fillBuckets(slots: Slots, groups: readonly View[][]): Steps<Pick<Links, 'buckets' | 'bucketsOf'>> {
  const members = intColumn();
  const owners = intColumn();
  const pace = new Pace();
  let bucketCount = 0;
  for (const views of groups) {
    const bucketOf = new Map<number, number>();
    for (const { variable, values } of views) {
      for (let position = 0; position < values.length; position++) {
        if (!bucketOf.has(values[position])) bucketOf.set(values[position], bucketCount++);
        members.push(slots.first[variable] + position);
        owners.push(bucketOf.get(values[position]) as number);
      }
      if (pace.due(8 * values.length)) yield;
    }
  }
  return {
    buckets: yield* listByKey(owners.view(), bucketCount, members.view()),
    bucketsOf: yield* listByKey(members.view(), slots.count, owners.view()),
  };
}
