// Derives a schedule from an arrangement: each activity in turn starts as early as it may, in a gap if one fits.
//
// The head of the list that is as it was last time stays placed.
// If no activity has an excess, the assignment meets every constraint that the layout calls decoded.
import { firstWindowAfter } from '../../../../constraints/avoids/definition.js';
import type { DirectEvaluator } from '../../../../engines/direct.js';
import type { Steps } from '../../../../expressions/steps.js';
import { Cone } from '../report.js';
import { NONE } from '../structure/sums.js';
import { Arrangement } from './arrangement.js';
import type { Bookings } from './bookings.js';
import type { Layout } from './layout.js';
import { gatherNeeds, lagOf, parametersOf, type Needs } from './needs.js';
import { Shapes } from './shapes.js';

const PLACEMENTS_PER_BATCH = 256;
/** Maximal gaps may have activities placed again, up to this many times their number and a few more. */
const MOST_PLACEMENTS = 5;
const SPARE_PLACEMENTS = 32;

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
  /** By place: the earliest place that a maximal gap went back to from there. */
  private readonly returns: Int32Array;
  private readonly shapes: Shapes;
  /** What was decoded last, and whether the bookings stand for it. */
  private readonly last: Arrangement;
  private isReusable = false;
  /** By activity: whether the lags or demands of others depend on its shape. */
  private readonly isInfluential: Uint8Array;
  private readonly reshaped: number[] = [];
  /** The capacities that could be negative, which nothing would satisfy. */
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
    this.returns = new Int32Array(activities.length);
    this.shapes = new Shapes(layout, needs, direct.values);
    this.last = new Arrangement(layout);
    this.isInfluential = new Uint8Array(activities.length);
    needs.forEach(({ duration, presence }, interval) => {
      const isRead = [duration, presence].some((node) => node < problem.variableCount && parameters.marks[node] === 1);
      if (isRead) this.isInfluential[layout.shop.activityOf[interval]] = 1;
    });
    this.capacities = layout.shop.resources.flatMap(({ load }) =>
      load && problem.lower[load.capacity] < 0 ? [load.capacity] : [],
    );
  }

  /** Returns how many placements it took. With `isChoosing`, each activity takes the options that end it soonest. */
  *decode(arrangement: Arrangement, isChoosing = false): Steps<number> {
    const { last, returns } = this;
    const { order } = last;
    const first = this.isReusable && !isChoosing ? this.firstChange(arrangement) : 0;
    if (first === 0) yield* this.begin(arrangement);
    else this.rewind(arrangement, first);
    for (let place = first; place < order.length; place++) {
      this.floors[order[place]] = -Infinity;
      returns[place] = place;
    }
    let placements = 0;
    for (let place = first; place < order.length;) {
      if (isChoosing) this.choose(last, order[place]);
      const mayGoBack = !isChoosing && placements < MOST_PLACEMENTS * order.length + SPARE_PLACEMENTS;
      const resumeAt = this.place(last, place, mayGoBack);
      if (resumeAt < returns[place]) returns[place] = resumeAt;
      for (; place >= resumeAt; place--) this.cancel(last, order[place]);
      place = resumeAt;
      if (++placements % PLACEMENTS_PER_BATCH === 0) yield;
    }
    this.isReusable = !isChoosing;
    arrangement.copy(last);
    for (const capacity of this.capacities) arrangement.excesses[0] += Math.max(0, -this.values[capacity]);
    return placements;
  }

  /** The first place that must be decoded again. It notes the activities whose shape has changed. */
  private firstChange({ order, members, holds, durations, settings }: Arrangement): number {
    const { last, places, reshaped, returns } = this;
    const { firstMember } = this.layout;
    for (let index = 0; index < settings.length; index++) if (settings[index] !== last.settings[index]) return 0;
    let first = 0;
    while (first < order.length && order[first] === last.order[first]) first++;
    reshaped.length = 0;
    for (let activity = 0, member = 0; activity < order.length; activity++) {
      let isReshaped = durations[activity] !== last.durations[activity];
      for (; member < firstMember[activity + 1]; member++) isReshaped ||= members[member] !== last.members[member];
      if (isReshaped && this.isInfluential[activity] === 1) return 0;
      if (isReshaped) reshaped.push(activity);
      if (isReshaped || holds[activity] !== last.holds[activity]) first = Math.min(first, places[activity]);
    }
    if (this.layout.hasMaximalGaps)
      for (let place = order.length - 1; place >= first; place--) first = Math.min(first, returns[place]);
    // Cancelling nearly all costs more than starting afresh.
    return 8 * first < order.length ? 0 : first;
  }

  private *begin(arrangement: Arrangement): Steps {
    const { last, values, layout } = this;
    last.copyDecisions(arrangement);
    for (let index = 0; index < layout.free.length; index++) values[layout.free[index]] = last.settings[index];
    for (let activity = 0; activity < last.order.length; activity++) this.shapes.write(last, activity);
    if (this.parameters.nodes.length > 0) yield* this.parameters.update(this.direct);
    for (const bookings of this.resources) bookings.clear();
    this.places.fill(NONE);
  }

  private rewind(arrangement: Arrangement, first: number): void {
    const { last } = this;
    for (let place = last.order.length - 1; place >= first; place--) this.cancel(last, last.order[place]);
    last.copyDecisions(arrangement);
    for (const activity of this.reshaped) this.shapes.write(last, activity);
  }

  private choose(arrangement: Arrangement, activity: number): void {
    const { members } = arrangement;
    this.layout.shop.activities[activity].choices.forEach(({ open }, choice) => {
      const member = this.layout.firstMember[activity] + 1 + choice;
      const ends = open.map((option) => {
        members[member] = option;
        this.shapes.write(arrangement, activity);
        const start = this.earliest(arrangement, activity);
        const isUnfit = this.shapes.mismatches[activity] > 0 || start > this.upper[this.needs[option].start];
        return isUnfit ? Infinity : start + 2 * this.shapes.durations[activity];
      });
      members[member] = open[ends.indexOf(ends.reduce((least, end) => Math.min(least, end)))];
      this.shapes.write(arrangement, activity);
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
    const duration = this.shapes.durations[activity];
    let excess = this.shapes.mismatches[activity];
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
    const duration = this.shapes.durations[activity];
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
      const { claims } = this.needs[members[member]];
      for (let at = 0; at < claims.length; at++)
        claims[at].bookings.cancel(claims[at].slot, starts[activity], duration);
    }
  }
}

function pastBreaks(edges: Float64Array, from: number, duration: number): number {
  let time = from;
  for (let at = firstWindowAfter(edges, from); at < edges.length && edges[at] < time + duration; at += 2)
    time = edges[at + 1];
  return time;
}
