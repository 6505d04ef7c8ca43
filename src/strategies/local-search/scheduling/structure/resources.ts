// Reads resources from `noOverlap`, from `cumulative`, and from pairs of intervals that may come in either order.
import { usageCount } from '../../../../constraints/cumulative/definition.js';
import { INTERVAL_PARTS } from '../../../../expressions/intervals.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { inChunks } from '../../../../problem/adjacency.js';
import { dataOf, inputsOf, isFixed, kindOf } from '../../../../problem/problem.js';
import { arcsOf } from './arcs.js';
import { durationOf, NONE, pastEnd, type SumReader } from './sums.js';

export interface Resource {
  readonly intervals: readonly number[];
  /** The nodes of its capacity and of each interval's demand. Without them it takes one interval at a time. */
  readonly load: { readonly capacity: number; readonly demands: Int32Array } | undefined;
  /** Empty, or the gap at `earlier * intervals.length + later`. */
  readonly setups: Float64Array;
  readonly longestSetup: number;
  readonly constraints: readonly number[];
}

/** By interval, and then by an interval that it must not overlap: the gap if the former leads. */
export type Rivals = Map<number, Map<number, { readonly gap: number; readonly constraint: number }>>;

/** The intervals among a global rule's first inputs. */
export function intervalsIn({ problem, intervalOf }: SumReader, node: number, count?: number): number[] {
  const inputs = inputsOf(problem, node);
  return Array.from(
    { length: count ?? inputs.length / INTERVAL_PARTS },
    (_, index) => intervalOf[inputs[INTERVAL_PARTS * index]],
  );
}

function* setupsOf(setups: Float64Array): Steps<Pick<Resource, 'setups' | 'longestSetup'>> {
  let longestSetup = 0;
  yield* inChunks(setups.length, (from, to) => {
    for (let pair = from; pair < to; pair++) longestSetup = Math.max(longestSetup, setups[pair]);
  });
  return { setups: longestSetup > 0 ? setups : new Float64Array(0), longestSetup };
}

export function* readResource(reader: SumReader, constraint: number): Steps<Resource | undefined> {
  const { problem } = reader;
  const node = problem.constraints[constraint];
  const constraints = [constraint];
  if (kindOf(problem, node) === 'noOverlap')
    return {
      intervals: intervalsIn(reader, node),
      load: undefined,
      ...(yield* setupsOf(dataOf(problem, node))),
      constraints,
    };
  if (kindOf(problem, node) !== 'cumulative') return undefined;
  const inputs = inputsOf(problem, node);
  const count = usageCount(inputs.length);
  const amounts = inputs.subarray(INTERVAL_PARTS * count);
  if (amounts.some((amount) => reader.isTimed[amount] === 1 && !isFixed(problem, amount))) return undefined;
  const [demands, capacity] = [amounts.subarray(0, count), amounts[count]];
  const takesOne =
    problem.lower[capacity] >= 0 &&
    demands.every(
      (demand) =>
        2 * problem.lower[demand] > problem.upper[capacity] && problem.upper[demand] <= problem.lower[capacity],
    );
  const load = takesOne ? undefined : { capacity, demands };
  return {
    intervals: intervalsIn(reader, node, count),
    load,
    setups: new Float64Array(0),
    longestSetup: 0,
    constraints,
  };
}

/** Notes the constraint if it says that one of two intervals ends before the other starts. */
export function readRivals(reader: SumReader, constraint: number, rivals: Rivals): void {
  const { problem } = reader;
  const { timed, waivers } = reader.split(problem.constraints[constraint]);
  if (timed.length !== 2) return;
  const [one, other] = timed.map((part) => {
    const rule = reader.inequality(part, waivers);
    const [arc, second] = rule === undefined ? [] : arcsOf(reader, rule, constraint);
    if (!arc?.isExact || second || arc.from === NONE || arc.waivers.length > 0) return undefined;
    const gap = pastEnd(problem, arc.from, arc.lag, arc.terms) ?? -1;
    // A resource ignores intervals of no length, and this rule does not.
    return gap >= 0 && problem.lower[durationOf(problem, arc.from)] > 0 ? { ...arc, gap } : undefined;
  });
  if (!one || !other || one.from !== other.to || one.to !== other.from || rivals.get(one.from)?.has(one.to)) return;
  for (const { from, to, gap } of [one, other])
    rivals.set(from, (rivals.get(from) ?? new Map()).set(to, { gap, constraint }));
}

/** Covers the pairs with groups in which all are rivals, greedily. */
export function* groupRivals(rivals: Rivals): Steps<Resource[]> {
  const resources: Resource[] = [];
  const covered = new Set<number>();
  const pace = new Pace();
  for (const [first, candidates] of rivals) {
    for (const [second, { constraint }] of candidates) {
      if (pace.due()) yield;
      if (covered.has(constraint)) continue;
      const intervals = [first, second];
      for (const [candidate, pair] of candidates) {
        const fits = (member: number): boolean => rivals.get(candidate)?.has(member) === true;
        if (!covered.has(pair.constraint) && intervals.every(fits)) intervals.push(candidate);
        if (pace.due(8 * intervals.length)) yield;
      }
      const setups = new Float64Array(intervals.length ** 2);
      const constraints: number[] = [];
      for (const [row, earlier] of intervals.entries()) {
        for (const [column, later] of intervals.entries()) {
          const pair = rivals.get(earlier)?.get(later);
          if (pair === undefined) continue;
          setups[row * intervals.length + column] = pair.gap;
          if (!covered.has(pair.constraint)) constraints.push(pair.constraint);
          covered.add(pair.constraint);
        }
        if (pace.due(16 * intervals.length)) yield;
      }
      resources.push({
        intervals,
        load: undefined,
        ...(yield* setupsOf(setups)),
        constraints,
      });
    }
  }
  return resources;
}
