// Completes an assignment greedily, the variable with the fewest free values first, after Brélaz's DSATUR (1979).
import type { Random } from '../../../../engines/random.js';
import { BARRED, type ConflictTable } from '../state/conflict-table.js';
import type { Counted } from '../state/meter.js';

/** Keeps `start` where that is not -1. Among the values of fewest conflicts it takes the lowest of `grades`, by slot. */
export function* construct(table: ConflictTable, start: Int32Array, random: Random, grades?: Float64Array): Counted {
  const { counts, columns, meter } = table;
  const { first, items } = table.rivals;
  const { width } = table.grid;
  yield* table.load(start);
  const queue = new Tournament(columns.length);
  for (let variable = 0; variable < columns.length; variable++) {
    if (columns[variable] >= 0) continue;
    let blocked = 0;
    for (let cell = variable * width; cell < (variable + 1) * width; cell++) blocked += +(counts[cell] > 0);
    // The fraction breaks ties by the number of rivals.
    queue.set(variable, blocked + (first[variable + 1] - first[variable] + random.next()) / (columns.length + 1));
    meter.work += width + 32;
    if (meter.isDue) yield meter.take();
  }
  for (let variable = queue.leader; variable >= 0; variable = queue.leader) {
    const column = bestColumn(table, variable, random, grades);
    queue.set(variable, -1);
    table.place(variable, column);
    for (let at = first[variable]; at < first[variable + 1]; at++) {
      if (columns[items[at]] < 0 && counts[items[at] * width + column] === 1) queue.raise(items[at]);
    }
    meter.work += 2 * width + 4 * (first[variable + 1] - first[variable]);
    if (meter.isDue) yield meter.take();
  }
}

function bestColumn({ counts, grid }: ConflictTable, variable: number, random: Random, grades?: Float64Array): number {
  const row = variable * grid.width;
  let [best, fewest, lowest, ties] = [0, BARRED - 1, Infinity, 0];
  for (let cell = row; cell < row + grid.width; cell++) {
    if (counts[cell] > fewest) continue;
    const grade = grades === undefined ? 0 : grades[grid.slotOf[cell]];
    if (counts[cell] < fewest || grade < lowest) ties = 0;
    else if (grade > lowest) continue;
    fewest = counts[cell];
    lowest = grade;
    if (random.below(++ties) === 0) best = cell - row;
  }
  return best;
}

/** Finds the item of the highest score. A negative score takes an item out. */
class Tournament {
  private readonly scores: Float64Array;
  /** A binary tree whose leaves, from index `size` on, are the items. */
  private readonly winners: Int32Array;

  constructor(private readonly size: number) {
    this.scores = new Float64Array(size).fill(-1);
    this.winners = new Int32Array(2 * size);
    for (let item = 0; item < size; item++) this.winners[size + item] = item;
    for (let match = size - 1; match > 0; match--) this.winners[match] = this.winners[2 * match];
  }

  get leader(): number {
    return this.scores[this.winners[1]] < 0 ? -1 : this.winners[1];
  }

  set(item: number, score: number): void {
    const { scores, winners } = this;
    scores[item] = score;
    for (let match = (this.size + item) >> 1; match > 0; match >>= 1) {
      const one = winners[2 * match];
      const other = winners[2 * match + 1];
      winners[match] = scores[one] >= scores[other] ? one : other;
    }
  }

  /** Adds 1 to its score. */
  raise(item: number): void {
    const { scores, winners } = this;
    const score = ++scores[item];
    for (let match = (this.size + item) >> 1; match > 0 && scores[winners[match]] <= score; match >>= 1)
      winners[match] = item;
  }
}
