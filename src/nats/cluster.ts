// The caller's side of a cluster.
import type { NatsConnection } from '@nats-io/transport-node';
import { requireOptions } from '../expressions/arguments.js';
import type { Cluster } from '../run/team/crew.js';
import { Network, requireWithin, type NetworkOptions } from './network.js';
import { Session } from './session.js';

/** The options of {@link cluster}. */
export interface ClusterOptions extends NetworkOptions {
  /** Use exactly this many hosts, and wait up to `timeoutMs` for them. By default, all that answer within 100 ms. */
  hosts?: number;
}

/** Hosts on a NATS server, to pass to `solve()` as `workers`. Each run finds them anew. The connection stays yours. */
export function cluster(connection: NatsConnection, options?: ClusterOptions): Cluster {
  const { hosts, ...rest } = requireOptions(options, ['name', 'timeoutMs', 'hosts'], 'The options of cluster()');
  const network = new Network(connection, rest, 'cluster()');
  if (hosts !== undefined) requireWithin(hosts, 1, 10_000, 'hosts');
  return {
    name: network.name,
    crew: {
      // A host whose thread hangs still keeps its link alive.
      patienceMs: 3 * network.timeoutMs,
      graceMs: 1000,
      hire: async (signal) => new Session(network).hire(hosts, signal),
    },
  };
}
