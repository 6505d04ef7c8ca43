// A run's workers from hiring to release. It notices those that hang, and lets the run sleep until one has news.
import { ModelError, RuleError } from '../../expressions/errors.js';
import type { Steps } from '../../expressions/steps.js';
import { nextTurn } from '../event-loop.js';
import type { Crew } from './crew.js';
import type { Order } from './protocol.js';
import { Seat } from './seat.js';

/** Waking takes time from workers on the same cores, so a run sleeps long unless a solution awaits its check. */
const NAP_MS = { short: 10, long: 80 };
/** Workers are told this often that the run still wants their work. */
const TICK_MS = 250;
/** Time for which the run was itself held up is not counted as its workers' silence. */
const LONGEST_COUNTED_GAP_MS = 100;

export class Team {
  seats: readonly Seat[] = [];
  /** Set by the search when only a report can give it more to do. */
  isResting = false;
  private readonly dismissal = new AbortController();
  private readonly hiring: Promise<void>;
  private failure: { readonly error: unknown } | undefined = undefined;
  private hasNews = false;
  private wake: (() => void) | undefined = undefined;
  private attendedAt = performance.now();
  private tickedAt = this.attendedAt;
  private stepsTaken = 0;

  /** Workers start at once, while the model is compiled. */
  constructor(private readonly crew: Crew) {
    const { notify } = this;
    this.hiring = crew
      .hire(this.dismissal.signal)
      .then(
        (lines) => void (this.seats = lines.map((line) => new Seat(line, notify))),
        (error: unknown) => void (this.failure = { error }),
      )
      .then(notify);
  }

  /** Ends a nap. */
  readonly notify = (): void => {
    this.hasNews = true;
    this.wake?.();
  };

  get lost(): number {
    return this.seats.filter(({ state }) => state === 'lost').length;
  }

  *until(isSo: () => boolean): Steps {
    while (!isSo()) {
      this.throwFailure();
      this.isResting = true;
      yield;
    }
  }

  /** Throws what must end the run: a fault in a user's function, or that not one worker could start. */
  throwFailure(): void {
    const { seats, failure } = this;
    if (failure !== undefined) throw failure.error;
    for (const { error } of seats) if (error instanceof RuleError) throw error;
    if (seats.length > 0 && seats.every(({ state, hasLoaded }) => state === 'lost' && !hasLoaded))
      throw (seats.find(({ error }) => error instanceof ModelError) ?? seats[0]).error;
  }

  broadcast(order: Order): void {
    for (const seat of this.seats) seat.send(order);
  }

  /** The steps that the workers have reported since the last call. */
  takeSteps(): number {
    const steps = this.seats.reduce((total, seat) => total + seat.steps, 0) - this.stepsTaken;
    this.stepsTaken += steps;
    return steps;
  }

  /** Call it between slices. */
  attend(): void {
    const now = performance.now();
    const { patienceMs } = this.crew;
    for (const seat of this.seats) {
      if (!seat.isActive) continue;
      seat.silentMs += Math.min(LONGEST_COUNTED_GAP_MS, now - this.attendedAt);
      if (seat.silentMs > patienceMs) seat.lose(new Error(`A worker gave no sign of life for ${patienceMs} ms.`));
    }
    this.attendedAt = now;
    if (now - this.tickedAt < Math.min(TICK_MS, patienceMs / 4)) return;
    this.tickedAt = now;
    this.broadcast({ type: 'tick' });
  }

  /** Resolves at the next report, or after a nap. Its timer is what keeps the process alive. */
  async news(longestMs: number): Promise<void> {
    this.isResting = false;
    if (this.hasNews) await nextTurn();
    else {
      const napMs = Math.min(longestMs, NAP_MS[this.seats.some(({ claim }) => claim) ? 'short' : 'long']);
      let timer;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), napMs)));
      clearTimeout(timer);
    }
    this.hasNews = false;
  }

  /** Asks for last reports, and waits a little for them. */
  async stop(): Promise<void> {
    this.broadcast({ type: 'stop' });
    const deadline = performance.now() + this.crew.graceMs;
    while (this.seats.some(({ state }) => state === 'working') && performance.now() < deadline)
      await this.news(deadline - performance.now());
  }

  async release(): Promise<void> {
    this.dismissal.abort();
    await this.hiring;
    await Promise.all(this.seats.map((seat) => seat.close()));
  }
}
