// The operators that give conditions, and their plain meanings.
import { describe } from './errors.js';
import type { Operator } from './node.js';
import { infix, method, Precedence } from './print.js';

function comparison(name: string, symbol: string, holds: (left: number, right: number) => boolean): Operator {
  return { name, meaning: (inputs) => +holds(inputs[0], inputs[1]), ...infix(symbol, Precedence.Comparison) };
}

export const EQ = comparison('eq', '==', (left, right) => left === right);
export const NE = comparison('ne', '!=', (left, right) => left !== right);
export const LT = comparison('lt', '<', (left, right) => left < right);
export const LE = comparison('le', '<=', (left, right) => left <= right);
export const GT = comparison('gt', '>', (left, right) => left > right);
export const GE = comparison('ge', '>=', (left, right) => left >= right);

export const BETWEEN: Operator = {
  name: 'between',
  meaning: ([value, least, most]) => +(least <= value && value <= most),
  ...method('between'),
};

export interface Members {
  readonly numbers: ReadonlySet<number>;
  /** The values as the user gave them. */
  readonly given: readonly unknown[];
}

export const IN: Operator<Members> = {
  name: 'in',
  meaning: ([value], { data }) => +data.numbers.has(value),
  precedence: Precedence.Comparison,
  print: ({ inputs, data }, { show, list }) => `${show(inputs[0], Precedence.Sum)} in [${list(data.given, describe)}]`,
};

export const ALL: Operator = { name: 'all', meaning: (inputs) => +!inputs.includes(0) };
export const ANY: Operator = { name: 'any', meaning: (inputs) => +inputs.includes(1) };
export const AND: Operator = { ...ALL, ...infix('and', Precedence.And) };
export const OR: Operator = { ...ANY, ...infix('or', Precedence.Or) };

export const NOT: Operator = {
  name: 'not',
  meaning: ([condition]) => 1 - condition,
  precedence: Precedence.Prefix,
  print: ({ inputs }, { show }) => `not ${show(inputs[0], Precedence.Prefix)}`,
};

export const IMPLIES: Operator = {
  name: 'implies',
  meaning: ([premise, conclusion]) => +(premise === 0 || conclusion === 1),
  ...infix('implies', Precedence.Implication),
};

export const IFF: Operator = { ...EQ, ...infix('iff', Precedence.Implication) };
