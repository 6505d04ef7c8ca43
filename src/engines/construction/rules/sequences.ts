// When a partly fixed sequence can no longer meet `runLength` or `automaton`.
import { dataOf } from '../../../problem/problem.js';
import { whenFixed, type Bounds, type Rule } from '../bounds.js';

/** An automaton whose pass could take more work than this is followed only as far as its inputs are fixed. */
const MOST_PASS_WORK = 20_000;

export function runLengthRule(bounds: Bounds): Rule {
  const { problem } = bounds;
  const { firstEdge, inputs } = problem;
  const isInside = (node: number, edge: number): boolean => edge >= firstEdge[node] && edge < firstEdge[node + 1];

  /** How many inputs beyond `edge`, up to `limit`, are true (`least` 1) or may be (`least` 0). */
  const reach = (node: number, edge: number, step: number, least: number, limit: number): number => {
    let length = 0;
    for (let at = edge + step; length < limit && isInside(node, at); at += step, length++) {
      if (bounds.upper(inputs[at]) === 0 || bounds.lower(inputs[at]) < least) break;
    }
    return length;
  };

  /** Whether the true input on `edge` lies in a run that must be too short. */
  const isCramped = (node: number, edge: number, limits: Float64Array): boolean => {
    const left = reach(node, edge, -1, 0, limits[0]);
    const right = reach(node, edge, 1, 0, limits[0]);
    if (left + 1 + right >= limits[0]) return false;
    return limits[2] === 0 || (isInside(node, edge - left - 1) && isInside(node, edge + right + 1));
  };

  const cutsShort = (node: number, edge: number, step: number, limits: Float64Array): boolean => {
    for (let at = edge + step, seen = 1; seen < limits[0] && isInside(node, at); at += step, seen++) {
      if (bounds.upper(inputs[at]) === 0) return false;
      if (bounds.lower(inputs[at]) === 1) return isCramped(node, at, limits);
    }
    return false;
  };

  return whenFixed(bounds, (node, edge) => {
    const limits = dataOf(problem, node);
    bounds.meter.work += limits[0];
    if (bounds.lower(inputs[edge]) === 0) {
      bounds.addFault(node, +cutsShort(node, edge, -1, limits) + +cutsShort(node, edge, 1, limits));
      return;
    }
    const mayBeLong = limits[1] < firstEdge[node + 1] - firstEdge[node];
    const isLong = mayBeLong && reach(node, edge, -1, 1, limits[1]) + reach(node, edge, 1, 1, limits[1]) >= limits[1];
    bounds.addFault(node, +isLong + +isCramped(node, edge, limits));
  });
}

/** Follows every state that the inputs' bounds allow. See `transitionsOf` for the data. */
export function automatonRule(bounds: Bounds): Rule {
  const { problem, meter } = bounds;
  const { firstEdge, inputs } = problem;
  let seenIn = new Float64Array(0);
  let layers = 0;

  const mayAccept = (node: number): boolean => {
    const data = dataOf(problem, node);
    const stateCount = data[0];
    const symbolCount = data[1];
    const isSmall = stateCount * symbolCount * (firstEdge[node + 1] - firstEdge[node]) <= MOST_PASS_WORK;
    if (seenIn.length < stateCount) seenIn = new Float64Array(stateCount);
    let states = [0];
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1] && states.length > 0; edge++) {
      if (!isSmall && !bounds.isFixed(inputs[edge])) return true;
      const following: number[] = [];
      layers++;
      for (const state of states) {
        for (let symbol = bounds.lower(inputs[edge]); symbol <= bounds.upper(inputs[edge]); symbol++) {
          const target = data[2 + stateCount + state * symbolCount + symbol];
          meter.work++;
          if (target < 0 || seenIn[target] === layers) continue;
          seenIn[target] = layers;
          following.push(target);
        }
      }
      states = following;
    }
    return states.some((state) => data[2 + state] === 1);
  };

  const update = (node: number): void => {
    if (bounds.upper(node) === 1 && !mayAccept(node)) bounds.narrow(node, 0, 0);
  };
  return { ...whenFixed(bounds, update), start: update };
}
