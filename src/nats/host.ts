// A host: it gives each seat a fresh thread, which it can always end. The threads check the indices of what they get.
import type { NatsConnection } from '@nats-io/transport-node';
import { refuse, requireList, requireOptions } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import { bytesOf } from '../run/parcel/columns.js';
import type { Order, Report } from '../run/team/protocol.js';
import { PooledThread } from '../run/threads/pool.js';
import { spawner } from '../run/threads/spawn.js';
import { openDesk, type Service } from './desk.js';
import { fileNameOf, MOST_THREADS, Network, requireWithin, type NetworkOptions } from './network.js';

/** The options of {@link serve}. */
export interface HostOptions extends NetworkOptions {
  /** The threads that each run gets. Default 1. */
  threads?: number;
  /** How many runs it serves at once. Default 4. */
  runs?: number;
  /** Full URLs of the modules that a run may name, by file name, as its `source`. No others are ever loaded. */
  modules?: Iterable<string | URL>;
  /** The largest compiled problem that it takes. Default 2^30. */
  maxBytes?: number;
}

/** By file name. */
function listModules(modules: Iterable<string | URL>): Map<string, string> {
  const what = 'The option "modules"';
  const listed = new Map<string, string>();
  for (const url of requireList(modules, what).map(String)) {
    if (!/^[a-z][a-z\d+.-]+:/i.test(url)) refuse(what, `must hold full URLs, but has ${describe(url)}.`);
    if (listed.has(fileNameOf(url))) refuse(what, `has two files called ${describe(fileNameOf(url))}. Rename one.`);
    listed.set(fileNameOf(url), url);
  }
  return listed;
}

/** Gives the order to pass on, or throws the reason to refuse it. */
function admit(order: Order, modules: ReadonlyMap<string, string>, maxBytes: number): Order {
  if (order.type === 'load' && !(bytesOf(order.shape) <= maxBytes))
    throw new Error(`The problem has ${bytesOf(order.shape)} bytes, and the host's --max-bytes is ${maxBytes}.`);
  if (order.type !== 'rebuild') return order;
  const module = modules.get(order.module);
  if (module !== undefined) return { ...order, module };
  throw new Error(`The host does not list the "source" module ${describe(order.module)}. Add it with --module.`);
}

/** Makes this process a host of a cluster, as the command `myrmex-host` does. It resolves once runs can find it. */
export async function serve(connection: NatsConnection, options?: HostOptions): Promise<Service> {
  const known = ['name', 'timeoutMs', 'threads', 'runs', 'modules', 'maxBytes'] as const;
  const given = requireOptions(options, known, 'The options of serve()');
  const network = new Network(connection, given, 'serve()');
  const seats = requireWithin(given.threads ?? 1, 1, MOST_THREADS, 'threads');
  const runs = requireWithin(given.runs ?? 4, 1, 1024, 'runs');
  const maxBytes = requireWithin(given.maxBytes ?? 2 ** 30, 1, 2 ** 40, 'maxBytes');
  const modules = listModules(given.modules ?? []);
  const spawn = await spawner(modules.size > 0);
  return openDesk<Order, Report>(network, {
    seats,
    runs,
    open() {
      const line = new PooledThread(spawn).lend();
      return { ...line, send: (order) => line.send(admit(order, modules, maxBytes)) };
    },
  });
}
