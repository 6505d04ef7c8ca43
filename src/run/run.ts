// The async iterable that `solve` returns. It connects a job to the loop that reads it and to `result()`.
import { compile } from '../compile/compile.js';
import { ModelError } from '../expressions/errors.js';
import type { Statement } from '../expressions/rules.js';
import type { Steps } from '../expressions/steps.js';
import type { Problem } from '../problem/problem.js';
import { auto } from '../strategies/auto/auto.js';
import { customEngine } from '../strategies/custom/custom.js';
import type { Engine } from '../strategies/search.js';
import { engineOf } from '../strategies/strategy.js';
import { Checker } from './checker.js';
import { readPins } from './given-values.js';
import { Job } from './job.js';
import type { SolveOptions } from './options.js';
import type { Result } from './result.js';
import type { Solution } from './solution.js';

/** Ever better solutions. It may skip some, but never the best. It starts when first read. */
export interface Run extends AsyncIterable<Solution> {
  /** Finishes the run, with or without a loop before it. */
  result(): Promise<Result>;
}

export class LiveRun implements Run {
  private readonly engine: Engine;
  private readonly pins: Float64Array;
  private job: Job | undefined = undefined;
  private outcome: Promise<Result> | undefined = undefined;
  private isOver = false;
  private hasLoop = false;
  private isAwaited = false;
  /** Solutions that the loop has not taken yet. */
  private readonly unread: Solution[] = [];
  /** Readers that wait for a solution, and a job that waits for a reader. */
  private readonly readers: (() => void)[] = [];
  private resumeJob: (() => void) | undefined = undefined;

  constructor(
    private readonly statement: Statement,
    private readonly options: SolveOptions,
  ) {
    const strategy = options.strategy ?? auto();
    this.engine = engineOf(strategy) ?? customEngine(strategy, statement.decisions);
    this.pins = readPins(statement, options.fixed);
  }

  [Symbol.asyncIterator](): AsyncIterator<Solution, undefined> {
    return { next: () => this.next(), return: () => this.leave() };
  }

  async result(): Promise<Result> {
    if (!this.isOver && !this.willEnd()) {
      throw new ModelError(
        `Nothing would stop ${this.engine.name}, which cannot tell when it is done. ` +
          'Give solve() a timeLimitMs, stallLimitMs, maxSteps, targetCost or signal, or loop over the run and break.',
      );
    }
    this.isAwaited = true;
    return this.proceed();
  }

  /** For a worker that has rebuilt the model: the problem that a run with these pins searches. */
  compilation(pins: Float64Array): { statement: Statement; steps: Steps<Problem> } {
    const { statement } = this;
    function* steps(): Steps<Problem> {
      return yield* compile(statement, (yield* Checker.create(statement)).graph, pins);
    }
    return { statement, steps: steps() };
  }

  private willEnd(): boolean {
    const { timeLimitMs, stallLimitMs, maxSteps, targetCost, signal } = this.options;
    const hasLimit = [timeLimitMs, stallLimitMs, maxSteps].some((limit) => limit !== undefined && limit < Infinity);
    return (
      hasLimit ||
      this.engine.isComplete ||
      targetCost !== undefined ||
      signal !== undefined ||
      !this.pins.includes(NaN) ||
      !!this.job?.clock.isAbandoned
    );
  }

  private async next(): Promise<IteratorResult<Solution, undefined>> {
    this.hasLoop = true;
    while (this.unread.length === 0 && !this.isOver) {
      await new Promise<void>((resolve) => {
        this.readers.push(resolve);
        void this.proceed();
      });
    }
    const value = this.unread.shift();
    if (value !== undefined) return { done: false, value };
    await this.outcome;
    return { done: true, value: undefined };
  }

  private async leave(): Promise<IteratorResult<Solution, undefined>> {
    this.begin().abandon();
    await this.proceed();
    this.unread.length = 0;
    return { done: true, value: undefined };
  }

  private begin(): Job {
    return (this.job ??= new Job(this.statement, this.options, this.pins, this.engine, (solution) =>
      this.deliver(solution),
    ));
  }

  /** Starts the job, or lets it go on. */
  private proceed(): Promise<Result> {
    this.resumeJob?.();
    if (this.outcome === undefined) {
      this.outcome = this.begin().run();
      const end = (): void => {
        this.isOver = true;
        this.wakeReaders();
      };
      this.outcome.then(end, end);
    }
    return this.outcome;
  }

  /** Under a time limit the search goes on while the loop's body waits; without one it would have no end, so it pauses. */
  private deliver(solution: Solution): Promise<void> | undefined {
    const { clock } = this.begin();
    if (!(this.hasLoop && clock.isRepeatable)) this.unread.length = 0;
    this.unread.push(solution);
    if (!this.hasLoop || clock.isAbandoned) return undefined;
    const isWanted = this.readers.length > 1 || this.isAwaited || (this.options.timeLimitMs ?? Infinity) < Infinity;
    this.wakeReaders();
    return isWanted ? clock.endSlice() : clock.pauseUntil(new Promise((resolve) => (this.resumeJob = resolve)));
  }

  private wakeReaders(): void {
    for (const wake of this.readers.splice(0)) wake();
  }
}
