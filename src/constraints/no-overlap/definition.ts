// No two intervals share any time, and each pair leaves the gap that its order needs.
import { byDistance, type Kind } from '../../engines/kind.js';
import { refuse, requireFunction, requireOptions } from '../../expressions/arguments.js';
import { requireEach } from '../../expressions/expression.js';
import { AN_INTEGER, callUser } from '../../expressions/function-fault.js';
import { Condition } from '../../expressions/integers.js';
import {
  INTERVAL_PARTS,
  intervalParts,
  printIntervals,
  spansOf,
  type IntervalVar,
} from '../../expressions/intervals.js';
import { createNode, type Node, type Operator } from '../../expressions/node.js';
import { CALL_WORK, Pace } from '../../expressions/steps.js';

/** The gaps that {@link noOverlap} keeps. */
export interface NoOverlapOptions {
  /** The least gap whenever the interval at index `earlier` lies anywhere before the one at `later`. It must be pure. */
  setup?: (earlier: number, later: number) => number;
}

/** Set-up times are kept for every pair. */
const MOST_WITH_SETUP = 2000;

function setupTime(node: Node<NoOverlapOptions>, earlier: number, later: number): number {
  return node.data.setup === undefined ? 0 : Math.max(0, callUser(node, node.data.setup, [earlier, later], AN_INTEGER));
}

const NO_OVERLAP: Operator<NoOverlapOptions> = {
  name: 'noOverlap',
  meaning(inputs, node) {
    const busy = spansOf(inputs, inputs.length / INTERVAL_PARTS)
      .flatMap((span, index) => (span !== null && span.end > span.start ? [{ ...span, index }] : []))
      .sort((first, second) => first.start - second.start);
    const reach = node.data.setup === undefined ? 1 : busy.length;
    return +busy.every((earlier, place) =>
      busy
        .slice(place + 1, place + 1 + reach)
        .every((later) => later.start - earlier.end >= setupTime(node, earlier.index, later.index)),
    );
  },
  print: ({ inputs }, printer) => `noOverlap(${printIntervals(inputs, 0, inputs.length / INTERVAL_PARTS, printer)})`,
};

/** Whether no two intervals overlap. Absent and zero-length ones take up nothing. */
export function noOverlap(intervals: Iterable<IntervalVar>, options?: NoOverlapOptions): Condition {
  const parts = requireEach(intervals, 'noOverlap()', intervalParts);
  const { setup } = requireOptions(options, ['setup'], 'The options of noOverlap()');
  if (setup !== undefined) {
    requireFunction(setup, 'The option setup of noOverlap()');
    if (parts.length > MOST_WITH_SETUP) {
      refuse(
        'noOverlap() with set-up times',
        `has ${parts.length} intervals, and the limit is ${MOST_WITH_SETUP}. Split it by period.`,
      );
    }
  }
  return new Condition(createNode(NO_OVERLAP, parts.flat(), { setup }));
}

/** By how much two intervals, given by their index, would have to move apart. */
export function intrusion(inputs: Float64Array, setups: Float64Array, first: number, second: number): number {
  const one = INTERVAL_PARTS * first;
  const other = INTERVAL_PARTS * second;
  if (inputs[one + 2] === 0 || inputs[other + 2] === 0 || inputs[one + 1] === 0 || inputs[other + 1] === 0) return 0;
  let ifFirstLeads = inputs[one] + inputs[one + 1] - inputs[other];
  let ifSecondLeads = inputs[other] + inputs[other + 1] - inputs[one];
  if (setups.length > 0) {
    const count = inputs.length / INTERVAL_PARTS;
    ifFirstLeads += setups[first * count + second];
    ifSecondLeads += setups[second * count + first];
  }
  return Math.max(0, Math.min(ifFirstLeads, ifSecondLeads));
}

export function noOverlapDistance(inputs: Float64Array, setups: Float64Array): number {
  const startOf = (index: number): number => inputs[INTERVAL_PARTS * index];
  const order = Array.from({ length: inputs.length / INTERVAL_PARTS }, (_, index) => index).sort(
    (a, b) => startOf(a) - startOf(b),
  );
  let distance = 0;
  for (const [place, first] of order.entries()) {
    const reach = setups.length > 0 ? Infinity : startOf(first) + inputs[INTERVAL_PARTS * first + 1];
    for (let later = place + 1; later < order.length && startOf(order[later]) < reach; later++) {
      distance += intrusion(inputs, setups, first, order[later]);
    }
  }
  return distance;
}

/**
 * Inputs: start, duration and presence of each interval; one may be listed twice.
 * Data: nothing, or the set-up time at `earlier * count + later`, which is never negative.
 */
export const noOverlapKind: Kind = {
  name: 'noOverlap',
  *lower(builder, inputs, stated: Node<NoOverlapOptions>) {
    const count = inputs.length / INTERVAL_PARTS;
    if (count < 2) return builder.constant(1);
    const setups = new Float64Array(stated.data.setup === undefined ? 0 : count * count);
    const pace = new Pace();
    for (let pair = 0; pair < setups.length; pair++) {
      // No two times lie further apart than 2^32.
      if (pair % (count + 1) !== 0)
        setups[pair] = Math.min(2 ** 33, setupTime(stated, Math.floor(pair / count), pair % count));
      if (pace.due(CALL_WORK)) yield;
    }
    return builder.add('noOverlap', inputs, setups.some((time) => time > 0) ? setups : undefined);
  },
  ...byDistance(noOverlapDistance),
};
