// For each row, a blend of whole plans that is nearly the best for the links: the master program of column generation.
// It is solved by the method of multipliers, moving weight between two plans of one row at a time.
import type { Ledger } from './ledger.js';
import { costOf } from './sums.js';

/** A plan that has had no weight for this many visits is dropped. */
const PATIENCE = 8;

export interface Plan {
  readonly choices: Int32Array;
  /** Its choices' and its totals' cost, and whether those totals keep their hard rules. */
  readonly cost: number;
  readonly isValid: boolean;
  readonly links: Int32Array;
  readonly amounts: Float64Array;
  /** What the search adds to its cost. */
  extra: number;
  weight: number;
  idle: number;
}

const enum Link {
  Sum,
  Multiplier,
  Low,
  High,
  Below,
  Above,
  Stride,
}

export class Blend {
  /** By row. The weights of a row's plans add up to 1, once it has any. */
  readonly plans: Plan[][];
  /** By link: what one more unit would cost. */
  readonly prices: Float64Array;
  /** Numbers read since the caller last reset it. */
  work = 0;
  private areTotalsKept = true;
  private readonly numbers: Float64Array;
  /** All 0 between uses. */
  private readonly scratch: Float64Array;

  /** `stiffness` is how far a price moves for each unit that its link is off. */
  constructor(
    private readonly ledger: Ledger,
    private readonly stiffness: number,
  ) {
    const { links, totals } = ledger;
    this.plans = totals.map(() => []);
    this.prices = new Float64Array(links.length);
    this.numbers = new Float64Array(Link.Stride * links.length);
    this.scratch = new Float64Array(totals.reduce((most, { length }) => Math.max(most, length), links.length));
    links.forEach(({ low, high, below, above }, link) => {
      this.numbers.set([0, 0, low, high, below, above], Link.Stride * link);
      this.shift(link, 0);
    });
  }

  /** What the row's totals cost under the first `length` choices. It sets `areTotalsKept`. */
  costOfTotals(row: number, choices: Int32Array, length: number): number {
    const { scratch } = this;
    const { totalUses } = this.ledger;
    const totals = this.ledger.totals[row];
    let cost = 0;
    this.areTotalsKept = true;
    for (let offset = 0; offset < length && totals.length > 0; offset++) {
      for (let use = totalUses.first[choices[offset]]; use < totalUses.first[choices[offset] + 1]; use++)
        scratch[totalUses.sums[use]] += totalUses.amounts[use];
    }
    for (let total = 0; total < totals.length; total++) {
      const sum = totals[total];
      const own = costOf(sum, scratch[total]);
      // Rounding can put a total a hair outside its range.
      if (own > 1e-7 * (sum.below + sum.above)) {
        cost += own;
        this.areTotalsKept &&= !sum.isHard;
      }
      scratch[total] = 0;
    }
    return cost;
  }

  /** `fine` is what the plan costs besides, and `holds` whether it keeps the rules that the ledger leaves out. */
  createPlan(row: number, choices: Int32Array, fine = 0, holds = true): Plan {
    const { scratch, ledger } = this;
    const { linkUses } = ledger;
    let cost = fine + this.costOfTotals(row, choices, choices.length);
    const isValid = holds && this.areTotalsKept;
    for (let offset = 0; offset < choices.length; offset++) cost += ledger.costs[choices[offset]];
    const touched: number[] = [];
    for (let offset = 0; offset < choices.length; offset++) {
      for (let use = linkUses.first[choices[offset]]; use < linkUses.first[choices[offset] + 1]; use++) {
        if (scratch[linkUses.sums[use]] === 0) touched.push(linkUses.sums[use]);
        scratch[linkUses.sums[use]] += linkUses.amounts[use];
      }
    }
    const links = new Int32Array(touched);
    const amounts = new Float64Array(links.length);
    for (let index = 0; index < links.length; index++) {
      amounts[index] = scratch[links[index]];
      scratch[links[index]] = 0;
    }
    this.work += 400 + 8 * choices.length;
    return { choices, cost, isValid, links, amounts, extra: 0, weight: 0, idle: 0 };
  }

  /** The plan's cost with the links at their present prices. */
  priceOf({ cost, extra, links, amounts }: Plan): number {
    const { prices } = this;
    let price = cost + extra;
    for (let index = 0; index < links.length; index++) price += prices[links[index]] * amounts[index];
    this.work += links.length + 4;
    return price;
  }

  leastPrice(row: number): number {
    let least = Infinity;
    for (const plan of this.plans[row]) least = Math.min(least, this.priceOf(plan));
    return least;
  }

  heaviest(row: number): Plan {
    return this.plans[row].reduce((most, plan) => (plan.weight > most.weight ? plan : most));
  }

  /** Gives all of the row's weight to its heaviest plan, or to the heaviest valid one if there is any. */
  settle(row: number): void {
    const plans = this.plans[row];
    const merit = ({ isValid, weight }: Plan): number => (isValid ? 2 : 0) + weight;
    const chosen = plans.reduce((most, plan) => (merit(plan) > merit(most) ? plan : most));
    for (const plan of plans) this.reweigh(plan, +(plan === chosen) - plan.weight);
  }

  /** Trades weight between each of the row's plans and a heavy one, as far as that pays. */
  balance(row: number): void {
    const plans = this.plans[row];
    let anchor = this.heaviest(row);
    let anchorPrice = this.priceOf(anchor);
    let kept = 0;
    for (let index = 0; index < plans.length; index++) {
      const plan = plans[index];
      const gain = plan === anchor ? 0 : anchorPrice - this.priceOf(plan);
      if (gain > 0 || (gain < 0 && plan.weight > 0)) {
        const best = gain / (this.stiffness * this.distance(plan, anchor));
        const moved = Math.max(-plan.weight, Math.min(anchor.weight, best));
        this.reweigh(plan, moved);
        this.reweigh(anchor, -moved);
        if (plan.weight > anchor.weight) anchor = plan;
        anchorPrice = this.priceOf(anchor);
      }
      plan.idle = plan.weight > 0 ? 0 : plan.idle + 1;
      if (plan.idle <= PATIENCE) plans[kept++] = plan;
    }
    plans.length = kept;
  }

  /** Moves each multiplier this part of the way to its price. */
  learn(rate: number): void {
    const { numbers, prices } = this;
    for (let link = 0; link < prices.length; link++) {
      numbers[Link.Stride * link + Link.Multiplier] +=
        rate * (prices[link] - numbers[Link.Stride * link + Link.Multiplier]);
      this.shift(link, 0);
    }
    this.work += 4 * prices.length;
  }

  /** The square of the distance between what two plans add to the links. */
  private distance(first: Plan, second: Plan): number {
    const { scratch } = this;
    let square = 0;
    for (let index = 0; index < first.links.length; index++) {
      scratch[first.links[index]] = first.amounts[index];
      square += first.amounts[index] * first.amounts[index];
    }
    for (let index = 0; index < second.links.length; index++)
      square += second.amounts[index] * (second.amounts[index] - 2 * scratch[second.links[index]]);
    for (let index = 0; index < first.links.length; index++) scratch[first.links[index]] = 0;
    this.work += 2 * first.links.length + second.links.length;
    return Math.max(square, 1e-9);
  }

  private reweigh(plan: Plan, change: number): void {
    if (change === 0) return;
    const { links, amounts } = plan;
    plan.weight += change;
    for (let index = 0; index < links.length; index++) this.shift(links[index], change * amounts[index]);
    this.work += 3 * links.length;
  }

  private shift(link: number, amount: number): void {
    const { numbers, stiffness } = this;
    const at = Link.Stride * link;
    const sum = (numbers[at + Link.Sum] += amount);
    const rising = numbers[at + Link.Multiplier] + stiffness * (sum - numbers[at + Link.High]);
    const falling = numbers[at + Link.Multiplier] + stiffness * (sum - numbers[at + Link.Low]);
    const above = numbers[at + Link.Above];
    const below = -numbers[at + Link.Below];
    this.prices[link] =
      rising > 0 ? (rising < above ? rising : above) : falling < 0 ? (falling > below ? falling : below) : 0;
  }
}
