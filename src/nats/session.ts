// One run's dealings with a cluster: it finds the hosts, and keeps a link to each thread that they offer.
import type { Msg, Subscription } from '@nats-io/transport-node';
import { describe } from '../expressions/errors.js';
import { decode } from '../messaging/codec.js';
import { readFrame } from '../messaging/frames.js';
import { ReliableLink, TICK_MS } from '../messaging/reliable-link.js';
import type { Line, Listener } from '../run/team/crew.js';
import { VERSION } from '../run/team/protocol.js';
import { isId, MOST_THREADS, newId, type Network, type Offer } from './network.js';

/** The question is asked at every tick. More answers are awaited for so many ticks after the first. */
const GATHER = 2;
const NO_RESPONDERS = 503;

export class Session<Request extends object, Reply> {
  private readonly id = newId();
  private readonly offers = new Map<string, number>();
  private readonly links = new Map<string, ReliableLink>();
  private readonly subscription: Subscription;
  private timer: ReturnType<typeof setInterval> | undefined = undefined;
  /** Why hosts that answered were of no use. */
  private refusal: string | undefined = undefined;
  private isUnheard = false;
  private failure: Error | undefined = undefined;

  constructor(private readonly network: Network) {
    // With a callback the client queues nothing, so it cannot become a slow consumer.
    this.subscription = network.connection.subscribe(network.subject('run', this.id, '>'), {
      callback: (error, message) => void (error ? (this.failure = error) : this.receive(message)),
    });
  }

  /** Waits for `hosts` hosts, or without it for those that answer promptly. */
  async hire(hosts: number | undefined, signal?: AbortSignal): Promise<Line<Request, Reply>[]> {
    try {
      await this.find(hosts, signal);
      if (signal?.aborted) return [];
      const offers = [...this.offers].slice(0, hosts);
      this.timer = setInterval(() => this.links.forEach((link) => link.tick()), TICK_MS);
      // The connection, not a run that was dropped half way, decides how long the process lives.
      (this.timer as { unref?(): void }).unref?.();
      return offers.flatMap(([host, threads]) => Array.from({ length: threads }, (_, seat) => this.open(host, seat)));
    } finally {
      this.endIfIdle();
    }
  }

  private async find(hosts: number | undefined, signal: AbortSignal | undefined): Promise<void> {
    const { network, offers, id } = this;
    for (let tick = 0, gathered = 0; !signal?.aborted; tick++) {
      if (this.failure !== undefined) throw this.failure;
      const isAnswered = offers.size > 0 || this.refusal !== undefined;
      if (isAnswered) gathered++;
      const isLate = tick * TICK_MS >= network.timeoutMs;
      if (hosts === undefined ? gathered > GATHER || isLate || (this.isUnheard && !isAnswered) : isLate) break;
      if (offers.size >= (hosts ?? Infinity)) return;
      network.connection.publish(network.subject('find', id), undefined, {
        reply: network.subject('run', id, 'nobody', 'offer'),
      });
      await new Promise((resolve) => setTimeout(resolve, TICK_MS));
    }
    if (signal?.aborted || offers.size >= (hosts ?? 1)) return;
    const found =
      offers.size === 0
        ? `No host of ${network.title} is`
        : `Only ${offers.size} of ${hosts} hosts of ${network.title} are`;
    throw new Error(`${found} available. ${this.refusal ?? `Start one with: ${network.command}`}`);
  }

  private receive({ subject, data, headers }: Msg): void {
    const [host, seat] = subject.split('.').slice(-2);
    if (host === 'nobody') this.isUnheard ||= headers?.code === NO_RESPONDERS;
    else if (seat === 'offer' && isId(host)) this.consider(host, data);
    else {
      const frame = readFrame(data);
      if (frame !== undefined) this.links.get(`${host}.${seat}`)?.accept(frame);
    }
  }

  private consider(host: string, data: Uint8Array): void {
    let offer: Offer;
    try {
      offer = decode(readFrame(data)?.body as Uint8Array) as Offer;
    } catch {
      return;
    }
    const { version, threads } = offer;
    if (version !== VERSION) this.refusal = `One has myrmex ${describe(version)}, but the caller has "${VERSION}".`;
    else if (threads === 0) this.refusal = 'Those that answered are busy. Try again, or raise their --runs.';
    else if (Number.isInteger(threads) && threads > 0 && threads <= MOST_THREADS) this.offers.set(host, threads);
  }

  private open(host: string, seat: number): Line<Request, Reply> {
    const { network } = this;
    const subject = network.subject('host', host, this.id, seat);
    let listener: Listener<Reply> | undefined;
    const link = new ReliableLink({
      frameBytes: network.frameBytes,
      timeoutMs: network.timeoutMs,
      write: (frame) => network.connection.publish(subject, frame),
      onMessage: (report) => listener?.onReport(report as Reply),
      onClose: (reason) => {
        this.links.delete(`${host}.${seat}`);
        this.endIfIdle();
        listener?.onLoss(`A host of ${network.title} dropped out. ${this.failure?.message ?? reason}`);
      },
    });
    this.links.set(`${host}.${seat}`, link);
    return {
      listen: (given) => (listener = given),
      send: (order) => link.send(order),
      close: async () => {
        listener = undefined;
        link.close('The run has ended.');
      },
    };
  }

  private endIfIdle(): void {
    if (this.links.size > 0) return;
    clearInterval(this.timer);
    if (!this.network.connection.isClosed()) this.subscription.unsubscribe();
  }
}
