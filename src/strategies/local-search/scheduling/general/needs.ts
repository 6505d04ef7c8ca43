// What each interval asks of the decoder while it is present.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import type { Arc } from '../structure/arcs.js';
import type { Shop } from '../structure/shop.js';
import { durationOf, NONE, presenceOf, startOf } from '../structure/sums.js';
import { LoadBookings, MachineBookings, type Bookings } from './bookings.js';

/** An arc as seen from one of its ends. */
export interface Tie {
  /** The activity at the other end and the node of that interval's presence, or `NONE` for time 0. */
  readonly other: number;
  readonly presence: number;
  readonly lag: number;
  /** The arc, if it has terms or waivers. */
  readonly varying: Arc | undefined;
}

export interface Claim {
  readonly bookings: Bookings;
  readonly slot: number;
  /** Nodes, or `NONE` on a machine. */
  readonly demand: number;
  readonly capacity: number;
}

export interface Needs {
  /** The nodes of its parts. */
  readonly start: number;
  readonly duration: number;
  readonly presence: number;
  /** The arcs that lead to it, and the backward ones that leave it. */
  readonly waits: Tie[];
  readonly limits: Tie[];
  readonly claims: Claim[];
  readonly breaks: Float64Array[];
}

/** By interval. The bookings read demands and capacities from `values`. */
export function* gatherNeeds(shop: Shop, values: Float64Array): Steps<{ needs: Needs[]; resources: Bookings[] }> {
  const { problem, activityOf } = shop;
  const pace = new Pace();
  const needs: Needs[] = [];
  for (let interval = 0; interval < activityOf.length; interval++) {
    const [start, duration, presence] = [startOf, durationOf, presenceOf].map((partOf) => partOf(problem, interval));
    needs.push({ start, duration, presence, waits: [], limits: [], claims: [], breaks: [] });
    if (pace.due(32)) yield;
  }
  const tie = (arc: Arc, other: number): Tie => ({
    other: other === NONE ? NONE : activityOf[other],
    presence: other === NONE ? NONE : needs[other].presence,
    lag: arc.lag,
    varying: arc.terms.length + arc.waivers.length > 0 ? arc : undefined,
  });
  for (const arcs of [shop.forward, shop.backward]) {
    for (const arc of arcs) {
      if (arc.to !== NONE) needs[arc.to].waits.push(tie(arc, arc.from));
      if (arcs === shop.backward) needs[arc.from].limits.push(tie(arc, arc.to));
      if (pace.due(16)) yield;
    }
  }
  for (const { interval, edges } of shop.breaks) needs[interval].breaks.push(edges);
  const resources: Bookings[] = [];
  for (const { intervals, load, setups, longestSetup } of shop.resources) {
    const bookings = load
      ? new LoadBookings(load.demands, load.capacity, values)
      : new MachineBookings(intervals.length, setups, longestSetup);
    resources.push(bookings);
    intervals.forEach((interval, slot) =>
      needs[interval].claims.push({
        bookings,
        slot,
        demand: load?.demands[slot] ?? NONE,
        capacity: load?.capacity ?? NONE,
      }),
    );
    if (pace.due(16 * intervals.length)) yield;
  }
  return { needs, resources };
}

/** The nodes whose values the decoder reads, apart from the durations at an arc's own ends. No start affects them. */
export function parametersOf({ problem, forward, backward, resources }: Shop): number[] {
  const readBy = ({ from, to, terms, waivers }: Arc): number[] => {
    const isOwn = (node: number): boolean =>
      [from, to].some((end) => end !== NONE && durationOf(problem, end) === node);
    return [...terms.map(({ node }) => node).filter((node) => !isOwn(node)), ...waivers];
  };
  return [
    ...forward
      .concat(backward)
      .filter(({ terms, waivers }) => terms.length + waivers.length > 0)
      .flatMap(readBy),
    ...resources.flatMap(({ load }) => (load ? [load.capacity, ...load.demands] : [])),
  ];
}

/** Minus infinity if the arc is waived. */
export function lagOf({ lag, varying }: Tie, values: Float64Array): number {
  if (varying === undefined) return lag;
  const { terms, waivers } = varying;
  for (let at = 0; at < waivers.length; at++) if (values[waivers[at]] === 1) return -Infinity;
  let total = lag;
  for (let at = 0; at < terms.length; at++) {
    const { node, factor, when } = terms[at];
    total += factor * (when === undefined ? values[node] : +(values[node] === when));
  }
  return total;
}
