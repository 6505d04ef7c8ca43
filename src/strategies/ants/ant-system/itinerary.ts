// The order in which an ant takes the variables, and which of them it borrows from its donor.
import { Agenda } from '../../../engines/construction/agenda.js';
import type { Construction } from '../../../engines/construction/construction.js';
import type { Random } from '../../../engines/random.js';
import { listOf, type Adjacency } from '../../../problem/adjacency.js';
import type { AntSystemSettings } from './options.js';

export class Itinerary {
  /** The free variables: the borrowed ones lead, but for the starts, which go by time. */
  readonly order: Int32Array;
  /** By variable: 1 if the ant borrows it. */
  readonly isBorrowed: Uint8Array;
  private readonly agenda: Agenda;
  private readonly keys: Float64Array;
  private readonly starts: Int32Array;
  /** By variable: where it stands in `order`, while related variables are being picked. */
  private readonly places: Int32Array;

  constructor(
    private readonly construction: Construction,
    private readonly settings: AntSystemSettings,
    private readonly partners: Adjacency,
    private readonly random: Random,
  ) {
    const { free, ordering, problem } = construction;
    this.order = free.slice();
    this.isBorrowed = new Uint8Array(problem.variableCount);
    this.agenda = new Agenda(ordering);
    this.keys = new Float64Array(problem.variableCount);
    this.starts = free.filter((variable) => ordering.isStart[variable] === 1);
    this.places = new Int32Array(problem.variableCount);
  }

  /** A warm start lends every value that it has. */
  planFromHints(hints: Float64Array): void {
    const { order, isBorrowed } = this;
    this.shuffle(order.length);
    for (const variable of order) isBorrowed[variable] = +!Number.isNaN(hints[variable]);
    order.sort((one, other) => isBorrowed[other] - isBorrowed[one]);
    this.arrange(hints);
  }

  plan(donor: Float64Array | undefined): void {
    const { order, isBorrowed } = this;
    const borrowed = donor === undefined ? 0 : this.drawBorrowed();
    if (borrowed > 0 && this.settings.rebuild === 'related') this.pickRelated(borrowed);
    else this.shuffle(order.length);
    for (let at = 0; at < order.length; at++) isBorrowed[order[at]] = +(at < borrowed);
    if (borrowed > 0 && !this.agenda.isUnordered) this.freeFollowers(borrowed);
    this.arrange(donor);
  }

  /** A value that only completes another, as a seat does a row, is no use once that one is rebuilt. */
  private freeFollowers(borrowed: number): void {
    const { order, isBorrowed } = this;
    const { successors, isFollower, isStart } = this.construction.ordering;
    for (let at = borrowed; at < order.length; at++) {
      for (const follower of listOf(successors, order[at]))
        if (isFollower[follower] === 1 && isStart[follower] === 0) isBorrowed[follower] = 0;
    }
  }

  /** When varied, each order of magnitude of the rebuilt part is as likely as another. */
  private drawBorrowed(): number {
    const { length } = this.order;
    const { borrow } = this.settings;
    if (borrow !== 'varied') return Math.max(0, Math.min(length - 1, Math.round(borrow * length)));
    return Math.max(0, length - Math.floor(2 * (0.5 + length / 2) ** this.random.next()));
  }

  /** Shuffles the last `count` of the order. */
  private shuffle(count: number): void {
    const { order, random } = this;
    for (let left = count, from = order.length - count; left > 1; left--) {
      const other = from + random.below(left);
      const moved = order[other];
      order[other] = order[from + left - 1];
      order[from + left - 1] = moved;
    }
  }

  /** Grows the rebuilt part, at the end of the order, through the partners of what is in it. */
  private pickRelated(borrowed: number): void {
    const { order, places, random } = this;
    const { first, items } = this.partners;
    for (let at = 0; at < order.length; at++) places[order[at]] = at;
    for (let last = order.length - 1; last >= borrowed; last--) {
      let place = random.below(last + 1);
      for (let tries = last === order.length - 1 ? 0 : 4; tries > 0; tries--) {
        const member = order[last + 1 + random.below(order.length - last - 1)];
        const count = first[member + 1] - first[member];
        const partnerPlace = count === 0 ? order.length : places[items[first[member] + random.below(count)]];
        if (partnerPlace > last) continue;
        place = partnerPlace;
        break;
      }
      const picked = order[place];
      order[place] = order[last];
      places[order[place]] = place;
      order[last] = picked;
      places[picked] = last;
    }
    this.shuffle(order.length - borrowed);
  }

  /** Borrowed starts keep the donor's order in time, and the others shift at random from there, or from their heads. */
  private arrange(donor: Float64Array | undefined): void {
    const { order, starts, keys, random, isBorrowed } = this;
    const { ordering, meter } = this.construction;
    meter.work += order.length >> 1;
    if (starts.length > 0) {
      let [earliest, latest] = [Infinity, -Infinity];
      for (const start of starts) {
        keys[start] = donor === undefined || Number.isNaN(donor[start]) ? ordering.heads[start] : donor[start];
        earliest = Math.min(earliest, keys[start]);
        latest = Math.max(latest, keys[start]);
      }
      for (const start of starts) {
        const spread = isBorrowed[start] === 1 ? 1 : 1 + (latest - earliest) / 2;
        keys[start] += spread * (random.next() - 0.5);
      }
      order.set(order.filter((variable) => ordering.isStart[variable] === 0));
      order.set(
        starts.sort((one, other) => keys[one] - keys[other]),
        order.length - starts.length,
      );
      meter.work += 8 * starts.length;
    }
    if (!this.agenda.isUnordered) this.agenda.arrange(order);
  }
}
