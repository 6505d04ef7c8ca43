// The options of a run, and their checks.
import { refuse, requireCount, requireFunction, requireOptions, requireRecord } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import type { Values } from '../expressions/stored-values.js';
import type { Strategy } from '../strategies/strategy.js';
import type { Cluster, Source } from './team/crew.js';
import { requireSource, requireWorkable, requireWorkers } from './team/workers-option.js';

/** How a run is getting on. */
export interface Progress {
  readonly elapsedMs: number;
  /** The work counted so far. */
  readonly steps: number;
  /** The cost of the best solution, once there is one. */
  readonly bestCost: number | undefined;
  /** The optimum costs at least this. Known once the model is compiled. */
  readonly bound: number | undefined;
}

/** When to stop. */
export interface Limits {
  /** Wall time, compiling included. */
  timeLimitMs?: number;
  /** Stops after this much counted work; a step is about one evaluated move. Unlike time, it repeats exactly. */
  maxSteps?: number;
  /** An abort ends the run normally and keeps the best. */
  signal?: AbortSignal;
}

/** The options of `model.solve()`. */
export interface SolveOptions extends Limits {
  /** Default `auto()`. */
  strategy?: Strategy;
  /** Stops after this long without a better solution. */
  stallLimitMs?: number;
  /** Stops at a solution that costs this or less. */
  targetCost?: number;
  /** With the same seed and `maxSteps`, no time limit and no workers, the same solutions follow. Default 0. */
  seed?: number | string;
  /**
   * A warm start in the form of `solution.values`. It may be partial or stale. A complete, feasible one is never lost.
   * It is not copied, and is read as the run starts: pass a copy if you will edit it meanwhile.
   */
  initial?: Values;
  /** Pins, in the form of `solution.values`. An unknown name or an impossible value is an error. */
  fixed?: Values;
  /**
   * How many background threads search, or a `cluster()` of `myrmex/nats`. The default, 0, searches on the calling
   * thread in short slices.
   */
  workers?: number | Cluster;
  /** How workers rebuild the model, if a rule's function has too many combinations of arguments for a table. */
  source?: Source;
  /** Called a few times a second, improving or not. */
  onProgress?: (progress: Progress) => void;
  /** Carried from one revision of a plan to the next. @internal */
  memory?: Map<string, unknown>;
}

function requireNumber(value: unknown, what: string, least: number): void {
  if (typeof value === 'number' && value >= least) return;
  refuse(what, `must be a number${least === 0 ? ', 0 or more' : ''}, but is ${describe(value)}.`);
}

type OptionName = Exclude<keyof SolveOptions, 'memory'>;

const CHECKS: {
  readonly [Name in OptionName]-?: (value: NonNullable<SolveOptions[Name]>, what: string) => unknown;
} = {
  strategy(strategy, what) {
    if (typeof strategy?.search === 'function' && typeof strategy.name === 'string') return;
    const remedy =
      typeof strategy === 'function'
        ? 'Call it, as in localSearch().'
        : 'Pass one such as localSearch(), or an object with a name and search().';
    refuse(what, `must be a strategy, but is ${describe(strategy)}. ${remedy}`);
  },
  timeLimitMs: (value, what) => requireNumber(value, what, 0),
  stallLimitMs: (value, what) => requireNumber(value, what, 0),
  targetCost: (value, what) => requireNumber(value, what, -Infinity),
  maxSteps: (value, what) => value === Infinity || requireCount(value, what),
  seed: (seed, what) =>
    typeof seed === 'string' ||
    Number.isFinite(seed) ||
    refuse(what, `must be a number or a string, but is ${describe(seed)}.`),
  signal: (signal, what) =>
    (typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function') ||
    refuse(what, `must be an AbortSignal, but is ${describe(signal)}. Pass controller.signal.`),
  initial: requireRecord,
  fixed: requireRecord,
  workers: requireWorkers,
  source: requireSource,
  onProgress: requireFunction,
};

const ALL_OPTIONS = Object.keys(CHECKS) as OptionName[];

/** Returns a checked copy. `known` narrows the options for a caller that takes only some. */
export function requireSolveOptions(
  options: SolveOptions | undefined,
  caller: string,
  known = ALL_OPTIONS,
): SolveOptions {
  const checked: Record<string, unknown> = {};
  const given = requireOptions(options, known, `The options of ${caller}`);
  for (const name of known) {
    if (given[name] === undefined) continue;
    CHECKS[name](given[name] as never, `The option "${name}"`);
    checked[name] = given[name];
  }
  requireWorkable(checked);
  return checked;
}
