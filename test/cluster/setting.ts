// A server for each test, and connections to it that can be watched or made faulty.
import { connect } from '@nats-io/transport-node';
import { afterEach } from 'vitest';
import { startServer, stopAll } from '../../bench/servers.js';

const connections = [];

afterEach(async () => {
  await Promise.all(connections.splice(0).map((connection) => connection.close()));
  await stopAll();
});

export async function connectTo(url, options = {}) {
  const connection = await connect({ servers: url, maxReconnectAttempts: -1, reconnectTimeWait: 100, ...options });
  connections.push(connection);
  return connection;
}

export async function setting(...flags) {
  const server = await startServer(-1, ...flags);
  return { server, url: server.url, connection: await connectTo(server.url) };
}

export const subscriptionsOf = (connection) => connection.protocol.subscriptions.size();

/** Every message on the server from now on. */
export async function eavesdrop(url) {
  const heard = [];
  const connection = await connectTo(url);
  connection.subscribe('>', {
    callback: (_, { subject, data }) => void heard.push({ subject, data: Buffer.from(data) }),
  });
  await connection.flush();
  return heard;
}

/** The same connection, but it loses, repeats, delays or damages a share of what it sends and receives. */
export function faulty(connection, random, share) {
  const meddle = (data, pass) => {
    if (random.next() >= share) return pass(data);
    const fault = random.below(5);
    if (fault === 1) [data, data].forEach((copy) => pass(copy));
    if (fault === 2) setTimeout(() => connection.isClosed() || pass(data), random.below(60));
    if (fault === 3) pass(data?.subarray(0, random.below(data.length)));
    if (fault !== 4) return;
    const damaged = Uint8Array.from(data ?? [0]);
    damaged[random.below(damaged.length)] ^= 1 << random.below(8);
    pass(damaged);
  };
  return {
    get info() {
      return connection.info;
    },
    isClosed: () => connection.isClosed(),
    publish: (subject, sent, options) => meddle(sent, (data) => connection.publish(subject, data, options)),
    subscribe: (pattern, { callback }) =>
      connection.subscribe(pattern, {
        callback: (error, { subject, headers, data: got }) =>
          meddle(got, (data) => callback(error, { subject, headers, data })),
      }),
  } as any;
}
