// Threads as a run's workers. A pool that is kept warm lends the same threads to one run after another.
import type { Values } from '../../expressions/stored-values.js';
import type { SolveOptions } from '../options.js';
import type { Crew, Line, Listener } from '../team/crew.js';
import type { Order, Report } from '../team/protocol.js';
import { spawner, type Spawn, type Thread } from './spawn.js';

/** Runs are numbered, so that what is still on its way from one does not reach the next. */
export interface Envelope<Message> {
  readonly run: number;
  readonly message: Message;
}

/** A thread that is stuck in native code cannot be ended, and is not waited for. */
const TERMINATE_MS = 500;

export class PooledThread {
  isAlive = true;
  private run = 0;
  private hasSpoken = false;
  private listener: Listener | undefined = undefined;
  private readonly thread: Thread;

  constructor(spawn: Spawn) {
    this.thread = spawn({
      onMessage: ({ run, message }: Envelope<Report>) => {
        this.hasSpoken = true;
        if (run === this.run) this.listener?.onReport(message);
      },
      onDeath: (reason) => {
        this.isAlive = false;
        this.listener?.onLoss(
          this.hasSpoken
            ? `A thread died: ${reason}.`
            : `A thread could not start: ${reason}. If the app is bundled, myrmex-worker.js must lie beside the ` +
                'bundle: see "Bundlers" in docs/threads.md.',
        );
      },
    });
  }

  /** Without `onReturn`, the thread ends with the run. */
  lend(onReturn?: () => boolean): Line {
    const run = ++this.run;
    const send = (message: Order): void => this.thread.post({ run, message });
    return {
      listen: (listener) => (this.listener = listener),
      send,
      close: async (isSound) => {
        this.listener = undefined;
        if (isSound && this.isAlive && onReturn?.()) send({ type: 'stop' });
        else await this.end();
      },
    };
  }

  async end(): Promise<void> {
    let timer;
    await Promise.race([
      this.thread.terminate(),
      new Promise((resolve) => (timer = setTimeout(resolve, TERMINATE_MS))),
    ]);
    clearTimeout(timer);
  }
}

export class ThreadPool implements Crew {
  /** Long enough for a source module to build a large model, which it does without a pause. */
  readonly patienceMs = 30_000;
  readonly graceMs = 250;
  private readonly idle: PooledThread[] = [];

  constructor(
    private readonly size: number,
    private readonly loadsModules: boolean,
    private isWarm = false,
  ) {}

  async hire(): Promise<Line[]> {
    const spawn = await spawner(this.loadsModules);
    const threads = this.idle.splice(0).filter(({ isAlive }) => isAlive);
    try {
      while (threads.length < this.size) threads.push(new PooledThread(spawn));
    } catch (thrown) {
      await Promise.all(threads.map((thread) => thread.end()));
      throw thrown;
    }
    return threads.map((thread) => thread.lend(() => this.isWarm && this.idle.push(thread) > 0));
  }

  /** Threads that are lent out end with their run. */
  close(): void {
    this.isWarm = false;
    for (const thread of this.idle.splice(0)) void thread.end();
  }
}

/** For the runs of one plan, which come one at a time. */
export function keepWarm({ workers, source }: SolveOptions): {
  optionsFor(data: unknown, previousValues: Values | undefined): SolveOptions;
  close(): void;
} {
  const crew = typeof workers === 'number' && workers > 0 ? new ThreadPool(workers, !!source, true) : undefined;
  return {
    optionsFor: (data, previousValues) => ({
      workers: crew ? { name: 'threads', crew } : workers,
      source: source && { module: source.module, data, previousValues },
    }),
    close: () => crew?.close(),
  };
}
