// What each choice at each place costs, and what it adds to the links between rows and to its own row's totals.
//
// A *choice* is a position of the place's variable. Where terms also read the place before, there is a set of choices
// for each *context*: a class of the positions there.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { gather, groupByKey, inChunks } from '../../../problem/adjacency.js';
import { floatColumn, intColumn, type Column } from '../../../problem/columns.js';
import type { Problem } from '../../../problem/problem.js';
import type { Rows } from './rows.js';
import { LINK, PLAIN_COST, type Sum } from './sums.js';
import type { PairTerm, Terms } from './terms.js';

/** By choice: the sums that it adds to, in their units. */
export interface Uses {
  readonly first: Int32Array;
  readonly sums: Int32Array;
  readonly amounts: Float64Array;
}

export interface Ledger {
  readonly rows: Rows;
  /** By place. Its choices are `firstChoice + context * size + position`. */
  readonly firstChoice: Int32Array;
  /** By place, then by position at the place before; nothing if there is one context. */
  readonly contexts: ReadonlyMap<number, readonly number[]>;
  /** By choice. */
  readonly costs: Float64Array;
  readonly links: readonly Sum[];
  readonly linkUses: Uses;
  /** By row. `totalUses` numbers them within their row. */
  readonly totals: readonly (readonly Sum[])[];
  readonly totalUses: Uses;
}

class UseList {
  private readonly choices: Column<Int32Array>;
  private readonly sums: Column<Int32Array>;
  private readonly amounts: Column<Float64Array>;

  constructor(capacity: number) {
    this.choices = intColumn(capacity);
    this.sums = intColumn(capacity);
    this.amounts = floatColumn(capacity);
  }

  add(choice: number, sum: number, amount: number): void {
    this.choices.push(choice);
    this.sums.push(sum);
    this.amounts.push(amount);
  }

  *finish(choiceCount: number): Steps<Uses> {
    const { first, items } = yield* groupByKey(this.choices.view(), choiceCount);
    return {
      first,
      sums: yield* gather(this.sums.view(), items, new Int32Array(items.length)),
      amounts: yield* gather(this.amounts.view(), items, new Float64Array(items.length)),
    };
  }
}

function* findContexts(pairs: readonly PairTerm[]): Steps<Map<number, number[]>> {
  const contexts = new Map<number, number[]>();
  const pace = new Pace();
  for (const { place, earlierClasses, width, table } of pairs) {
    const traits = earlierClasses.map(
      (earlier, position) =>
        `${contexts.get(place)?.[position]} ${table.slice(earlier * width, (earlier + 1) * width)}`,
    );
    const distinct = [...new Set(traits)];
    contexts.set(
      place,
      traits.map((trait) => distinct.indexOf(trait)),
    );
    if (pace.due(64 * traits.length)) yield;
  }
  return contexts;
}

export function* buildLedger(problem: Problem, rows: Rows, terms: Terms, sums: readonly Sum[]): Steps<Ledger> {
  const contexts = yield* findContexts(terms.pairs);
  const sizes = rows.variables.map((variable) => problem.domains[variable].size);
  const firstChoice = new Int32Array(sizes.length + 1);
  sizes.forEach((size, place) => {
    const context = contexts.get(place);
    firstChoice[place + 1] = firstChoice[place] + size * (context === undefined ? 1 : Math.max(...context) + 1);
  });
  const links: Sum[] = [];
  const totals = Array.from({ length: rows.count }, (): Sum[] => []);
  const numbers = sums.map((sum) => (sum.row === LINK ? links : totals[sum.row]).push(sum) - 1);
  const costs = new Float64Array(firstChoice[sizes.length]);
  const [linkUses, totalUses] = [new UseList(2 * terms.sums.length), new UseList(2 * terms.sums.length)];
  const add = (choice: number, sum: number, amount: number): void => {
    if (sum === PLAIN_COST) costs[choice] += amount;
    else if (amount > 0)
      (sums[sum].row === LINK ? linkUses : totalUses).add(choice, numbers[sum], amount / sums[sum].unit);
  };

  yield* inChunks(terms.sums.length, (from, to) => {
    for (let term = from; term < to; term++) {
      const place = terms.places.items[term];
      for (
        let choice = firstChoice[place] + terms.positions.items[term];
        choice < firstChoice[place + 1];
        choice += sizes[place]
      )
        add(choice, terms.sums.items[term], terms.amounts.items[term]);
    }
  });
  const pace = new Pace();
  for (const { sum, place, earlierClasses, classes, width, table } of terms.pairs) {
    for (let choice = firstChoice[place], context = 0; choice < firstChoice[place + 1]; context++) {
      const earlier = earlierClasses[(contexts.get(place) as number[]).indexOf(context)];
      for (const later of classes) add(choice++, sum, table[earlier * width + later]);
    }
    if (pace.due(8 * (firstChoice[place + 1] - firstChoice[place]))) yield;
  }
  return {
    rows,
    firstChoice,
    contexts,
    costs,
    links,
    linkUses: yield* linkUses.finish(costs.length),
    totals,
    totalUses: yield* totalUses.finish(costs.length),
  };
}
