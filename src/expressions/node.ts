// What the user stated, as an immutable graph of integer nodes. A condition is 0 or 1, and an enum is an index.
import type { Domain, Range } from './domain.js';
import { ModelError } from './errors.js';
import { print, type Printer } from './print.js';

/** A model, as far as its nodes know it. */
export interface Owner {
  nodeCount: number;
}

export interface Operator<Data = unknown> {
  readonly name: string;
  /** How tightly its printed form binds. Absent where the form never needs brackets. */
  readonly precedence?: number;
  /** The plain meaning: every solution is checked with it, so keep it too simple to be wrong. */
  meaning(inputs: readonly number[], node: Node<Data>): number;
  /** Bounds on its value, given its inputs' bounds. Absent for a condition. */
  range?(inputs: readonly Range[], data: Data): Range;
  /** Absent for the form `name(a, b, …)`. */
  print?(node: Node<Data>, printer: Printer): string;
}

/** Its bounds are safe integers, or infinite where they rest on a user's function. */
export interface Node<Data = unknown> extends Range {
  readonly operator: Operator<Data>;
  readonly inputs: readonly Node[];
  readonly data: Data;
  /** Absent if no variable lies below it. */
  readonly owner: Owner | undefined;
  /** Unique within its owner, and dense; -1 without one. */
  readonly id: number;
}

/** One integer that the search chooses. An interval has up to three; any other variable has one. */
export interface Decision {
  /** Its place in an assignment. */
  readonly index: number;
  /** The name of its variable. */
  readonly name: string;
  readonly role: 'value' | 'start' | 'duration' | 'present';
  readonly domain: Domain;
}

export const CONSTANT: Operator = {
  name: 'constant',
  meaning: (_, node) => node.lower,
  print: (node) => String(node.lower),
};

export const DECISION: Operator<Decision> = {
  name: 'variable',
  meaning(_, node) {
    throw new Error(`The value of "${node.data.name}" comes from an assignment.`);
  },
  print: ({ data }) => (data.role === 'value' ? data.name : `${data.name}.${data.role}`),
};

const NO_INPUTS: readonly Node[] = [];
const TRUTH_VALUES: Range = { lower: 0, upper: 1 };

export function isDecision(node: Node): node is Node<Decision> {
  return node.operator === DECISION;
}

function assemble<Data>(
  operator: Operator<Data>,
  inputs: readonly Node[],
  data: Data,
  range: Range,
  owner?: Owner,
): Node<Data> {
  const id = owner === undefined ? -1 : owner.nodeCount++;
  return { operator, inputs, data, lower: range.lower + 0, upper: range.upper + 0, owner, id };
}

export function constantNode(value: number): Node {
  return assemble(CONSTANT, NO_INPUTS, undefined, { lower: value, upper: value });
}

export function decisionNode(owner: Owner, decision: Decision): Node<Decision> {
  return assemble(DECISION, NO_INPUTS, decision, decision.domain, owner);
}

export function isUnsafe(bound: number): boolean {
  return Math.abs(bound) > Number.MAX_SAFE_INTEGER;
}

export function createNode<Data = undefined>(
  operator: Operator<Data>,
  inputs: readonly Node[],
  data?: Data,
): Node<Data> {
  let owned: Node | undefined;
  let open = inputs.length === 0;
  for (const input of inputs) {
    open ||= input.upper - input.lower === Infinity;
    if (input.owner === undefined) continue;
    owned ??= input;
    if (input.owner !== owned.owner) {
      throw new ModelError(
        `${print(owned)} and ${print(input)} belong to different models. Build a rule from one model's variables.`,
      );
    }
  }
  const range = operator.range?.(inputs, data as Data) ?? TRUTH_VALUES;
  const node = assemble(operator, inputs, data as Data, range, owned?.owner);
  // What rests on a user's function is checked as it is evaluated.
  const unknown = range.upper - range.lower === Infinity && (open || operator.name === 'compute');
  if (!unknown && (isUnsafe(range.lower) || isUnsafe(range.upper))) {
    throw new ModelError(
      `${print(node)} could pass ±2^53, where numbers stop being exact. Narrow the domains or use larger units.`,
    );
  }
  return node;
}
