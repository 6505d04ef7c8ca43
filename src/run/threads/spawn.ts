// Starts a thread: a `worker_threads` worker in Node, and a Web Worker elsewhere.
import { describeThrown, ModelError } from '../../expressions/errors.js';
import { nodeProcess, workerThreads } from './node.js';
import { startWebWorker, workerFile } from './worker-file.js';

export interface Thread {
  post(message: unknown): void;
  terminate(): Promise<unknown>;
}

export interface ThreadEvents {
  onMessage(message: never): void;
  /** It may be called more than once. */
  onDeath(reason: string): void;
}

export type Spawn = (events: ThreadEvents) => Thread;

function spawnOnWeb({ onMessage, onDeath }: ThreadEvents): Thread {
  const worker = startWebWorker();
  worker.onmessage = ({ data }) => onMessage(data as never);
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ?? 'its script could not be loaded');
  };
  return { post: (message) => worker.postMessage(message), terminate: async () => worker.terminate() };
}

/** Node's flags slow a thread's start, so it gets them only if it may need their loaders for a user's module. */
export async function spawner(loadsModules: boolean): Promise<Spawn> {
  const flags = nodeProcess()?.execArgv;
  if (flags === undefined) {
    if (typeof Worker === 'function') return spawnOnWeb;
    throw new ModelError('There are no threads here, neither Node\'s nor Web Workers. Leave "workers" out.');
  }
  const threads = await workerThreads();
  // A thread cannot start from a file under this flag.
  const inherits = loadsModules && !flags.some((flag) => flag.startsWith('--input-type'));
  return ({ onMessage, onDeath }) => {
    const worker = new threads.Worker(workerFile(), inherits ? {} : { execArgv: [] });
    worker.on('message', onMessage);
    worker.on('error', (error) => onDeath(describeThrown(error)));
    worker.on('exit', (code) => onDeath(`it exited with code ${code}`));
    // A run that is at work keeps the process alive by itself. One that was dropped half way must not.
    worker.unref();
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  };
}
