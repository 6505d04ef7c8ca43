// Checks on the options of the ant strategies.
import { refuse, requireCount, requireOptions } from '../../expressions/arguments.js';
import { describe } from '../../expressions/errors.js';
import type { Recipe } from '../search.js';

export type Check = (value: unknown, what: string) => unknown;

export function numberIn(least: number, most: number, remedy = ''): Check {
  return (value, what) =>
    (typeof value === 'number' && value >= least && value <= most) ||
    refuse(what, `must be a number from ${least} to ${most}, but is ${describe(value)}.${remedy}`);
}

export function countIn(least: number, most: number): Check {
  return (value, what) => numberIn(least, most)(requireCount(value, what), what);
}

export function oneOf(...allowed: readonly string[]): Check {
  return (value, what) =>
    allowed.includes(value as string) ||
    refuse(what, `must be ${allowed.map((name) => `"${name}"`).join(' or ')}, but is ${describe(value)}.`);
}

/** What both ant strategies can be told. */
export interface AntOptions {
  /** How many ants walk between two updates of the trails. */
  ants?: number;
  /** α, the exponent of the trails. */
  alpha?: number;
  /** ρ, the share of each trail that evaporates at an update: 0.01 is 1%. */
  evaporation?: number;
  /** Ends the run after so many updates. No limit by default. */
  cycles?: number;
  /** Improves ants' assignments by local search: `true`, or the number of steps for each. Default false. */
  polish?: boolean | number;
}

export const checkExponent: Check = (value, what) => numberIn(0, 100)(value, what);

export const ANT_CHECKS: Readonly<Record<keyof AntOptions, Check>> = {
  ants: (value, what) => countIn(1, 10_000)(value, what),
  alpha: checkExponent,
  evaporation: (value, what) => numberIn(0, 1, ' It is a share: write 0.01 for 1%.')(value, what),
  cycles: (value, what) => value === Infinity || countIn(1, Number.MAX_SAFE_INTEGER)(value, what),
  polish: (value, what) =>
    typeof value === 'boolean' ||
    (Number.isSafeInteger(value) && (value as number) >= 0) ||
    refuse(what, `must be true, false or a number of steps, but is ${describe(value)}.`),
};

/** A checked copy of the options, without those that are `undefined`. */
export function checkOptions<Options extends object>(
  options: Options | undefined,
  checks: Readonly<Record<keyof Options & string, Check>>,
  caller: string,
): Options {
  const names = Object.keys(checks) as (keyof Options & string)[];
  const given = requireOptions(options, names, `The options of ${caller}`);
  const present = names.filter((name) => given[name] !== undefined);
  for (const name of present) checks[name](given[name], `The option "${name}" of ${caller}`);
  return Object.fromEntries(present.map((name) => [name, given[name]])) as Options;
}

/** How a worker rebuilds the strategy. JSON has no Infinity, so "no limit" travels as the largest count. */
export function recipeOf(name: string, options: AntOptions = {}): Recipe {
  const finite = Object.entries(options).map(([key, value]) => [
    key,
    value === Infinity ? Number.MAX_SAFE_INTEGER : value,
  ]);
  return { name, options: Object.fromEntries(finite) };
}
