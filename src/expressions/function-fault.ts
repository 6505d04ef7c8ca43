// Calls to users' functions. A node does not know its rule, so a fault carries the node until someone does.
import { describe, describeThrown } from './errors.js';
import type { Node } from './node.js';

export class FunctionFault extends Error {
  constructor(
    readonly node: Node,
    readonly args: readonly unknown[],
    fault: string,
    cause: unknown = new TypeError(`The function ${fault}`),
  ) {
    super(fault, { cause });
  }
}

/** What a function must return. */
export interface Expected<Result> {
  readonly description: string;
  accepts(result: unknown): result is Result;
}

export const A_BOOLEAN: Expected<boolean> = {
  description: 'true or false',
  accepts: (result) => typeof result === 'boolean',
};

export const AN_INTEGER: Expected<number> = {
  description: 'an integer',
  accepts: (result): result is number => Number.isSafeInteger(result),
};

export type UserFunction = (...args: never[]) => unknown;

export function callUser<Result>(
  node: Node,
  callback: UserFunction,
  args: readonly unknown[],
  expected: Expected<Result>,
): Result {
  let result: unknown;
  try {
    result = callback(...(args as never[]));
  } catch (cause) {
    throw new FunctionFault(
      node,
      [...args],
      `threw ${describeThrown(cause)}. It must cope with all its arguments' values.`,
      cause,
    );
  }
  if (expected.accepts(result)) return result;
  // The fault below is the report; an unhandled rejection beside it would end the process.
  if (result instanceof Promise) result.catch(() => undefined);
  const remedy = `It must return ${expected.description}, worked out at once from its arguments.`;
  throw new FunctionFault(node, [...args], `returned ${describe(result)}. ${remedy}`);
}
