// The node of a `keep` rule: how many variables differ from earlier values.
import { SUM } from '../expressions/arithmetic.js';
import { IntervalVar } from '../expressions/intervals.js';
import { ANY, NE } from '../expressions/logic.js';
import { constantNode, createNode, type Node, type Operator } from '../expressions/node.js';
import { fromStored, type Values } from '../expressions/stored-values.js';
import type { Variable, Variables } from '../expressions/variables.js';

const KEEP: Operator = {
  ...SUM,
  print: ({ inputs }) => `keep(${inputs.length} ${inputs.length === 1 ? 'value' : 'values'})`,
};

const differsFrom = (part: Node, value: number): Node => createNode(NE, [part, constantNode(value)]);

function differs(variable: Variable, stored: unknown): Node {
  const { parts } = variable;
  const numbers = fromStored(variable, stored);
  // A value that the variable can no longer take always differs.
  if (numbers === undefined) return differsFrom(parts[0], parts[0].lower - 1);
  if (!(variable instanceof IntervalVar)) return differsFrom(parts[0], numbers[0]);
  if (stored === null) return differsFrom(variable.present.node, 0);
  return createNode(
    ANY,
    parts.map((part, index) => differsFrom(part, numbers[index])),
  );
}

export function keepNode(variables: Variables, values: Values): Node {
  const differences: Node[] = [];
  for (const [name, stored] of Object.entries(values)) {
    const variable = variables.find(name);
    if (variable !== undefined && stored !== undefined) differences.push(differs(variable, stored));
  }
  return createNode(KEEP, differences);
}
