// The library's two errors, and how a value is shown in their messages.

/** A mistake in a model or its options. The call that made it throws, and the model stays as it was. */
export class ModelError extends Error {
  override readonly name = 'ModelError';
}

/** A rule's function threw or returned the wrong type. `cause` holds what it threw. */
export class RuleError extends Error {
  override readonly name = 'RuleError';

  /** @internal */
  constructor(
    /** The name of the rule that uses the function. */
    readonly rule: string,
    /** The arguments that the function was given. */
    readonly args: readonly unknown[],
    fault: string,
    cause: unknown,
  ) {
    super(`The function of rule "${rule}", called with (${describeAll(args)}), ${fault}`, { cause });
  }
}

const LONGEST_DESCRIPTION = 80;
const MOST_DESCRIBED = 40;

/** A short rendering of any value. It never throws, whatever the value's getters do. */
export function describe(value: unknown): string {
  let text: string;
  try {
    text = render(value);
  } catch {
    text = 'an object';
  }
  return text.length > LONGEST_DESCRIPTION ? `${text.slice(0, LONGEST_DESCRIPTION)}…` : text;
}

export function describeAll(values: readonly unknown[]): string {
  const shown = values.slice(0, MOST_DESCRIBED).map(describe).join(', ');
  return values.length > MOST_DESCRIBED ? `${shown}, …` : shown;
}

export function describeThrown(thrown: unknown): string {
  return thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : describe(thrown);
}

function render(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise';
  if (value instanceof Date) return `the date ${value.toISOString()}`;
  if (Symbol.toPrimitive in value) return `the expression ${String(value)}`;
  return JSON.stringify(value) ?? 'an object';
}
