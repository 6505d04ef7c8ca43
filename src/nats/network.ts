// The subjects of a cluster. They are made of its name and of random ids, never of anything in a model.
//   myrmex.NAME.find.RUN               a run asks who is there
//   myrmex.NAME.run.RUN.HOST.offer     a host answers
//   myrmex.NAME.host.HOST.RUN.SEAT     frames from a run to one of a host's threads
//   myrmex.NAME.run.RUN.HOST.SEAT      and back
// A party has the same under myrmex.NAME.party.HEX, where HEX spells its name's UTF-8 bytes.
import type { NatsConnection } from '@nats-io/transport-node';
import { refuse, requireString } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';

/** What both sides of a cluster can be told. */
export interface NetworkOptions {
  /** Runs and hosts find each other by it. Up to 64 letters, digits, `-` and `_`. Default `'default'`. */
  name?: string;
  /** The other side counts as gone after this long in silence. It must outlast a reconnect. Default 10,000. */
  timeoutMs?: number;
}

/** A host's answer to a run that looks for hosts. */
export interface Offer {
  readonly version: string;
  /** How many it would give this run. */
  readonly threads: number;
}

export const MOST_THREADS = 256;

const LONGEST_PARTY_NAME = 256;

const toHex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

export const newId = (): string => toHex(crypto.getRandomValues(new Uint8Array(12)));

export const fileNameOf = (url: string): string => url.split(/[?#]/)[0].split(/[/\\]/).at(-1) as string;

export const isId = (token: string): boolean => /^[\da-f]{24}$/.test(token);

function requireToken(name: unknown, what: string): string {
  if (typeof name === 'string' && /^[\w-]{1,64}$/.test(name)) return name;
  return refuse(what, `must be 1 to 64 letters, digits, "-" or "_", but is ${describe(name)}.`);
}

export function requireWithin(value: unknown, least: number, most: number, option: string): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return value as number;
  return refuse(`The option "${option}"`, `must be an integer from ${least} to ${most}, but is ${describe(value)}.`);
}

function partyToken(party: string, caller: string): string {
  const what = `The party's name in ${caller}`;
  const bytes = new TextEncoder().encode(requireString(party, what));
  if (bytes.length > 0 && bytes.length <= LONGEST_PARTY_NAME) return toHex(bytes);
  return refuse(what, `must have 1 to ${LONGEST_PARTY_NAME} bytes, but is ${describe(party)}.`);
}

/** A connection, and the place on it of one cluster, or of one party. */
export class Network {
  readonly name: string;
  readonly timeoutMs: number;
  /** For messages: what it is, and the command that serves it. */
  readonly title: string;
  readonly command: string;
  private readonly prefix: string;

  constructor(
    readonly connection: NatsConnection,
    { name = 'default', timeoutMs = 10_000 }: NetworkOptions,
    caller: string,
    scope?: { readonly party: string },
  ) {
    if (typeof connection?.publish !== 'function' || typeof connection.subscribe !== 'function')
      refuse(`The first argument of ${caller}`, 'must be a NATS connection. Pass the result of await connect().');
    this.name = requireToken(name, 'The option "name"');
    this.timeoutMs = requireWithin(timeoutMs, 500, 2 ** 29, 'timeoutMs');
    this.prefix = `myrmex.${name}${scope ? `.party.${partyToken(scope.party, caller)}` : ''}`;
    this.title = scope ? `the party ${describe(scope.party)}` : `the cluster "${name}"`;
    this.command = `npx myrmex-host --name ${name}${scope ? ' --party NAME=FILE' : ''}`;
  }

  /** How long the other side may keep its link alive without an answer. */
  get patienceMs(): number {
    return 3 * this.timeoutMs;
  }

  /** The server's limit. A client that is reconnecting may not know it. */
  get frameBytes(): number {
    return this.connection.info?.max_payload ?? 2 ** 16;
  }

  subject(...tokens: (string | number)[]): string {
    return [this.prefix, ...tokens].join('.');
  }
}
