// The caller's side of a cluster.
import type { NatsConnection } from '@nats-io/transport-node';
import { requireOptions } from '../expressions/arguments.js';
import type { Cluster, Line } from '../run/team/crew.js';
import type { Order, Report } from '../run/team/protocol.js';
import { fileNameOf, Network, requireWithin, type NetworkOptions } from './network.js';
import { Session } from './session.js';

/** The options of {@link cluster}. */
export interface ClusterOptions extends NetworkOptions {
  /** Use exactly this many hosts, and wait up to `timeoutMs` for them. By default, all that answer within 100 ms. */
  hosts?: number;
}

function prepare(line: Line): Line {
  // The first message has the host start its thread, while the caller compiles.
  line.send({ type: 'tick' });
  // A host learns only a module's file name, which it looks up among those that its operator listed.
  const send = (order: Order): void =>
    line.send(order.type === 'rebuild' ? { ...order, module: fileNameOf(order.module) } : order);
  return { ...line, send };
}

/** Hosts on a NATS server, to pass to `solve()` as `workers`. Each run finds them anew. The connection stays yours. */
export function cluster(connection: NatsConnection, options?: ClusterOptions): Cluster {
  const { hosts, ...rest } = requireOptions(options, ['name', 'timeoutMs', 'hosts'], 'The options of cluster()');
  const network = new Network(connection, rest, 'cluster()');
  if (hosts !== undefined) requireWithin(hosts, 1, 10_000, 'hosts');
  return {
    name: network.name,
    crew: {
      patienceMs: network.patienceMs,
      graceMs: 1000,
      hire: async (signal) => (await new Session<Order, Report>(network).hire(hosts, signal)).map(prepare),
    },
  };
}
