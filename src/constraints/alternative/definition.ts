// A task is carried out as exactly one of its options.
import { byDistance, type Kind } from '../../engines/kind.js';
import { requireEach } from '../../expressions/expression.js';
import { Condition } from '../../expressions/integers.js';
import {
  INTERVAL_PARTS,
  intervalParts,
  printIntervals,
  spansOf,
  type IntervalVar,
} from '../../expressions/intervals.js';
import { createNode, type Operator } from '../../expressions/node.js';

const ALTERNATIVE: Operator = {
  name: 'alternative',
  meaning(inputs) {
    const [task, ...options] = spansOf(inputs, inputs.length / INTERVAL_PARTS);
    const chosen = options.filter((option) => option !== null);
    if (task === null) return +(chosen.length === 0);
    return +(chosen.length === 1 && chosen[0].start === task.start && chosen[0].end === task.end);
  },
  print: ({ inputs }, printer) =>
    `alternative(${printIntervals(inputs, 0, 1, printer)}, [${printIntervals(inputs, 1, inputs.length / INTERVAL_PARTS - 1, printer)}])`,
};

/** Whether exactly one option is present and equals `task`; none if `task` is absent. */
export function alternative(task: IntervalVar, options: Iterable<IntervalVar>): Condition {
  const parts = [
    intervalParts(task, 'The task of alternative()'),
    ...requireEach(options, 'alternative()', intervalParts),
  ];
  return new Condition(createNode(ALTERNATIVE, parts.flat()));
}

/** Inputs: start, duration and presence of the task, then of each option. */
export const alternativeKind: Kind = {
  name: 'alternative',
  ...byDistance((inputs) => {
    let chosen = 0;
    let mismatch = 0;
    for (let at = INTERVAL_PARTS; at < inputs.length; at += INTERVAL_PARTS) {
      chosen += inputs[at + 2];
      mismatch += inputs[at + 2] * (Math.abs(inputs[at] - inputs[0]) + Math.abs(inputs[at + 1] - inputs[1]));
    }
    return Math.abs(chosen - inputs[2]) + inputs[2] * mismatch;
  }),
};
