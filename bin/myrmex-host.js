#!/usr/bin/env node
// Joins this machine to a cluster, and serves runs until it is told to stop.
import { accessSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { serve, serveParty } from 'myrmex/nats';

const USAGE = `Usage: myrmex-host [options]
  --server URL       the NATS server; may be repeated (default: NATS_URL, or 127.0.0.1:4222)
  --name NAME        the cluster to join (default: default)
  --threads N        threads for each run (default: one for each core)
  --runs N           runs at once (default: 4)
  --module FILE      a module that runs may name as their source; may be repeated
  --party NAME=FILE  serve only this party, which FILE exports as its default
  --max-bytes N      the largest compiled problem to take (default: 1073741824)
  --timeout-ms N     drop a run that has been silent for this long (default: 10000)
  --creds FILE       NATS credentials; or set NATS_TOKEN, or NATS_USER and NATS_PASSWORD
  --tls-ca FILE, --tls-cert FILE, --tls-key FILE`;

const DRAIN_MS = 2000;

function readArguments() {
  const names = [
    'name',
    'party',
    'threads',
    'runs',
    'max-bytes',
    'timeout-ms',
    'creds',
    'tls-ca',
    'tls-cert',
    'tls-key',
  ];
  const list = { type: 'string', multiple: true };
  const single = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
  return parseArgs({ options: { ...single, server: list, module: list, help: { type: 'boolean', short: 'h' } } })
    .values;
}

function hostOptions(flags) {
  const count = (flag) => {
    if (flags[flag] === undefined) return undefined;
    if (/^\d+$/.test(flags[flag])) return Number(flags[flag]);
    throw new Error(`--${flag} must be a whole number, but is "${flags[flag]}".`);
  };
  for (const file of flags.module ?? []) accessSync(file);
  return {
    name: flags.name,
    threads: count('threads') ?? availableParallelism(),
    runs: count('runs'),
    maxBytes: count('max-bytes'),
    timeoutMs: count('timeout-ms'),
    modules: flags.module?.map((file) => pathToFileURL(file)),
  };
}

/** Returns what to start once there is a connection, and a line that says what it is. */
async function serviceOf(flags) {
  const options = hostOptions(flags);
  const { name = 'default', timeoutMs, threads } = options;
  if (flags.party === undefined)
    return [(connection) => serve(connection, options), `the cluster "${name}"; threads for each run: ${threads}`];
  const [, party, file] = /^(.+?)=(.+)$/.exec(flags.party) ?? [];
  if (file === undefined) throw new Error(`--party must be NAME=FILE, but is "${flags.party}".`);
  const exported = await import(pathToFileURL(file));
  return [(connection) => serveParty(connection, party, exported.default, { name, timeoutMs }), `the party "${party}"`];
}

async function connectTo(flags) {
  const client = await import('@nats-io/transport-node').catch((cause) => {
    throw new Error('The NATS client is missing. Install it with: npm install @nats-io/transport-node@3.4', { cause });
  });
  const { NATS_URL = '127.0.0.1:4222', NATS_TOKEN, NATS_USER, NATS_PASSWORD } = process.env;
  const servers = flags.server ?? NATS_URL.split(',');
  const tls = { caFile: flags['tls-ca'], certFile: flags['tls-cert'], keyFile: flags['tls-key'] };
  try {
    return await client.connect({
      servers,
      name: 'myrmex-host',
      ...{ token: NATS_TOKEN, user: NATS_USER, pass: NATS_PASSWORD },
      ...(flags.creds && { authenticator: client.credsAuthenticator(readFileSync(flags.creds)) }),
      ...(Object.values(tls).some(Boolean) && { tls }),
      // By default the client gives up after ten tries, and takes minutes to notice a dead server.
      maxReconnectAttempts: -1,
      reconnectTimeWait: 500,
      pingInterval: 5000,
    });
  } catch (cause) {
    throw new Error(`Could not connect to the NATS server: ${cause.message}. Check --server.`, { cause });
  }
}

async function logStatus(connection) {
  for await (const status of connection.status()) {
    if (status.type === 'disconnect') console.error('Lost the server. Reconnecting.');
    else if (status.type === 'reconnect') console.error('Reconnected.');
    else if (status.type === 'error') console.error(`The server says: ${status.error.message}`);
  }
}

async function main() {
  const flags = readArguments();
  if (flags.help) return console.log(USAGE);
  const [start, title] = await serviceOf(flags);
  const connection = await connectTo(flags);
  try {
    const host = await start(connection);
    const signalled = new Promise((resolve) =>
      ['SIGINT', 'SIGTERM'].forEach((name) => process.once(name, () => resolve())),
    );
    console.log(`Serving ${title}.`);
    void logStatus(connection);
    const failure = await Promise.race([signalled, connection.closed()]);
    await host.close();
    if (failure) throw failure;
    // Draining sends the farewells that let runs go on at once, but waits for ever on a server that is away.
    await Promise.race([connection.drain().catch(() => undefined), delay(DRAIN_MS, undefined, { ref: false })]);
  } finally {
    await connection.close();
  }
}

await main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
