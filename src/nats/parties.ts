// A party of a negotiation, reached over NATS. Only its requests and replies travel: its model stays in its process.
import type { NatsConnection } from '@nats-io/transport-node';
import { refuse, requireOptions } from '../expressions/arguments.js';
import type { Party } from '../run/parties/protocol.js';
import type { Line, Listener } from '../run/team/crew.js';
import { openDesk, type Service } from './desk.js';
import { Network, type NetworkOptions } from './network.js';
import { Session } from './session.js';

/** A request, or the reply with the same number. */
interface Call {
  readonly id: number;
  readonly text: string;
}

const MOST_CALLERS = 64;
/** A link with nothing to wait for is closed after this long. */
const IDLE_MS = 500;

function networkOf(
  connection: NatsConnection,
  party: string,
  options: NetworkOptions | undefined,
  caller: string,
): Network {
  const given = requireOptions(options, ['name', 'timeoutMs'], `The options of ${caller}`);
  return new Network(connection, given, caller, { party });
}

function lineTo(party: Party): Line<Call, Call> {
  let listener: Listener<Call> | undefined;
  async function answer({ id, text }: Call): Promise<void> {
    if (typeof text !== 'string') throw new TypeError('A request is not text.');
    const reply = await party.handle(text);
    listener?.onReport({ id, text: reply });
  }
  return {
    listen: (given) => (listener = given),
    // An error's text may hold what is private.
    send: (call) => void answer(call).catch(() => listener?.onLoss('It could not answer a request.')),
    close: async () => (listener = undefined),
  };
}

/** Lets callers reach a `party()` of this process by name. It resolves once they can. */
export async function serveParty(
  connection: NatsConnection,
  name: string,
  party: Party,
  options?: NetworkOptions,
): Promise<Service> {
  const network = networkOf(connection, name, options, 'serveParty()');
  if (typeof party?.handle !== 'function')
    refuse(`Party "${name}"`, 'must be the result of party(model, { decides }).');
  return openDesk(network, { seats: 1, runs: MOST_CALLERS, open: () => lineTo(party) });
}

class RemoteParty implements Party {
  private line: Promise<Line<Call, Call>> | undefined = undefined;
  private readonly waiting = new Map<number, { resolve(text: string): void; reject(error: unknown): void }>();
  private calls = 0;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(private readonly network: Network) {}

  handle(text: string): Promise<string> {
    return new Promise((resolve, reject) => {
      const id = this.calls++;
      this.waiting.set(id, { resolve, reject });
      if (this.waiting.size === 1) this.watch();
      (this.line ??= this.open()).then((line) => line.send({ id, text })).catch((error: unknown) => this.drop(error));
    });
  }

  private async open(): Promise<Line<Call, Call>> {
    const [line] = await new Session<Call, Call>(this.network).hire(1);
    line.listen({
      onReport: ({ id, text }) => {
        this.waiting.get(id)?.resolve(String(text));
        if (this.waiting.delete(id)) this.watch();
      },
      onLoss: (reason) => this.drop(new Error(reason)),
    });
    return line;
  }

  /** A party that hangs may still keep its link alive. */
  private watch(): void {
    const { patienceMs, title } = this.network;
    clearTimeout(this.timer);
    const giveUp = (): void => this.drop(new Error(`No reply came from ${title} for ${patienceMs} ms.`));
    this.timer = setTimeout(giveUp, this.waiting.size === 0 ? IDLE_MS : patienceMs);
    (this.timer as { unref?(): void }).unref?.();
  }

  private drop(error: unknown): void {
    clearTimeout(this.timer);
    this.line?.then((line) => line.close(false)).catch(() => undefined);
    this.line = undefined;
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }
}

/** The party that another process serves under this name, to pass to `negotiate()`. */
export function remoteParty(connection: NatsConnection, name: string, options?: NetworkOptions): Party {
  const party = new RemoteParty(networkOf(connection, name, options, 'remoteParty()'));
  return { handle: (request) => party.handle(request) };
}
