// A beam search for cheap ways through a row that also keep its totals. The relaxation says what the rest of a way
// would cost, and what it would add to the few totals that are *watched*; the others count once they are exceeded.
import type { Steps } from '../../../expressions/steps.js';
import type { Ledger } from './ledger.js';
import { Arc } from './paths.js';
import type { Course, Relaxation } from './relaxation.js';
import { costOf } from './sums.js';

const WATCHED = 3;
const WORK_BETWEEN_PAUSES = 50_000;
export const WIDEST_BEAM = 256;
const MOST_CANDIDATES = 16 * WIDEST_BEAM;
const TABLE_SIZE = 2 * MOST_CANDIDATES;

/** Offsets into a label's numbers, which begin with its watched totals. */
const enum Label {
  Price = 3,
  /** The price to the end, with a guess at what bringing the watched totals into range will add. */
  Score,
  Stride,
}

/** For each watched total. */
const enum Limit {
  Low,
  High,
  Below,
  Above,
  Stride,
}

export class Beam {
  /** Arcs looked at since the caller last reset it. */
  work = 0;
  /** `WATCHED` for each choice, and for each node what its cheapest way on adds. */
  private readonly uses: Float64Array;
  private rests = new Float64Array(0);
  private readonly limits = new Float64Array(WATCHED * Limit.Stride);
  /** The totals that are not watched and could be exceeded: by total, a slot or -1; by slot, the limit and the fine. */
  private readonly slots: Int32Array;
  private readonly caps: Float64Array;
  private readonly fines: Float64Array;
  private slotCount = 0;
  private readonly ranking: number[] = [];

  private readonly labels = new Float64Array(Label.Stride * WIDEST_BEAM);
  private counts: Float64Array;
  private nextCounts: Float64Array;
  private width = 0;
  /** `WIDEST_BEAM` for each offset: the arc that a label came by, and the label that it came from. */
  private readonly arcs: Int32Array;
  private readonly parents: Uint8Array;

  private readonly candidates = new Float64Array(Label.Stride * MOST_CANDIDATES);
  private readonly candidateArcs = new Int32Array(MOST_CANDIDATES);
  private readonly candidateParents = new Uint8Array(MOST_CANDIDATES);
  private readonly scores = new Float64Array(MOST_CANDIDATES);
  private candidateCount = 0;
  /** Stale entries are told by their fields, so it is never cleared. */
  private readonly table = new Int32Array(TABLE_SIZE);

  /** `spread` is about how much the prices of two choices differ. */
  constructor(
    private readonly ledger: Ledger,
    private readonly relaxation: Relaxation,
    private readonly spread: number,
  ) {
    const { rows } = ledger;
    const longest = ledger.totals.reduce((most, _, row) => Math.max(most, rows.first[row + 1] - rows.first[row]), 0);
    const totalCount = relaxation.uses.length;
    this.uses = new Float64Array(WATCHED * relaxation.prices.length);
    this.slots = new Int32Array(totalCount);
    this.caps = new Float64Array(totalCount);
    this.fines = new Float64Array(totalCount);
    this.counts = new Float64Array(totalCount * WIDEST_BEAM);
    this.nextCounts = new Float64Array(totalCount * WIDEST_BEAM);
    this.arcs = new Int32Array((longest + 1) * WIDEST_BEAM);
    this.parents = new Uint8Array((longest + 1) * WIDEST_BEAM);
  }

  /** Call it after the relaxation. Returns how many ways it has found with a price below `ceiling`. */
  *search(course: Course, width: number, ceiling: number): Steps<number> {
    this.watch(course);
    this.lookAhead(course);
    this.labels.fill(0, 0, Label.Stride);
    this.counts.fill(0, 0, this.slotCount);
    this.width = 1;
    for (let offset = 0, pauseAt = WORK_BETWEEN_PAUSES; offset < course.layers.length && this.width > 0; offset++) {
      this.extend(course, offset, ceiling);
      this.select(course, offset, width);
      if (this.work < pauseAt) continue;
      pauseAt = this.work + WORK_BETWEEN_PAUSES;
      yield;
    }
    return this.width;
  }

  /** The cost of one of the ways, if no total that is not watched falls short. */
  costOf({ charges, totals }: Course, way: number): number {
    const { labels, ranking, counts, slots } = this;
    let cost = labels[Label.Stride * way + Label.Price];
    for (let rank = 0; rank < totals.length; rank++) {
      const total = ranking[rank];
      const use = rank < WATCHED ? labels[Label.Stride * way + rank] : counts[way * this.slotCount + slots[total]];
      cost += (rank < WATCHED ? costOf(totals[total], use) : 0) - charges[total] * use;
    }
    return cost;
  }

  /** The ledger's choices along one of the ways. */
  choicesOf({ firstPlace, layers }: Course, way: number): Int32Array {
    const choices = new Int32Array(layers.length);
    for (let offset = layers.length, label = way; offset > 0; label = this.parents[offset-- * WIDEST_BEAM + label])
      choices[offset - 1] =
        this.ledger.firstChoice[firstPlace + offset - 1] + (this.arcs[offset * WIDEST_BEAM + label] & Arc.ChoiceMask);
    return choices;
  }

  /** Watches the totals that could fall short, and then the most heavily charged. */
  private watch({ charges, totals }: Course): void {
    const { ranking, limits, slots } = this;
    ranking.length = totals.length;
    for (let total = 0; total < totals.length; total++) ranking[total] = total;
    if (totals.length > WATCHED)
      ranking.sort((a, b) => +(totals[b].low > 0) - +(totals[a].low > 0) || charges[b] - charges[a] || a - b);
    limits.fill(0);
    this.slotCount = Math.max(0, totals.length - WATCHED);
    ranking.forEach((total, rank) => {
      const { low, high, below, above } = totals[total];
      const charge = charges[total];
      slots[total] = rank - WATCHED;
      if (rank >= WATCHED) {
        this.caps[rank - WATCHED] = high + 1e-9;
        this.fines[rank - WATCHED] = above;
        return;
      }
      // A charge is refunded up to its limit, so to stay short of that limit is a loss too.
      limits[Limit.Stride * rank + Limit.Low] = charge > 0 ? high : low;
      limits[Limit.Stride * rank + Limit.High] = charge < 0 ? low : high;
      limits[Limit.Stride * rank + Limit.Below] = charge > 0 ? charge : below + charge;
      limits[Limit.Stride * rank + Limit.Above] = charge < 0 ? -charge : above - charge;
    });
  }

  private lookAhead({ firstPlace, layers, firstNode }: Course): void {
    const { uses, slots, ledger } = this;
    const { values, bestArcs } = this.relaxation;
    const { first, sums, amounts } = ledger.totalUses;
    const from = ledger.firstChoice[firstPlace];
    const to = ledger.firstChoice[firstPlace + layers.length];
    uses.fill(0, 0, WATCHED * (to - from));
    for (let choice = from; choice < to; choice++) {
      for (let use = first[choice], end = first[choice + 1]; use < end; use++)
        if (slots[sums[use]] < 0) uses[WATCHED * (choice - from + 1) + slots[sums[use]]] += amounts[use];
    }
    if (this.rests.length < WATCHED * values.length) this.rests = new Float64Array(WATCHED * values.length);
    const { rests } = this;
    rests.fill(0, WATCHED * firstNode[layers.length], WATCHED * (firstNode[layers.length] + 1));
    for (let offset = layers.length - 1; offset >= 0; offset--) {
      const choices = ledger.firstChoice[firstPlace + offset] - from;
      for (let node = firstNode[offset], targets = firstNode[offset + 1]; node < targets; node++) {
        const choice = WATCHED * (choices + (bestArcs[node] & Arc.ChoiceMask));
        const target = WATCHED * (targets + (bestArcs[node] >> Arc.Shift));
        rests[WATCHED * node] = uses[choice] + rests[target];
        rests[WATCHED * node + 1] = uses[choice + 1] + rests[target + 1];
        rests[WATCHED * node + 2] = uses[choice + 2] + rests[target + 2];
      }
    }
  }

  /** The more places are left, the cheaper it is to bring a total back; `steepness` says how dear it is by now. */
  private detour(rank: number, use: number, steepness: number): number {
    const { limits } = this;
    const at = Limit.Stride * rank;
    const shortfall = limits[at + Limit.Low] - use;
    const excess = use - limits[at + Limit.High];
    if (shortfall <= 0 && excess <= 0) return 0;
    const distance = shortfall > 0 ? shortfall : excess;
    const guess = steepness * (1 + distance);
    const most = limits[at + (shortfall > 0 ? Limit.Below : Limit.Above)];
    return distance * (guess < most ? guess : most);
  }

  private extend({ firstPlace, layers, firstNode }: Course, offset: number, ceiling: number): void {
    const { labels, candidates, candidateArcs, table, uses, rests, ledger } = this;
    const { prices, values } = this.relaxation;
    const { first, arcs } = layers[offset];
    const firstChoice = ledger.firstChoice[firstPlace + offset];
    const choices = firstChoice - ledger.firstChoice[firstPlace];
    const targets = firstNode[offset + 1];
    const steepness = this.spread / (layers.length - 1 - offset);
    let count = 0;
    for (let label = 0; label < this.width; label++) {
      const at = Label.Stride * label;
      const node = offset === 0 ? 0 : this.arcs[offset * WIDEST_BEAM + label] >> Arc.Shift;
      this.work += first[node + 1] - first[node];
      for (let index = first[node], end = first[node + 1]; index < end && count < MOST_CANDIDATES; index++) {
        const arc = arcs[index];
        const choice = choices + (arc & Arc.ChoiceMask);
        const target = targets + (arc >> Arc.Shift);
        let price = labels[at + Label.Price] + prices[choice];
        if (!(price + values[target] < ceiling)) continue;
        if (this.slotCount > 0) price += this.fineFor(label, firstChoice + (arc & Arc.ChoiceMask));
        if (price + values[target] >= ceiling) continue;
        const use0 = labels[at] + uses[WATCHED * choice];
        const use1 = labels[at + 1] + uses[WATCHED * choice + 1];
        const use2 = labels[at + 2] + uses[WATCHED * choice + 2];
        const hash = Math.imul(target + ((use0 * 70001 + use1 * 1009003 + use2 * 5003) | 0), 0x9e3779b1) >>> 19;
        let candidate = table[hash];
        let into = Label.Stride * candidate;
        const isKnown =
          candidate < count &&
          candidateArcs[candidate] >> Arc.Shift === arc >> Arc.Shift &&
          Math.abs(candidates[into] - use0) +
            Math.abs(candidates[into + 1] - use1) +
            Math.abs(candidates[into + 2] - use2) <
            1e-7;
        if (isKnown) {
          if (candidates[into + Label.Price] <= price) continue;
          candidates[into + Label.Score] += price - candidates[into + Label.Price];
        } else {
          table[hash] = candidate = count++;
          into = Label.Stride * candidate;
          candidates[into] = use0;
          candidates[into + 1] = use1;
          candidates[into + 2] = use2;
          candidates[into + Label.Score] =
            price +
            values[target] +
            this.detour(0, use0 + rests[WATCHED * target], steepness) +
            this.detour(1, use1 + rests[WATCHED * target + 1], steepness) +
            this.detour(2, use2 + rests[WATCHED * target + 2], steepness);
          this.work += 4;
        }
        candidates[into + Label.Price] = price;
        candidateArcs[candidate] = arc;
        this.candidateParents[candidate] = label;
      }
    }
    this.candidateCount = count;
  }

  private fineFor(label: number, choice: number): number {
    const { first, sums, amounts } = this.ledger.totalUses;
    let fine = 0;
    for (let use = first[choice], end = first[choice + 1]; use < end; use++) {
      const slot = this.slots[sums[use]];
      if (slot < 0) continue;
      const excess = this.counts[label * this.slotCount + slot] + amounts[use] - this.caps[slot];
      if (excess > 0) fine += this.fines[slot] * Math.min(excess, amounts[use]);
    }
    return fine;
  }

  private select({ firstPlace }: Course, offset: number, width: number): void {
    const { labels, candidates, scores, candidateCount, counts, nextCounts, slotCount, slots, ledger } = this;
    const { first, sums, amounts } = ledger.totalUses;
    for (let candidate = 0; candidate < candidateCount; candidate++)
      scores[candidate] = candidates[Label.Stride * candidate + Label.Score];
    const cutoff = candidateCount > width ? nthLeast(scores, candidateCount, width - 1) : Infinity;
    let ties = width;
    for (let index = 0; index < width && cutoff < Infinity; index++) if (scores[index] < cutoff) ties--;
    let kept = 0;
    for (let candidate = 0; candidate < candidateCount; candidate++) {
      const score = candidates[Label.Stride * candidate + Label.Score];
      if (score > cutoff || (score === cutoff && ties-- <= 0)) continue;
      const arc = (this.arcs[(offset + 1) * WIDEST_BEAM + kept] = this.candidateArcs[candidate]);
      const parent = (this.parents[(offset + 1) * WIDEST_BEAM + kept] = this.candidateParents[candidate]);
      for (let field = 0; field <= Label.Price; field++)
        labels[Label.Stride * kept + field] = candidates[Label.Stride * candidate + field];
      if (slotCount > 0) {
        const choice = ledger.firstChoice[firstPlace + offset] + (arc & Arc.ChoiceMask);
        for (let slot = 0; slot < slotCount; slot++)
          nextCounts[kept * slotCount + slot] = counts[parent * slotCount + slot];
        for (let use = first[choice]; use < first[choice + 1]; use++)
          if (slots[sums[use]] >= 0) nextCounts[kept * slotCount + slots[sums[use]]] += amounts[use];
      }
      kept++;
    }
    this.counts = nextCounts;
    this.nextCounts = counts;
    this.width = kept;
  }
}

/** Hoare's selection. It leaves the `rank + 1` least of the first `count` numbers in front. */
function nthLeast(numbers: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = numbers[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (numbers[left] < pivot) left++;
      while (numbers[right] > pivot) right--;
      if (left > right) break;
      const swapped = numbers[left];
      numbers[left++] = numbers[right];
      numbers[right--] = swapped;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
  return numbers[rank];
}
