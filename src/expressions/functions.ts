// Conditions and integers that a user's own function defines.
import { refuse, requireFunction } from './arguments.js';
import { requireEach, type Expression, type Scope, type ValuesOf } from './expression.js';
import { A_BOOLEAN, AN_INTEGER, callUser, type UserFunction } from './function-fault.js';
import { anyExpression, Condition, IntExpression } from './integers.js';
import { IntervalVar, INTERVAL_PARTS } from './intervals.js';
import { createNode, type Node, type Operator } from './node.js';
import type { Printer } from './print.js';

/** A function takes its scope as arguments, and engines cap how many a call can have. */
const LARGEST_SCOPE = 30_000;

export interface Call {
  readonly scope: readonly Expression[];
  readonly callback: UserFunction;
}

export function requireScope(scope: Scope, caller: string): Expression[] {
  return requireEach(scope, caller, anyExpression);
}

export function partsOf(scope: readonly Expression[]): Node[] {
  const parts: Node[] = [];
  for (const item of scope) parts.push(...item.parts);
  return parts;
}

/** The scope's values as the user knows them, from the values of its parts. */
export function decodeScope(scope: readonly Expression[], numbers: ArrayLike<number>): unknown[] {
  const values = new Array<unknown>(scope.length);
  for (let index = 0, at = 0; index < scope.length; index++) {
    values[index] = scope[index].decode(numbers, at);
    at += scope[index] instanceof IntervalVar ? INTERVAL_PARTS : 1;
  }
  return values;
}

export function printScope(scope: readonly Expression[], { show, list }: Printer): string {
  return list(scope, (item) => (item instanceof IntervalVar ? item.name : show(item.parts[0])));
}

function printCall({ operator, data }: Node<Call>, printer: Printer): string {
  return `${data.callback.name || operator.name}(${printScope(data.scope, printer)})`;
}

const PREDICATE: Operator<Call> = {
  name: 'predicate',
  meaning: (inputs, node) => +callUser(node, node.data.callback, decodeScope(node.data.scope, inputs), A_BOOLEAN),
  print: printCall,
};

const COMPUTE: Operator<Call> = {
  name: 'compute',
  meaning: (inputs, node) => callUser(node, node.data.callback, decodeScope(node.data.scope, inputs), AN_INTEGER) + 0,
  range: () => ({ lower: -Infinity, upper: Infinity }),
  print: printCall,
};

function callNode(operator: Operator<Call>, items: Scope, callback: UserFunction): Node {
  const scope = requireScope(items, "a function's scope");
  if (scope.length > LARGEST_SCOPE) {
    refuse("A function's scope", `has ${scope.length} items, and the limit is ${LARGEST_SCOPE}. Split the rule.`);
  }
  requireFunction(callback, 'The argument after a scope');
  return createNode(operator, partsOf(scope), { scope, callback });
}

/** A condition from a pure function, which gets the values of `scope` as its arguments. */
export function predicate<const Items extends Scope>(
  scope: Items,
  holds: (...values: ValuesOf<Items>) => boolean,
): Condition {
  return new Condition(callNode(PREDICATE, scope, holds as UserFunction));
}

/** An integer from a pure function, which gets the values of `scope` as its arguments. */
export function compute<const Items extends Scope>(
  scope: Items,
  value: (...values: ValuesOf<Items>) => number,
): IntExpression {
  return new IntExpression(callNode(COMPUTE, scope, value as UserFunction));
}
