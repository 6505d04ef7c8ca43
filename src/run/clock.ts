// A run's time and steps: it cuts work into slices, and says when a limit is reached.
import type { Steps } from '../expressions/steps.js';
import type { Budget } from '../strategies/search.js';
import { nextTurn } from './event-loop.js';
import type { SolveOptions } from './options.js';

/** Why a run ended. */
export type StoppedBy = 'proof' | 'time' | 'stall' | 'target' | 'steps' | 'abort' | 'consumer' | 'strategy';

const SLICE_MS = 8;

export class Clock implements Budget {
  steps = 0;
  /** Set once nobody wants more. */
  isAbandoned = false;
  private readonly began = performance.now();
  private sliceBegan = this.began;
  private searchBeganMs = 0;
  private improvedMs = 0;
  private readonly timeLimitMs: number;
  private readonly maxSteps: number;

  /** `onSlice` is called between slices. */
  constructor(
    private readonly limits: SolveOptions,
    private readonly onSlice?: () => void,
  ) {
    this.timeLimitMs = limits.timeLimitMs ?? Infinity;
    this.maxSteps = limits.maxSteps ?? Infinity;
  }

  get elapsedMs(): number {
    return performance.now() - this.began;
  }

  /** Whether the course of the run must not depend on the time. */
  get isRepeatable(): boolean {
    return this.maxSteps < Infinity && this.timeLimitMs === Infinity && !this.limits.workers;
  }

  get isSliceOver(): boolean {
    return performance.now() - this.sliceBegan >= SLICE_MS;
  }

  /** Until the time or the stall limit, whichever comes first. */
  get msToLimit(): number {
    return Math.min(this.timeLimitMs, this.improvedMs + (this.limits.stallLimitMs ?? Infinity)) - this.elapsedMs;
  }

  beginSearch(): void {
    this.searchBeganMs = this.improvedMs = this.elapsedMs;
  }

  noteImprovement(): void {
    this.improvedMs = this.elapsedMs;
  }

  progress(): number | undefined {
    const byStep = this.maxSteps < Infinity ? this.steps / Math.max(1, this.maxSteps) : undefined;
    if (this.timeLimitMs === Infinity) return byStep && Math.min(1, byStep);
    const availableMs = Math.max(1, this.timeLimitMs - this.searchBeganMs);
    return Math.min(1, Math.max(byStep ?? 0, (this.elapsedMs - this.searchBeganMs) / availableMs));
  }

  stepsLeft(): number {
    return Math.max(0, this.maxSteps - this.steps);
  }

  /** What should end work of any kind now. */
  interruption(): StoppedBy | undefined {
    if (this.isAbandoned) return 'consumer';
    if (this.limits.signal?.aborted) return 'abort';
    return this.elapsedMs >= this.timeLimitMs ? 'time' : undefined;
  }

  /** What should end the search now. */
  limitReached(): StoppedBy | undefined {
    const { stallLimitMs } = this.limits;
    if (this.steps >= this.maxSteps) return this.interruption() ?? 'steps';
    const isStalled = stallLimitMs !== undefined && this.elapsedMs - this.improvedMs >= stallLimitMs;
    return this.interruption() ?? (isStalled ? 'stall' : undefined);
  }

  /** `rest` must let the event loop turn. */
  async endSlice(rest = nextTurn): Promise<void> {
    this.onSlice?.();
    await rest();
    this.sliceBegan = performance.now();
  }

  /** Time spent waiting for a reader is no stall. */
  async pauseUntil(resumed: Promise<void>): Promise<void> {
    const beganMs = this.elapsedMs;
    await resumed;
    this.improvedMs += this.elapsedMs - beganMs;
  }

  /** Does work in slices, to its end whatever the limits. */
  async complete<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (this.isSliceOver) await this.endSlice();
    }
  }

  /** Does work in slices. Gives nothing if it is interrupted. */
  async attempt<Result>(steps: Steps<Result>): Promise<Result | undefined> {
    while (this.interruption() === undefined) {
      const step = steps.next();
      if (step.done) return step.value;
      if (this.isSliceOver) await this.endSlice();
    }
    return undefined;
  }
}
