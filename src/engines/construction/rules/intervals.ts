// What an interval breaks as it is placed among those placed before it.
import { INTERVAL_PARTS } from '../../../expressions/intervals.js';
import { dataOf } from '../../../problem/problem.js';
import { stateless, whenFixed, type Bounds, type Rule } from '../bounds.js';

/** Whether the interval whose parts begin at `edge` is present, takes time, and has its start and duration. */
export function isPlaced(bounds: Bounds, edge: number): boolean {
  const { inputs } = bounds.problem;
  return (
    bounds.isFixed(inputs[edge]) &&
    bounds.isFixed(inputs[edge + 1]) &&
    bounds.lower(inputs[edge + 1]) > 0 &&
    bounds.lower(inputs[edge + 2]) === 1
  );
}

/** Its fault counts the pairs that clash. */
export function noOverlapRule(bounds: Bounds): Rule {
  const { problem } = bounds;
  const { firstEdge, inputs } = problem;
  return whenFixed(bounds, (node, edge) => {
    const first = firstEdge[node];
    const count = (firstEdge[node + 1] - first) / INTERVAL_PARTS;
    const index = Math.floor((edge - first) / INTERVAL_PARTS);
    const own = first + INTERVAL_PARTS * index;
    if (!isPlaced(bounds, own)) return;
    const setups = dataOf(problem, node);
    const start = bounds.lower(inputs[own]);
    const end = start + bounds.lower(inputs[own + 1]);
    let clashes = 0;
    for (let other = 0, at = first; other < count; other++, at += INTERVAL_PARTS) {
      if (other === index || !isPlaced(bounds, at)) continue;
      const otherStart = bounds.lower(inputs[at]);
      const otherEnd = otherStart + bounds.lower(inputs[at + 1]);
      const gapAfter = setups.length > 0 ? setups[index * count + other] : 0;
      const gapBefore = setups.length > 0 ? setups[other * count + index] : 0;
      if (end + gapAfter > otherStart && otherEnd + gapBefore > start) clashes++;
    }
    bounds.meter.work += count;
    bounds.addFault(node, clashes);
  });
}

/** Its fault grows by the highest overload under each interval as it is placed. */
export function cumulativeRule(bounds: Bounds): Rule {
  const { firstEdge, inputs } = bounds.problem;
  /** Start, end and demand of each placed interval that meets the new one. */
  const met: number[] = [];

  const peakFrom = (start: number, length: number): number => {
    let peak = 0;
    for (let moment = 0; moment < length; moment += 3) {
      const time = Math.max(start, met[moment]);
      let load = 0;
      for (let at = 0; at < length; at += 3) if (met[at] <= time && time < met[at + 1]) load += met[at + 2];
      peak = Math.max(peak, load);
    }
    bounds.meter.work += (length * length) >> 4;
    return peak;
  };

  return whenFixed(bounds, (node, edge) => {
    const first = firstEdge[node];
    const count = (firstEdge[node + 1] - first - 1) / (INTERVAL_PARTS + 1);
    const demands = first + INTERVAL_PARTS * count;
    const index = edge < demands ? Math.floor((edge - first) / INTERVAL_PARTS) : edge - demands;
    const own = first + INTERVAL_PARTS * index;
    if (index === count || !isPlaced(bounds, own) || bounds.lower(inputs[demands + index]) <= 0) return;
    const start = bounds.lower(inputs[own]);
    const end = start + bounds.lower(inputs[own + 1]);
    const capacity = bounds.upper(inputs[demands + count]);
    let length = 0;
    let total = 0;
    for (let other = 0, at = first; other < count; other++, at += INTERVAL_PARTS) {
      const otherStart = bounds.lower(inputs[at]);
      const otherEnd = otherStart + bounds.lower(inputs[at + 1]);
      const demand = bounds.lower(inputs[demands + other]);
      if (otherEnd <= start || end <= otherStart || demand <= 0 || !isPlaced(bounds, at)) continue;
      met[length++] = otherStart;
      met[length++] = otherEnd;
      met[length++] = demand;
      total += demand;
    }
    bounds.meter.work += count;
    if (total > capacity) bounds.addFault(node, peakFrom(start, length) - capacity);
  });
}

export function alternativeRule(bounds: Bounds): Rule {
  const { firstEdge, inputs } = bounds.problem;
  const differ = (one: number, other: number): boolean =>
    bounds.upper(inputs[one]) < bounds.lower(inputs[other]) || bounds.upper(inputs[other]) < bounds.lower(inputs[one]);
  return stateless((node) => {
    const task = firstEdge[node];
    let chosen = 0;
    let possible = 0;
    let mismatches = 0;
    for (let option = task + INTERVAL_PARTS; option < firstEdge[node + 1]; option += INTERVAL_PARTS) {
      const isMismatch = differ(task, option) || differ(task + 1, option + 1);
      chosen += bounds.lower(inputs[option + 2]);
      if (isMismatch) mismatches += bounds.lower(inputs[option + 2]);
      else possible += bounds.upper(inputs[option + 2]);
    }
    const surplus = Math.max(0, chosen - bounds.upper(inputs[task + 2]));
    const fault = surplus + Math.max(mismatches, bounds.lower(inputs[task + 2]) - possible);
    if (fault > 0) bounds.setFault(node, fault);
  });
}
