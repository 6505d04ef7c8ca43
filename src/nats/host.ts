// A host: it answers runs that look for one, and gives each seat a fresh thread, which it can always end.
import type { Msg, NatsConnection, Subscription } from '@nats-io/transport-node';
import { refuse, requireList, requireOptions } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import { encode } from '../messaging/codec.js';
import { CLOSE, closingFrame, LAST_PIECE, PIECE, readFrame, writeFrame } from '../messaging/frames.js';
import { ReliableLink, TICK_MS } from '../messaging/reliable-link.js';
import { VERSION, type Order } from '../run/team/protocol.js';
import { PooledThread } from '../run/threads/pool.js';
import { spawner, type Spawn } from '../run/threads/spawn.js';
import { admit, type Terms } from './admission.js';
import { isId, MOST_THREADS, Network, newId, requireWithin, type NetworkOptions, type Offer } from './network.js';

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

/** Something that answers on a NATS connection. */
export interface Service {
  /** Drops its work and stops answering. The connection stays open. */
  close(): Promise<void>;
}

/** So many closed seats are remembered, so that a late frame does not open one again. */
const REMEMBERED = 4096;

function listModules(modules: Iterable<string | URL>): Terms['modules'] {
  const listed = new Map<string, string>();
  for (const url of requireList(modules, 'The option "modules"').map(String)) {
    if (!/^[a-z][a-z\d+.-]+:/i.test(url))
      refuse('The option "modules"', `must hold full URLs, but has ${describe(url)}.`);
    const name = url.replace(/[?#].*|.*\//g, '');
    if (listed.has(name)) refuse('The option "modules"', `has two files called ${describe(name)}. Rename one.`);
    listed.set(name, url);
  }
  return listed;
}

interface Capacity {
  readonly threads: number;
  readonly runs: number;
}

/** @internal */
export class ClusterHost implements Service {
  private readonly id = newId();
  /** These two are by `RUN.SEAT`. */
  private readonly links = new Map<string, ReliableLink>();
  private readonly closed = new Map<string, string>();
  private readonly endings = new Set<Promise<void>>();
  private readonly subscriptions: Subscription[];
  private readonly timer: ReturnType<typeof setInterval>;
  /** Set if the server refused a subscription. */
  failure: Error | undefined = undefined;

  constructor(
    private readonly network: Network,
    private readonly capacity: Capacity,
    private readonly terms: Terms,
    private readonly spawn: Spawn,
  ) {
    const listen = (subject: string, receive: (message: Msg) => void): Subscription =>
      network.connection.subscribe(subject, {
        callback: (error, message) => void (error ? (this.failure = error) : receive(message)),
      });
    this.subscriptions = [
      listen(network.subject('find', '*'), ({ subject }) => this.offer(subject.split('.')[3])),
      listen(network.subject('host', this.id, '*', '*'), (message) => this.receive(message)),
    ];
    this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    if (!this.network.connection.isClosed()) for (const subscription of this.subscriptions) subscription.unsubscribe();
    for (const link of this.links.values()) link.close('The host was shut down.');
    await Promise.all(this.endings);
  }

  private tick(): void {
    if (this.network.connection.isClosed()) void this.close();
    for (const link of this.links.values()) link.tick();
  }

  private hasRoomFor(run: string): boolean {
    return new Set([run, ...Array.from(this.links.keys(), (key) => key.split('.')[0])]).size <= this.capacity.runs;
  }

  private offer(run: string): void {
    if (!isId(run)) return;
    const offer: Offer = { version: VERSION, threads: this.hasRoomFor(run) ? this.capacity.threads : 0 };
    this.answer(run, 'offer', writeFrame({ kind: LAST_PIECE, number: 0, received: 0, body: encode(offer) }));
  }

  /** A connection that is draining refuses to publish, and then there is nobody to tell. */
  private answer(run: string, seat: string, frame: Uint8Array): void {
    const { network } = this;
    const { connection } = network;
    if (!connection.isDraining() && !connection.isClosed())
      connection.publish(network.subject('run', run, this.id, seat), frame);
  }

  private receive({ subject, data }: Msg): void {
    const [run, seat] = subject.split('.').slice(4);
    const frame = readFrame(data);
    if (frame === undefined || !isId(run) || !/^(0|[1-9]\d*)$/.test(seat) || +seat >= this.capacity.threads) return;
    const key = `${run}.${seat}`;
    if (!this.links.has(key) && !this.closed.has(key)) {
      if (frame.kind === CLOSE) this.remember(key, 'The run has ended.');
      else if (frame.kind !== PIECE && frame.kind !== LAST_PIECE) return;
      else if (this.hasRoomFor(run)) this.open(run, seat);
      else this.remember(key, 'It is busy. Try again, or raise its --runs.');
    }
    const reason = this.closed.get(key);
    if (reason === undefined) this.links.get(key)?.accept(frame);
    else if (frame.kind !== CLOSE) this.answer(run, seat, closingFrame(reason));
  }

  private open(run: string, seat: string): void {
    const { network } = this;
    const key = `${run}.${seat}`;
    const line = new PooledThread(this.spawn).lend();
    const link = new ReliableLink({
      frameBytes: network.frameBytes,
      timeoutMs: network.timeoutMs,
      write: (frame) => this.answer(run, seat, frame),
      onMessage: (order) => line.send(admit(order as Order, this.terms)),
      onClose: (reason) => {
        this.links.delete(key);
        this.remember(key, reason.slice(0, Math.min(200, network.frameBytes / 4)));
        const ending = line.close(false).finally(() => this.endings.delete(ending));
        this.endings.add(ending);
      },
    });
    line.listen({ onReport: (report) => link.send(report), onLoss: (reason) => link.close(reason) });
    this.links.set(key, link);
  }

  private remember(key: string, reason: string): void {
    const { closed } = this;
    closed.set(key, reason);
    if (closed.size > REMEMBERED) closed.delete(closed.keys().next().value as string);
  }
}

/** Makes this process a host of a cluster, as the command `myrmex-host` does. It resolves once runs can find it. */
export async function serve(connection: NatsConnection, options?: HostOptions): Promise<Service> {
  const known = ['name', 'timeoutMs', 'threads', 'runs', 'modules', 'maxBytes'] as const;
  const given = requireOptions(options, known, 'The options of serve()');
  const { threads = 1, runs = 4, modules = [], maxBytes = 2 ** 30 } = given;
  const network = new Network(connection, given, 'serve()');
  const capacity = {
    threads: requireWithin(threads, 1, MOST_THREADS, 'threads'),
    runs: requireWithin(runs, 1, 1024, 'runs'),
  };
  const terms = { modules: listModules(modules), maxBytes: requireWithin(maxBytes, 1, 2 ** 40, 'maxBytes') };
  const host = new ClusterHost(network, capacity, terms, await spawner(terms.modules.size > 0));
  try {
    await connection.flush();
    if (host.failure !== undefined) throw host.failure;
  } catch (thrown) {
    await host.close();
    throw thrown;
  }
  return { close: () => host.close() };
}
