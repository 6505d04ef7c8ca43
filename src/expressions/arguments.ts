// Checks on what callers pass. `what` names the argument in the message; as a function it costs nothing until needed.
import { describe, ModelError } from './errors.js';

export type Subject = string | (() => string);

export function spell(what: Subject): string {
  return typeof what === 'string' ? what : what();
}

export function refuse(what: Subject, complaint: string): never {
  throw new ModelError(`${spell(what)} ${complaint}`);
}

function integerRemedy(value: unknown): string {
  if (typeof value === 'string') return 'Convert it with Number().';
  if (typeof value === 'boolean') return 'If it came from === or !==, use .eq() or .ne().';
  if (value instanceof Date) return 'Count time in steps, such as minutes from the start of the plan.';
  if (typeof value !== 'number' || Number.isNaN(value)) return 'Check the data that it came from.';
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return 'Use a finite value within ±2^53.';
  return 'Round it, or count in smaller units, such as minutes for hours.';
}

export function requireInteger(value: unknown, what: Subject): number {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  return refuse(what, `must be an integer, but is ${describe(value)}. ${integerRemedy(value)}`);
}

export function requireCount(value: unknown, what: Subject): number {
  const count = requireInteger(value, what);
  return count >= 0 ? count : refuse(what, `must not be negative, but is ${count}. Use 0 or more.`);
}

export function requireBoolean(value: unknown, what: Subject): boolean {
  return typeof value === 'boolean' ? value : refuse(what, `must be true or false, but is ${describe(value)}.`);
}

export function requireString(value: unknown, what: Subject): string {
  if (typeof value === 'string') return value;
  return refuse(what, `must be a string, but is ${describe(value)}. Convert it with String().`);
}

export function requireFunction<Callback>(value: Callback, what: Subject): Callback {
  return typeof value === 'function' ? value : refuse(what, `must be a function, but is ${describe(value)}.`);
}

/** The most items in one list. It also stops an endless iterable. */
const LONGEST_LIST = 10_000_000;

/** Copies the items, so that later changes to the caller's list do not reach the model. */
export function requireList<Item>(value: Iterable<Item>, what: Subject): Item[] {
  if (typeof value !== 'object' || typeof value?.[Symbol.iterator] !== 'function') {
    refuse(what, `must be a list, but is ${describe(value)}. Pass an array or another iterable.`);
  }
  if (Array.isArray(value) && value.length <= LONGEST_LIST) return [...(value as Item[])];
  const items: Item[] = [];
  for (const item of value) {
    if (items.push(item) > LONGEST_LIST) refuse(what, `has more than ${LONGEST_LIST} items. Split it, or use a range.`);
  }
  return items;
}

export function requireRecord<Shape>(value: Shape, what: Subject): Shape & object {
  if (typeof value === 'object' && value !== null && !(Symbol.iterator in value) && !(value instanceof Promise)) {
    return value;
  }
  return refuse(what, `must be a plain object, but is ${describe(value)}.`);
}

/** Accepts an absent bag of options, or one with no key outside `known`. */
export function requireOptions<Options extends object>(
  options: Options | undefined,
  known: readonly (keyof Options & string)[],
  what: Subject,
): Partial<Options> {
  if (options === undefined) return {};
  for (const [key, value] of Object.entries(requireRecord(options, what))) {
    if (value === undefined || (known as readonly string[]).includes(key)) continue;
    const typed = key.toLowerCase();
    const near = known.find((name) => name.toLowerCase().includes(typed) || typed.includes(name.toLowerCase()));
    const remedy = near === undefined ? `The options are ${known.join(', ')}.` : `Did you mean "${near}"?`;
    refuse(what, `include the unknown option ${describe(key)}. ${remedy}`);
  }
  return options;
}
