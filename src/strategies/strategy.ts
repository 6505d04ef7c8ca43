// The public face of a strategy: what a user implements, and how the built-in ones wear it.
import { ModelError } from '../expressions/errors.js';
import type { Engine, SearchContext } from './search.js';

/** One thing to choose. An interval has up to three; any other variable has one. */
export interface Choice {
  /** The name of its variable. */
  readonly name: string;
  /** Which part of the variable it sets. */
  readonly part: 'value' | 'start' | 'duration' | 'present';
  /** Its options are numbered from 0: integers and times rising, an enum's values as listed, `false` before `true`. */
  readonly size: number;
}

/** How good an assignment is. */
export interface Score {
  /** 0 when every hard rule holds; otherwise it falls as they get nearer to holding. */
  readonly violation: number;
  /** One for each level, highest first. */
  readonly costs: readonly number[];
}

/** A complete assignment that a strategy changes, with its score kept up to date incrementally. */
export interface SearchSpace {
  /** What there is to choose. A choice is known by its index here. A pinned one has one option. */
  readonly choices: readonly Choice[];
  /** How much of the run's time or steps is spent, from 0 to 1; `undefined` if neither is limited. */
  readonly progress: number | undefined;
  /** The option that a choice has now. It starts from the warm start, or else at random. */
  get(choice: number): number;
  /** Gives a choice another option, on trial. */
  set(choice: number, option: number): void;
  /** The score with the changes on trial. */
  score(): Score;
  /** Keeps the changes on trial. If they give the best solution so far, the run checks and yields it. */
  commit(): void;
  /** Takes back every change since the last commit. */
  undo(): void;
  /** A number in [0, 1) that follows from the run's seed. */
  random(): number;
}

/** A way to search. The run owns clocks, limits and aborts, and checks every solution. */
export interface Strategy {
  /** Shown as `solution.strategy`. */
  readonly name: string;
  /**
   * A generator that yields after each small piece of work, with the number of steps if that is not 1.
   * The run may drop it at any yield. If it returns, the run ends with `stoppedBy: 'strategy'`.
   */
  search(space: SearchSpace): Iterator<unknown, unknown, void>;
}

const engines = new WeakMap<Strategy, Engine>();
const contexts = new WeakMap<SearchSpace, SearchContext>();

/** Lets a user's strategy hand its run over to a built-in one, with `yield* localSearch().search(space)`. */
export function linkSpace(space: SearchSpace, context: SearchContext): void {
  contexts.set(space, context);
}

export function builtIn(engine: Engine): Strategy {
  const strategy: Strategy = Object.freeze({
    name: engine.name,
    *search(space: SearchSpace) {
      const context = contexts.get(space);
      if (context === undefined)
        throw new ModelError(`${engine.name}() searches only the space that a run provides. Pass it on unchanged.`);
      for (const steps of engine.search(context)) yield steps ?? 0;
    },
  });
  engines.set(strategy, engine);
  return strategy;
}

export function engineOf(strategy: Strategy): Engine | undefined {
  return engines.get(strategy);
}
