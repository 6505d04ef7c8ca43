// Treats assignments as partitions, in which it matters who shares a value and hardly which value that is.
import type { Random } from '../../../../engines/random.js';
import { groupByKey, listOf } from '../../../../problem/adjacency.js';
import type { Steps } from '../../../../expressions/steps.js';
import type { Grid } from '../state/grid.js';

/**
 * Galinier and Hao's greedy partition crossover (1999): takes the largest class that is left from each parent in
 * turn. A class keeps its column if it can, so that restrictions on values mostly hold. The rest get random places.
 */
export function* cross(grid: Grid, parents: readonly Int32Array[], random: Random): Steps<Int32Array> {
  const { width, slotOf } = grid;
  const child = new Int32Array(parents[0].length).fill(-1);
  const classes = [yield* groupByKey(parents[0], width), yield* groupByKey(parents[1], width)];
  const sizes = classes.map(({ first }) => first.slice(1).map((end, column) => end - first[column]));
  const isUsed = new Uint8Array(width);
  for (let turn = 0; turn < width; turn++) {
    const largest = bestOf(width, random, (column) => sizes[turn & 1][column]);
    const members = listOf(classes[turn & 1], largest).filter((variable) => child[variable] < 0);
    const fit = (column: number): number =>
      isUsed[column] === 1 ? -1 : members.reduce((sum, variable) => sum + +(slotOf[variable * width + column] >= 0), 0);
    const column = isUsed[largest] === 0 ? largest : bestOf(width, random, fit);
    isUsed[column] = 1;
    for (const variable of members) {
      if (slotOf[variable * width + column] < 0) continue;
      child[variable] = column;
      sizes[0][parents[0][variable]]--;
      sizes[1][parents[1][variable]]--;
    }
    if (width * child.length > 2 ** 16) yield;
  }
  return fillAtRandom(grid, child, random);
}

/** Gives each variable without a place an allowed one. */
export function fillAtRandom({ width, slotOf }: Grid, columns: Int32Array, random: Random): Int32Array {
  for (let variable = 0; variable < columns.length; variable++) {
    while (columns[variable] < 0) {
      const column = random.below(width);
      if (slotOf[variable * width + column] >= 0) columns[variable] = column;
    }
  }
  return columns;
}

/** The share of the variables that lie in the class of `other` that best matches their class in `one`. */
export function* likeness(width: number, one: Int32Array, other: Int32Array): Steps<number> {
  const classes = yield* groupByKey(one, width);
  const shared = new Int32Array(width);
  let matched = 0;
  for (let column = 0; column < width; column++) {
    let most = 0;
    shared.fill(0);
    for (const variable of listOf(classes, column)) most = Math.max(most, ++shared[other[variable]]);
    matched += most;
  }
  return matched / one.length;
}

function bestOf(count: number, random: Random, scoreOf: (index: number) => number): number {
  let [best, highest, ties] = [0, -Infinity, 0];
  for (let index = 0; index < count; index++) {
    const score = scoreOf(index);
    if (score > highest) [highest, ties] = [score, 0];
    if (score === highest && random.below(++ties) === 0) best = index;
  }
  return best;
}
