// At no time do the running intervals demand more than the capacity.
import { byDistance, type Kind } from '../../engines/kind.js';
import { requireRecord, spell } from '../../expressions/arguments.js';
import { requireEach } from '../../expressions/expression.js';
import { forbidValues } from '../../expressions/guarantees.js';
import { Condition, integerNode, type IntLike } from '../../expressions/integers.js';
import {
  INTERVAL_PARTS,
  intervalParts,
  printIntervals,
  spansOf,
  type IntervalVar,
} from '../../expressions/intervals.js';
import { createNode, type Operator } from '../../expressions/node.js';
import { SUM } from '../../expressions/arithmetic.js';

/** One user of a {@link cumulative} resource. */
export interface Usage {
  interval: IntervalVar;
  /** How much it takes up while it runs. It must be unable to be negative. */
  demand: IntLike;
}

/** How many intervals a cumulative node with so many inputs has. */
export function usageCount(inputCount: number): number {
  return (inputCount - 1) / (INTERVAL_PARTS + 1);
}

const CUMULATIVE: Operator = {
  name: 'cumulative',
  meaning(inputs) {
    const count = usageCount(inputs.length);
    const changes = new Map<number, number>();
    spansOf(inputs, count).forEach((span, index) => {
      if (span === null) return;
      const demand = inputs[INTERVAL_PARTS * count + index];
      changes.set(span.start, (changes.get(span.start) ?? 0) + demand);
      changes.set(span.end, (changes.get(span.end) ?? 0) - demand);
    });
    let load = 0;
    let peak = 0;
    for (const [, change] of [...changes].sort(([first], [second]) => first - second))
      peak = Math.max(peak, (load += change));
    return +(peak <= inputs[inputs.length - 1]);
  },
  print: ({ inputs }, printer) =>
    `cumulative([${printIntervals(inputs, 0, usageCount(inputs.length), printer)}], ${printer.show(inputs[inputs.length - 1])})`,
};

/** Whether the demands of the running intervals never add up to more than `capacity`. */
export function cumulative(usages: Iterable<Usage>, capacity: IntLike): Condition {
  const checked = requireEach(usages, 'cumulative()', (usage, what) => {
    const parts = intervalParts(requireRecord(usage, what).interval, () => `${spell(what)}: its interval`);
    const demand = integerNode(usage.demand, () => `${spell(what)}: its demand`);
    forbidValues(
      demand,
      [{ lower: -Infinity, upper: -1 }],
      'demand',
      'A demand must not be negative: use demand.excess(0).',
    );
    return { parts, demand };
  });
  const demands = checked.map(({ demand }) => demand);
  // Refuses demands whose total could stop being exact.
  createNode(SUM, demands);
  const limit = integerNode(capacity, 'The capacity of cumulative()');
  return new Condition(createNode(CUMULATIVE, [...checked.flatMap(({ parts }) => parts), ...demands, limit]));
}

export function cumulativeDistance(inputs: Float64Array): number {
  const count = usageCount(inputs.length);
  const capacity = inputs[inputs.length - 1];
  const events: { time: number; change: number }[] = [];
  for (let index = 0, at = 0; index < count; index++, at += INTERVAL_PARTS) {
    const change = inputs[at + 2] * inputs[INTERVAL_PARTS * count + index];
    if (change > 0) events.push({ time: inputs[at], change }, { time: inputs[at] + inputs[at + 1], change: -change });
  }
  events.sort((first, second) => first.time - second.time);
  let overload = Math.max(0, -capacity);
  for (let index = 1, load = 0; index < events.length; index++) {
    load += events[index - 1].change;
    overload += Math.max(0, load - Math.max(0, capacity)) * (events[index].time - events[index - 1].time);
  }
  return overload;
}

/**
 * Inputs: start, duration and presence of each interval, then each one's demand (never negative), then the capacity.
 * A negative capacity never suffices. Its distance is the overload, summed over time.
 */
export const cumulativeKind: Kind = {
  name: 'cumulative',
  lower(builder, inputs) {
    const count = usageCount(inputs.length);
    const parts: number[] = [];
    const demands: number[] = [];
    for (let index = 0; index < count; index++) {
      const [start, duration, present] = inputs.slice(INTERVAL_PARTS * index, INTERVAL_PARTS * (index + 1));
      const demand = inputs[INTERVAL_PARTS * count + index];
      if ([duration, present, demand].some((node) => builder.rangeOf(node).upper === 0)) continue;
      parts.push(start, duration, present);
      demands.push(builder.tighten(demand, { lower: 0, upper: Infinity }));
    }
    return builder.add('cumulative', [...parts, ...demands, inputs[inputs.length - 1]]);
  },
  ...byDistance(cumulativeDistance),
};
