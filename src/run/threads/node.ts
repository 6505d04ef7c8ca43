// The little of Node that threads need. It is reached at run time, so that no bundler looks for it.
import { importModule } from './import-module.js';

export interface NodePort {
  postMessage(message: unknown): void;
  on(event: string, listener: (value: never) => void): void;
}

export interface NodeWorker extends NodePort {
  unref(): void;
  terminate(): Promise<unknown>;
}

interface WorkerThreads {
  readonly parentPort: NodePort | null;
  readonly Worker: new (file: string | URL, options: { execArgv?: string[] }) => NodeWorker;
}

interface NodeProcess {
  readonly versions?: { readonly node?: string };
  readonly execArgv: readonly string[];
  /** `'renderer'` on a page in Electron, which has Web Workers instead. */
  readonly type?: string;
  getBuiltinModule?(name: string): unknown;
}

export function nodeProcess(): NodeProcess | undefined {
  const host = (globalThis as { process?: NodeProcess }).process;
  return host?.versions?.node !== undefined && host.type !== 'renderer' ? host : undefined;
}

export async function workerThreads(): Promise<WorkerThreads> {
  const name = 'node:worker_threads';
  return (nodeProcess()?.getBuiltinModule?.(name) as WorkerThreads | undefined) ?? importModule(name);
}
