// Plans that change: each update rebuilds the model, and the search goes on from what it has learnt.
import { enableMapSet, Immer, type Draft } from 'immer';
import { refuse, requireFunction, requireRecord } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import type { Values } from '../expressions/stored-values.js';
import { nextTurn } from '../run/event-loop.js';
import { requireSolveOptions, type SolveOptions } from '../run/options.js';
import type { Result } from '../run/result.js';
import { LiveRun, type Run } from '../run/run.js';
import type { Solution } from '../run/solution.js';
import { keepWarm } from '../run/threads/pool.js';
import { Feed } from './live-feed.js';
import { Model } from './model.js';

/** The options of `live()`. Limits apply to each revision; `signal` ends the whole plan. */
export interface LiveOptions extends SolveOptions {
  /** Called when a revision's search ends, with or without a solution, unless an update has overtaken it. */
  onResult?: (result: Result, revision: number) => void;
}

/** One state of a plan. */
export interface PlanState<Data, Built> {
  readonly data: Data;
  /** What the builder returned for `data`. */
  readonly built: Built;
  /** 0 at first, and one more with each update. */
  readonly revision: number;
}

/** A solution, with the state of the plan that it solves. */
export interface PlanSolution<Data, Built> extends PlanState<Data, Built> {
  readonly solution: Solution;
}

/** Ever better solutions to the latest revision of some data. Leaving the loop closes the plan. */
export interface Plan<Data, Built> extends PlanState<Data, Built>, AsyncIterable<PlanSolution<Data, Built>> {
  /**
   * Changes the data with an immer recipe, rebuilds the model and returns the new revision. Nothing from an older one
   * is yielded afterwards. If the recipe or the builder throws, so does this, and the plan is as it was.
   */
  update(recipe: (draft: Draft<Data>) => Draft<Data> | Data | void): number;
  /** Stops the search and ends the loop. */
  close(): void;
}

interface Revision<Data, Built> {
  readonly state: PlanState<Data, Built>;
  readonly run: Run;
  readonly stopper: AbortController;
}

class LivePlan<Data, Built extends { readonly model: Model }> implements Plan<Data, Built> {
  // Freezing would reach into objects that the app still owns.
  private readonly immer = new Immer({ autoFreeze: false });
  /** What the searches have learnt, by name. */
  private readonly threads: ReturnType<typeof keepWarm>;
  private readonly memory = new Map<string, unknown>();
  private readonly feed = new Feed<PlanSolution<Data, Built>>(({ solution }) => (this.shown = solution));
  private current: Revision<Data, Built>;
  /** The last solution that the app was given. The next revision starts from it, so that a repair looks small. */
  private shown: Solution | undefined = undefined;
  private isSolving = false;
  private isUpdating = false;
  private isClosed = false;
  private failure: { readonly error: unknown } | undefined = undefined;

  constructor(
    data: Data,
    private readonly build: (data: Data, previousValues: Values | undefined) => Built,
    private readonly options: SolveOptions,
    private readonly onResult: LiveOptions['onResult'],
  ) {
    this.threads = keepWarm(options);
    this.current = this.prepare(data, 0);
    options.signal?.addEventListener('abort', this.abort);
    void this.solveLatest();
  }

  get data(): Data {
    return this.current.state.data;
  }

  get built(): Built {
    return this.current.state.built;
  }

  get revision(): number {
    return this.current.state.revision;
  }

  [Symbol.asyncIterator](): AsyncIterator<PlanSolution<Data, Built>, undefined> {
    return {
      next: () => this.feed.next(),
      return: async () => {
        this.close();
        return { done: true, value: undefined };
      },
    };
  }

  update(recipe: (draft: Draft<Data>) => Draft<Data> | Data | void): number {
    requireFunction(recipe, 'The argument of update()');
    if (this.failure) throw this.failure.error;
    if (this.isClosed) refuse('update()', 'was called on a plan that is closed. Make a new one with live().');
    if (this.isUpdating)
      refuse('update()', 'was called from a recipe or the builder. Make both changes in one recipe.');
    const previous = this.current;
    this.isUpdating = true;
    try {
      const data = this.immer.produce(this.data, (draft: Draft<Data>) => {
        const returned = recipe(draft);
        if (returned instanceof Promise) refuse('The recipe of update()', 'is async. Await what it needs beforehand.');
        return returned as undefined;
      });
      this.current = this.prepare(data, this.revision + 1);
    } finally {
      this.isUpdating = false;
    }
    previous.stopper.abort();
    this.feed.withdraw();
    if (!this.isSolving) void this.solveLatest();
    return this.revision;
  }

  close(): void {
    this.feed.withdraw();
    this.end();
  }

  /** As in a run, an abort still delivers the best. */
  private readonly abort = (): void => (this.isSolving ? this.current.stopper.abort() : this.end());

  private end(): void {
    this.isClosed = true;
    this.current.stopper.abort();
    this.options.signal?.removeEventListener('abort', this.abort);
    this.memory.clear();
    this.threads.close();
    this.feed.end(this.failure);
  }

  /** A run starts only when it is read, so the revisions within a burst cost no search. */
  private prepare(data: Data, revision: number): Revision<Data, Built> {
    const previousValues = this.shown?.values;
    const built = this.build(data, previousValues);
    if (!(built?.model instanceof Model)) {
      const given = built instanceof Model ? 'the model alone' : describe(built);
      refuse(
        'The builder of live()',
        `returned ${given}. Return an object with the model in it, as in { model, grid }.`,
      );
    }
    const stopper = new AbortController();
    const { initial, onProgress } = this.options;
    const options: SolveOptions = {
      ...this.options,
      ...this.threads.optionsFor(data, previousValues),
      initial: previousValues ?? initial,
      signal: stopper.signal,
      onProgress: onProgress && ((progress) => stopper.signal.aborted || onProgress(progress)),
      memory: this.memory,
    };
    return { state: { data, built, revision }, run: new LiveRun(built.model.snapshot(), options), stopper };
  }

  /** One search at a time, until the latest revision has had its turn. */
  private async solveLatest(): Promise<void> {
    this.isSolving = true;
    try {
      for (let solved; solved !== this.current;) {
        await nextTurn();
        if (this.isClosed) break;
        await this.solve((solved = this.current));
      }
    } catch (error) {
      this.failure = { error };
    }
    this.isSolving = false;
    if (this.failure || this.options.signal?.aborted) this.end();
  }

  private async solve(revision: Revision<Data, Built>): Promise<void> {
    const { state, run, stopper } = revision;
    const isWanted = (): boolean => revision === this.current && !this.isClosed;
    if (this.options.signal?.aborted) stopper.abort();
    try {
      for await (const solution of run) if (isWanted()) this.feed.offer({ ...state, solution });
    } catch (error) {
      // A fault in a model that has since been replaced concerns nobody.
      if (isWanted()) throw error;
      return;
    }
    const result = await run.result();
    await this.feed.drained();
    if (!isWanted() || this.onResult === undefined) return;
    this.shown = result.best ?? this.shown;
    this.onResult(result, state.revision);
  }
}

/**
 * Starts solving a problem whose data will change. `build` states the model for some data; it also gets the values of
 * the last solution that the app was given, if any, for `keep`. When a revision's search ends, the plan waits, idle.
 */
export function live<Data, Built extends { readonly model: Model }>(
  data: Data,
  build: (data: Data, previousValues: Values | undefined) => Built,
  options: LiveOptions = {},
): Plan<Data, Built> {
  requireFunction(build, 'The builder of live()');
  const { onResult, ...solveOptions } = requireRecord(options, 'The options of live()');
  if (onResult !== undefined) requireFunction(onResult, 'The option "onResult"');
  enableMapSet();
  return new LivePlan(data, build, requireSolveOptions(solveOptions, 'live()'), onResult);
}
