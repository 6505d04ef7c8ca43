// Derives a schedule from an arrangement: each activity in turn starts as early as it may, in a gap if one fits.
//
// If no activity has an excess, the assignment meets every constraint that the layout calls decoded.
import { firstWindowAfter } from '../../../../constraints/avoids/definition.js';
import type { DirectEvaluator } from '../../../../engines/direct.js';
import type { Steps } from '../../../../expressions/steps.js';
import { Cone } from '../report.js';
import { NONE } from '../structure/sums.js';
import type { Arrangement } from './arrangement.js';
import type { Bookings } from './bookings.js';
import type { Layout } from './layout.js';
import { gatherNeeds, lagOf, parametersOf, type Needs } from './needs.js';

const PLACEMENTS_PER_BATCH = 256;
/** Maximal gaps may have activities placed again, up to this many times their number. */
const MOST_PLACEMENTS = 40;

export class Decoder {
  /** It writes the assignment, but for the followers, to the values of `direct`. */
  static *create(layout: Layout, direct: DirectEvaluator): Steps<Decoder> {
    const { needs, resources } = yield* gatherNeeds(layout.shop, direct.values);
    const parameters = yield* Cone.create(layout.shop.problem, parametersOf(layout.shop));
    return new Decoder(layout, direct, needs, resources, parameters);
  }

  private readonly values: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** By activity: its place in the order once it is placed, and what maximal gaps have raised its start to. */
  private readonly places: Int32Array;
  private readonly floors: Float64Array;
  /** By activity: its duration, and how far its members disagree on that or on being present. */
  private readonly durations: Float64Array;
  private readonly mismatches: Float64Array;
  /** By member: the interval that `values` has as chosen. */
  private readonly written: Int32Array;
  private readonly capacities: number[];

  private constructor(
    private readonly layout: Layout,
    private readonly direct: DirectEvaluator,
    private readonly needs: readonly Needs[],
    private readonly resources: readonly Bookings[],
    private readonly parameters: Cone,
  ) {
    const { activities, problem } = layout.shop;
    this.values = direct.values;
    this.lower = problem.lower;
    this.upper = problem.upper;
    this.places = new Int32Array(activities.length);
    this.floors = new Float64Array(activities.length);
    this.durations = new Float64Array(activities.length);
    this.mismatches = new Float64Array(activities.length);
    this.written = Int32Array.from(
      activities.flatMap(({ interval, choices }) => [interval, ...choices.map(({ open }) => open[0])]),
    );
    this.capacities = layout.shop.resources.flatMap(({ load }) =>
      load && problem.lower[load.capacity] < 0 ? [load.capacity] : [],
    );
  }

  /** Returns how many placements it took. With `isChoosing`, each activity takes the options that end it soonest. */
  *decode(arrangement: Arrangement, isChoosing = false): Steps<number> {
    const { values, places, layout } = this;
    const { order, settings, excesses } = arrangement;
    for (let index = 0; index < settings.length; index++) values[layout.free[index]] = settings[index];
    for (let activity = 0; activity < order.length; activity++) this.shape(arrangement, activity);
    if (this.parameters.nodes.length > 0) yield* this.parameters.update(this.direct);
    for (const bookings of this.resources) bookings.clear();
    places.fill(NONE);
    this.floors.fill(-Infinity);
    let placements = 0;
    for (let place = 0; place < order.length;) {
      if (isChoosing) this.choose(arrangement, order[place]);
      const mayGoBack = !isChoosing && placements < MOST_PLACEMENTS * order.length;
      const resumeAt = this.place(arrangement, place, mayGoBack);
      for (; place >= resumeAt; place--) this.cancel(arrangement, order[place]);
      place = resumeAt;
      if (++placements % PLACEMENTS_PER_BATCH === 0) yield;
    }
    for (const capacity of this.capacities) excesses[0] += Math.max(0, -values[capacity]);
    return placements;
  }

  /** Writes the presence and the duration of an activity's intervals. */
  private shape({ members, durations }: Arrangement, activity: number): void {
    const { values, lower, upper, needs, written } = this;
    const first = this.layout.firstMember[activity];
    const end = this.layout.firstMember[activity + 1];
    const isPresent = values[needs[members[first]].presence] === 1;
    let shortest = 0;
    let longest = Infinity;
    let mismatch = 0;
    for (let member = first; member < end; member++) {
      if (written[member] !== members[member]) this.leaveOut(needs[written[member]]);
      const own = needs[(written[member] = members[member])];
      shortest = Math.max(shortest, lower[own.duration]);
      longest = Math.min(longest, upper[own.duration]);
      if (isPresent) values[own.presence] = 1;
      else if (member > first) mismatch += lower[own.presence];
    }
    const duration = (this.durations[activity] = Math.max(shortest, Math.min(longest, durations[activity])));
    this.mismatches[activity] = isPresent ? Math.max(0, shortest - longest) : mismatch;
    for (let member = first; member < end; member++) {
      const own = needs[members[member]];
      if (isPresent) values[own.duration] = Math.min(duration, upper[own.duration]);
      else this.leaveOut(own);
    }
  }

  private leaveOut({ start, duration, presence }: Needs): void {
    const { values, lower } = this;
    values[start] = lower[start];
    values[duration] = lower[duration];
    values[presence] = lower[presence];
  }

  private choose(arrangement: Arrangement, activity: number): void {
    const { members } = arrangement;
    this.layout.shop.activities[activity].choices.forEach(({ open }, choice) => {
      const member = this.layout.firstMember[activity] + 1 + choice;
      const ends = open.map((option) => {
        members[member] = option;
        this.shape(arrangement, activity);
        const start = this.earliest(arrangement, activity);
        const isUnfit = this.mismatches[activity] > 0 || start > this.upper[this.needs[option].start];
        return isUnfit ? Infinity : start + 2 * this.durations[activity];
      });
      members[member] = open[ends.indexOf(ends.reduce((least, end) => Math.min(least, end)))];
      this.shape(arrangement, activity);
    });
  }

  /** Returns the place to go on from, which is an earlier one if a maximal gap has pulled that activity later. */
  private place(arrangement: Arrangement, place: number, mayGoBack: boolean): number {
    const { values, upper, needs, places } = this;
    const { members, starts } = arrangement;
    const activity = arrangement.order[place];
    const first = this.layout.firstMember[activity];
    const isPresent = values[needs[members[first]].presence] === 1;
    const start = (starts[activity] = this.earliest(arrangement, activity));
    const duration = isPresent ? this.durations[activity] : 0;
    let excess = this.mismatches[activity];
    let resumeAt = place + 1;
    places[activity] = place;
    for (let member = first; isPresent && member < this.layout.firstMember[activity + 1]; member++) {
      const { start: variable, claims, limits } = needs[members[member]];
      values[variable] = Math.min(start, upper[variable]);
      excess += start - values[variable];
      for (let at = 0; duration > 0 && at < claims.length; at++) {
        const { bookings, slot, demand, capacity } = claims[at];
        bookings.book(slot, start, duration, activity);
        if (demand !== NONE) excess += Math.max(0, values[demand] - values[capacity]);
      }
      for (let at = 0; at < limits.length; at++) {
        const { other, presence } = limits[at];
        if (other !== NONE && (places[other] === NONE || values[presence] === 0)) continue;
        const needed = start + lagOf(limits[at], values);
        const lacking = needed - (other === NONE ? 0 : starts[other]);
        if (lacking <= 0) continue;
        excess += lacking;
        if (!mayGoBack || other === NONE || other === activity || start > upper[variable]) continue;
        this.floors[other] = Math.max(this.floors[other], needed);
        resumeAt = Math.min(resumeAt, places[other]);
      }
    }
    arrangement.ends[activity] = start + duration;
    arrangement.excesses[activity] = excess;
    return resumeAt;
  }

  /** Also notes what the activity waits for. An absent one gets the time that it would be ready at. */
  private earliest({ members, starts, holds, blockers }: Arrangement, activity: number): number {
    const { values, needs, places } = this;
    const first = this.layout.firstMember[activity];
    const end = this.layout.firstMember[activity + 1];
    const own = needs[members[first]];
    let time = Math.max(this.floors[activity], Math.min(holds[activity], this.upper[own.start]));
    let blocker = NONE;
    for (let member = first; member < end; member++) {
      const { start, waits } = needs[members[member]];
      time = Math.max(time, this.lower[start]);
      for (let at = 0; at < waits.length; at++) {
        const { other, presence } = waits[at];
        if (other !== NONE && (places[other] === NONE || values[presence] === 0)) continue;
        const ready = (other === NONE ? 0 : starts[other]) + lagOf(waits[at], values);
        if (ready < time) continue;
        time = ready;
        blocker = other;
      }
    }
    const duration = values[own.presence] === 1 ? this.durations[activity] : 0;
    // Each rule may move the start, until a whole turn of them has left it alone.
    for (let turnsLeft = duration > 0 ? 1 : 0, asked = 0; turnsLeft > 0; turnsLeft--) {
      for (let member = first; member < end; member++) {
        const { claims, breaks } = needs[members[member]];
        for (let at = 0; at < breaks.length + claims.length; at++, asked++) {
          const claim = at < claims.length ? claims[at] : undefined;
          const fit = claim
            ? claim.bookings.earliest(claim.slot, time, duration)
            : pastBreaks(breaks[at - claims.length], time, duration);
          if (fit === time) continue;
          time = fit;
          if (claim) blocker = claim.bookings.blocker;
          if (asked > 0) turnsLeft = 2;
        }
      }
    }
    blockers[activity] = blocker;
    return time;
  }

  private cancel({ members, starts, ends }: Arrangement, activity: number): void {
    const { firstMember } = this.layout;
    const duration = ends[activity] - starts[activity];
    this.places[activity] = NONE;
    for (let member = firstMember[activity]; duration > 0 && member < firstMember[activity + 1]; member++) {
      for (const { bookings, slot } of this.needs[members[member]].claims)
        bookings.cancel(slot, starts[activity], duration);
    }
  }
}

function pastBreaks(edges: Float64Array, from: number, duration: number): number {
  let time = from;
  for (let at = firstWindowAfter(edges, from); at < edges.length && edges[at] < time + duration; at += 2)
    time = edges[at + 1];
  return time;
}
