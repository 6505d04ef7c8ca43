// Recognises a cost that is the latest of some ends, each with a constant added.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { inputsOf, kindOf, leastCosts } from '../../../../problem/problem.js';
import type { Shop } from '../structure/shop.js';
import { pastEnd, type Sum } from '../structure/sums.js';

export interface Makespan {
  /** By interval: what is added to its end. */
  readonly tails: Map<number, number>;
  /** It is never less than this. */
  least: number;
  /** The bounds of its followers keep it at or below this. */
  most: number;
  /** The constraints that only define it. */
  readonly constraints: number[];
  /** The least cost at the highest level, given a least makespan. */
  costAt(makespan: number): number;
}

const MOST_PARTS = 2 ** 20;

/** The heaviest term of the highest level that is a makespan. It has no tails if there are no costs at all. */
export function* readMakespan(shop: Shop): Steps<Makespan | undefined> {
  const { costs, lower } = shop.problem;
  if (costs.nodes.length === 0)
    return { tails: new Map(), least: 0, most: Infinity, constraints: [], costAt: () => -Infinity };
  const terms = [...costs.nodes.keys()].filter((term) => costs.levels[term] === 0 && costs.weights[term] > 0);
  const timed = terms.filter((term) => shop.reader.isTimed[costs.nodes[term]] === 1);
  if (timed.length !== 1) return undefined;
  const [node, weight] = [costs.nodes[timed[0]], costs.weights[timed[0]]];
  const [leastCost] = leastCosts(shop.problem);
  const costAt = (makespan: number): number => leastCost + weight * (makespan - lower[node]);
  const makespan: Makespan = { tails: new Map(), least: lower[node], most: Infinity, constraints: [], costAt };
  return (yield* gatherTails(shop, node, makespan)) ? makespan : undefined;
}

/** Walks down through maxima and followers. Every sum that it meets is at most the root. */
function* gatherTails({ problem, reader, followers }: Shop, root: number, makespan: Makespan): Steps<boolean> {
  const followerOf = new Map(followers.map((follower) => [follower.variable, follower]));
  const pending: Sum[] = [reader.sum(root)];
  const pace = new Pace();
  const add = (sum: Sum, offset: number): number => pending.push({ ...sum, constant: sum.constant + offset });
  for (let met = 0; pending.length > 0; met++) {
    const { constant, starts, terms, others, isExact } = pending.pop() as Sum;
    if (!isExact || starts.size + others.length > 1 || met > MOST_PARTS) return false;
    if (starts.size === 1) {
      const [[interval, factor]] = starts;
      const tail = pastEnd(problem, interval, constant, terms);
      if (factor !== 1 || tail === undefined) return false;
      makespan.tails.set(interval, Math.max(tail, makespan.tails.get(interval) ?? -Infinity));
    } else if (terms.length > 0) return false;
    else if (others.length === 0) makespan.least = Math.max(makespan.least, constant);
    else {
      const [{ node, factor, when }] = others;
      const follower = followerOf.get(node);
      if (factor !== 1 || when !== undefined || (follower === undefined && kindOf(problem, node) !== 'max'))
        return false;
      followerOf.delete(node);
      for (const input of inputsOf(problem, node)) {
        add(reader.sum(input), constant);
        if (pace.due(256)) yield;
      }
      if (follower === undefined) continue;
      makespan.least = Math.max(makespan.least, follower.least + constant);
      if (node === root) makespan.most = problem.upper[node];
      for (const constraint of follower.constraints) makespan.constraints.push(constraint);
      for (const { node: side, sign, least, most, waivers, constraint } of follower.floors) {
        const rest = reader.sum(side, -sign);
        const own = rest.others.findIndex((other) => other.node === node);
        if (waivers.length > 0 || own < 0) return false;
        rest.others.splice(own, 1);
        add(rest, constant + (sign > 0 ? least : -most));
        if (follower.floors.length === 1 || least === -Infinity || most === Infinity)
          makespan.constraints.push(constraint);
        if (pace.due(256)) yield;
      }
    }
  }
  return true;
}
