// Each maximal run of true inputs has a length in a range.
import { byDistance, type Kind } from '../../engines/kind.js';
import { requireBoolean, requireCount, requireOptions } from '../../expressions/arguments.js';
import { requireEach } from '../../expressions/expression.js';
import { Condition, conditionNode } from '../../expressions/integers.js';
import { createNode, type Node, type Operator } from '../../expressions/node.js';

/** The lengths that {@link runLength} allows. */
export interface RunLengthOptions {
  /** The shortest run. Default 1. */
  min?: number;
  /** The longest run. No limit by default. */
  max?: number;
  /** Whether runs that touch either end of the list are exempt from `min`. Default false. */
  openEnds?: boolean;
}

type Limits = Required<RunLengthOptions>;

const RUN_LENGTH: Operator<Limits> = {
  name: 'runLength',
  meaning(inputs, { data: { min, max, openEnds } }) {
    const runs = inputs.join('').split('0');
    const isExempt = (index: number): boolean => openEnds && (index === 0 || index === runs.length - 1);
    return +runs.every(({ length }, index) => length === 0 || (length <= max && (length >= min || isExempt(index))));
  },
  print: ({ inputs, data: { min, max } }, { show, list }) =>
    `runLength([${list(inputs, show)}], ${max === Infinity ? `at least ${min}` : `${min} to ${max}`})`,
};

/** Whether each maximal run of true conditions has a length in range. */
export function runLength(conditions: Iterable<Condition>, options: RunLengthOptions): Condition {
  const nodes = requireEach(conditions, 'runLength()', conditionNode);
  const {
    min = 1,
    max = Infinity,
    openEnds = false,
  } = requireOptions(options, ['min', 'max', 'openEnds'], 'The options of runLength()');
  const limits = {
    min: requireCount(min, 'The min of runLength()'),
    max: max === Infinity ? max : requireCount(max, 'The max of runLength()'),
    openEnds: requireBoolean(openEnds, 'The option openEnds of runLength()'),
  };
  return new Condition(createNode(RUN_LENGTH, nodes, limits));
}

/** How far the run over `from .. to - 1`, in a list of `length`, is from an allowed length. */
export function runFault(from: number, to: number, length: number, data: Float64Array): number {
  if (from === to) return 0;
  const isExempt = data[2] === 1 && (from === 0 || to === length);
  return Math.max(0, to - from - data[1]) + (isExempt ? 0 : Math.max(0, data[0] - to + from));
}

export function runLengthDistance(inputs: Float64Array, data: Float64Array): number {
  let distance = 0;
  for (let from = 0, to = 0; from < inputs.length; from = ++to) {
    while (to < inputs.length && inputs[to] === 1) to++;
    distance += runFault(from, to, inputs.length, data);
  }
  return distance;
}

/** Its inputs are conditions. Data: min (at least 1), max (at most the number of inputs), and 1 for open ends. */
export const runLengthKind: Kind = {
  name: 'runLength',
  lower(builder, inputs, { data: { min, max, openEnds } }: Node<Limits>) {
    if (min <= 1 && max >= inputs.length) return builder.constant(1);
    return builder.add('runLength', inputs, [
      Math.min(Math.max(1, min), inputs.length + 1),
      Math.min(max, inputs.length),
      +openEnds,
    ]);
  },
  ...byDistance(runLengthDistance),
};
