// A finite automaton, given by the user's functions, accepts the values of a scope in order.
import { refuse, requireFunction, requireOptions } from '../../expressions/arguments.js';
import { describe } from '../../expressions/errors.js';
import type { Expression, Scope, ValuesOf } from '../../expressions/expression.js';
import { A_BOOLEAN, callUser, type Expected, type UserFunction } from '../../expressions/function-fault.js';
import { decodeScope, partsOf, printScope, requireScope } from '../../expressions/functions.js';
import { Condition } from '../../expressions/integers.js';
import { createNode, type Node, type Operator } from '../../expressions/node.js';

/** The automaton of {@link automaton}. Its functions must be pure. */
export interface AutomatonOptions<State extends string | number, Value> {
  /** The state before the first value. */
  start: State;
  /** The state after a value, or `undefined` to reject. */
  next: (state: State, value: Value) => NoInfer<State> | undefined;
  /** Judges the last state. By default any will do. */
  accept?: (state: State) => boolean;
}

export type State = string | number;

export interface Machine {
  readonly scope: readonly Expression[];
  readonly start: State;
  readonly next: UserFunction;
  readonly accept: UserFunction | undefined;
}

const isState = (state: unknown): state is State => typeof state === 'string' || Number.isFinite(state);

const A_STATE: Expected<State | undefined> = {
  description: 'a string, a number or undefined',
  accepts: (result) => result === undefined || isState(result),
};

export function nextState(node: Node<Machine>, state: State, value: unknown): State | undefined {
  return callUser(node, node.data.next, [state, value], A_STATE);
}

export function isAccepted(node: Node<Machine>, state: State): boolean {
  return node.data.accept === undefined || callUser(node, node.data.accept, [state], A_BOOLEAN);
}

const AUTOMATON: Operator<Machine> = {
  name: 'automaton',
  meaning(inputs, node) {
    let state: State | undefined = node.data.start;
    for (const value of decodeScope(node.data.scope, inputs)) {
      state = nextState(node, state, value);
      if (state === undefined) return 0;
    }
    return +isAccepted(node, state);
  },
  print: ({ data }, printer) => `automaton(${printScope(data.scope, printer)})`,
};

/** Whether an automaton whose states are numbers accepts the values of `scope`, read in order. */
export function automaton<const Items extends Scope>(
  scope: Items,
  options: AutomatonOptions<number, ValuesOf<Items>[number]>,
): Condition;
/** Whether an automaton whose states are strings accepts the values of `scope`, read in order. */
export function automaton<const Items extends Scope>(
  scope: Items,
  options: AutomatonOptions<string, ValuesOf<Items>[number]>,
): Condition;
/** Whether an automaton with a state type of your own accepts the values of `scope`, read in order. */
export function automaton<const Items extends Scope, State extends string | number>(
  scope: Items,
  options: AutomatonOptions<State, ValuesOf<Items>[number]>,
): Condition;
export function automaton(
  items: Scope,
  options: { start: unknown; next: UserFunction; accept?: UserFunction },
): Condition {
  const scope = requireScope(items, 'automaton()');
  const { start, next, accept } = requireOptions(options, ['start', 'next', 'accept'], 'The options of automaton()');
  if (!isState(start)) refuse('The start of automaton()', `must be a string or a number, but is ${describe(start)}.`);
  const machine = {
    scope,
    start,
    next: requireFunction(next as UserFunction, 'The option next of automaton()'),
    accept: accept === undefined ? undefined : requireFunction(accept, 'The option accept of automaton()'),
  };
  return new Condition(createNode(AUTOMATON, partsOf(scope), machine));
}
