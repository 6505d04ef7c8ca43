// Where a run's workers come from: threads of this process, or hosts on a network.
import type { Order, Report } from './protocol.js';

export interface Listener<Reply = Report> {
  /** The report has not been checked. */
  onReport(report: Reply): void;
  /** Nothing more will come. The reason is a sentence. */
  onLoss(reason: string): void;
}

/** One run's connection to one worker. */
export interface Line<Request = Order, Reply = Report> {
  /** Call it in the turn in which the line is handed over. */
  listen(listener: Listener<Reply>): void;
  send(order: Request): void;
  /** A worker that is not sound is never used again. */
  close(isSound: boolean): Promise<void>;
}

export interface Crew {
  /** How long a worker may be silent before it counts as hung. */
  readonly patienceMs: number;
  /** How long a worker gets to hand in its last solution. */
  readonly graceMs: number;
  /** Gives at least one line, or else none once the signal is aborted. */
  hire(signal: AbortSignal): Promise<Line[]>;
}

/** Hosts that a run can use as its `workers`. `cluster()` of `myrmex/nats` makes one. */
export interface Cluster {
  readonly name: string;
  /** @internal */
  readonly crew: Crew;
}

/** How a worker rebuilds a model whose functions are too large to be sent as tables. */
export interface Source {
  /**
   * An ES module whose default export takes `data` and returns the same model, or an object with it as `model`.
   * Write `new URL('./model.js', import.meta.url)`. A cluster is sent only the file's name.
   */
  module: string | URL;
  /** What the module builds the model from. It is cloned for threads, and sent as JSON to a cluster. */
  data?: unknown;
  /** The builder's second argument, in a plan. @internal */
  previousValues?: unknown;
}
