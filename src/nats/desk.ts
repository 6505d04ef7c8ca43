// The answering side of a network: it makes offers to runs that look for it, and keeps a link for each seat taken.
import type { Msg, Subscription } from '@nats-io/transport-node';
import { encode } from '../messaging/codec.js';
import { CLOSE, closingFrame, LAST_PIECE, PIECE, readFrame, writeFrame } from '../messaging/frames.js';
import { ReliableLink, TICK_MS } from '../messaging/reliable-link.js';
import type { Line } from '../run/team/crew.js';
import { VERSION } from '../run/team/protocol.js';
import { isId, newId, type Network, type Offer } from './network.js';

/** Something that answers on a NATS connection. */
export interface Service {
  /** Drops its work and stops answering. The connection stays open. */
  close(): Promise<void>;
}

/** What stands behind a desk. */
export interface Office<Request, Reply> {
  /** For each run. */
  readonly seats: number;
  readonly runs: number;
  /** Requests have not been checked. If the line's `send` throws, the caller is told why and the seat closes. */
  open(): Line<Request, Reply>;
}

/** So many closed seats are remembered, so that a late frame does not open one again. */
const REMEMBERED = 4096;
const LONGEST_REASON = 200;

class Desk<Request, Reply extends object> {
  /** Set if the server refused a subscription. */
  failure: Error | undefined = undefined;
  private readonly id = newId();
  /** These two are by `RUN.SEAT`. */
  private readonly links = new Map<string, ReliableLink>();
  private readonly closed = new Map<string, string>();
  private readonly endings = new Set<Promise<void>>();
  private readonly subscriptions: Subscription[];
  private readonly timer: ReturnType<typeof setInterval>;

  constructor(
    private readonly network: Network,
    private readonly office: Office<Request, Reply>,
  ) {
    const listen = (subject: string, receive: (tokens: string[], message: Msg) => void): Subscription =>
      network.connection.subscribe(subject, {
        callback: (error, message) =>
          void (error ? (this.failure = error) : receive(message.subject.split('.').slice(-2), message)),
      });
    this.subscriptions = [
      listen(network.subject('find', '*'), ([, run]) => this.offer(run)),
      listen(network.subject('host', this.id, '*', '*'), ([run, seat], { data }) => this.receive(run, seat, data)),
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
    return new Set([run, ...Array.from(this.links.keys(), (key) => key.split('.')[0])]).size <= this.office.runs;
  }

  private offer(run: string): void {
    if (!isId(run)) return;
    const offer: Offer = { version: VERSION, threads: this.hasRoomFor(run) ? this.office.seats : 0 };
    this.answer(run, 'offer', writeFrame({ kind: LAST_PIECE, number: 0, received: 0, body: encode(offer) }));
  }

  /** A connection that is draining or closed refuses to publish. The run's timeout then tells it the same. */
  private answer(run: string, seat: string, frame: Uint8Array): void {
    const { connection } = this.network;
    if (!connection.isDraining() && !connection.isClosed())
      connection.publish(this.network.subject('run', run, this.id, seat), frame);
  }

  private receive(run: string, seat: string, data: Uint8Array): void {
    const frame = readFrame(data);
    if (frame === undefined || !isId(run) || !/^(0|[1-9]\d*)$/.test(seat) || +seat >= this.office.seats) return;
    const key = `${run}.${seat}`;
    if (!this.links.has(key) && !this.closed.has(key)) {
      if (frame.kind === CLOSE) this.remember(key, 'The run has ended.');
      else if (frame.kind !== PIECE && frame.kind !== LAST_PIECE) return;
      else if (this.hasRoomFor(run)) this.open(run, seat);
      else this.remember(key, 'It is busy. Try again, or raise its --runs.');
    }
    const reason = this.closed.get(key);
    if (reason === undefined) this.links.get(key)?.accept(frame);
    else if (frame.kind !== CLOSE) this.answer(run, seat, closingFrame(reason.slice(0, this.network.frameBytes / 4)));
  }

  private open(run: string, seat: string): void {
    const { network } = this;
    const key = `${run}.${seat}`;
    let line: Line<Request, Reply>;
    try {
      line = this.office.open();
    } catch (thrown) {
      return this.remember(key, `It could not start: ${(thrown as Error).message}`);
    }
    const link = new ReliableLink({
      frameBytes: network.frameBytes,
      timeoutMs: network.timeoutMs,
      write: (frame) => this.answer(run, seat, frame),
      onMessage: (request) => line.send(request as Request),
      onClose: (reason) => {
        this.links.delete(key);
        this.remember(key, reason);
        const ending = line.close(false).finally(() => this.endings.delete(ending));
        this.endings.add(ending);
      },
    });
    line.listen({ onReport: (reply) => link.send(reply), onLoss: (reason) => link.close(reason) });
    this.links.set(key, link);
  }

  private remember(key: string, reason: string): void {
    const { closed } = this;
    closed.set(key, reason.slice(0, LONGEST_REASON));
    if (closed.size > REMEMBERED) closed.delete(closed.keys().next().value as string);
  }
}

/** Resolves once the server knows of it. */
export async function openDesk<Request, Reply extends object>(
  network: Network,
  office: Office<Request, Reply>,
): Promise<Service> {
  const desk = new Desk(network, office);
  try {
    await network.connection.flush();
    if (desk.failure !== undefined) throw desk.failure;
  } catch (thrown) {
    await desk.close();
    throw thrown;
  }
  return { close: () => desk.close() };
}
