// Runs many agents by turns. It does no I/O and reads no clock, so the same host serves in a simulation or a thread.
import type { Random } from '../engines/random.js';
import type { Steps } from '../expressions/steps.js';
import { DIRECTOR, type Agent, type Director, type Port } from './agent.js';
import { Links } from './links.js';
import { Mailbox } from './mailbox.js';
import type { Tally } from './tally.js';
import { HOME, type Packet, type Transport } from './transport.js';

/** Where the agents live. */
export interface Layout {
  /** The hosts of agents, which are numbered from 1. The home host comes on top. */
  readonly hostCount: number;
  /** By agent: its host. Without it they are dealt out in turn. */
  readonly placement?: readonly number[];
}

export function hostOf({ hostCount, placement }: Layout, address: number): number {
  if (address === DIRECTOR) return HOME;
  return placement === undefined ? 1 + (address % hostCount) : placement[address];
}

/** In one turn. */
const MOST_SENT = 4096;

/** By address, with gaps for the agents of other hosts. */
export type Residents<Message> = readonly (Agent<Message> | undefined)[];

export class Host<Message> implements Port<Message> {
  private readonly mailbox: Mailbox<Message>;
  private readonly links: Links<Message>;
  /** These two are indexed by address + 1, to take in the director. */
  private readonly chains: Float64Array;
  private readonly isAwake: Uint8Array;
  private readonly sleepers: number[] = [];
  /** The agent that holds the port, and its unfinished work. */
  private current = DIRECTOR;
  private work: Steps | undefined = undefined;
  /** The agents from this address on have not had their first wake-up call. */
  private unstarted = DIRECTOR;
  /** How many messages had been sent when the director last heard that all was quiet. */
  private sentWhenQuiet = -1;
  private steps = 0;
  private messages = 0;
  private checks = 0;
  private longestChain = 0;
  private readonly sums: Record<string, number> = {};
  private readonly peaks: Record<string, number> = {};

  /** Only the home host has a director. */
  constructor(
    private readonly index: number,
    private readonly layout: Layout,
    private readonly residents: Residents<Message>,
    transport: Transport<Message>,
    random: Random,
    private readonly director?: Director<Message>,
  ) {
    this.mailbox = new Mailbox(residents.length, random);
    this.links = new Links(index, layout.hostCount + 1, transport);
    this.chains = new Float64Array(residents.length + 1);
    this.isAwake = new Uint8Array(residents.length + 1);
  }

  /** Whether `run` has something to do. If not, only a packet can change that. */
  get hasWork(): boolean {
    return !this.isIdle || (this.sentWhenQuiet !== this.messages && this.isQuiet);
  }

  /** At the home host: whether the director is done, or had nothing to say when all was quiet. */
  get isOver(): boolean {
    return !!this.director?.isDone || (this.sentWhenQuiet === this.messages && this.isQuiet);
  }

  get tally(): Tally {
    return {
      sums: { ...this.sums, messages: this.messages, checks: this.checks },
      peaks: { ...this.peaks, nonConcurrentChecks: this.longestChain },
    };
  }

  /** Takes a packet in. Call `run` afterwards, even if the packet was empty, so that the home host hears of it. */
  accept(packet: Packet<Message>): void {
    if (!this.links.admit(packet)) return;
    for (const { from, to, checks, message } of packet.letters) this.mailbox.add(from, to, checks, message);
  }

  /** Works for about `budget` steps, or until an agent pauses, and sends what that produced. Returns the steps taken. */
  run(budget: number): number {
    this.steps = 0;
    this.startSome(budget);
    // One step can send to thousands of neighbours, so sending has a limit of its own.
    const lastMessage = this.messages + MOST_SENT;
    while (this.resume() && this.steps < budget && this.messages < lastMessage) {
      if (!this.mailbox.isEmpty) this.deliver();
      else if (this.sleepers.length > 0) this.wakeSleeper();
      else if (this.hasWork && this.isIdle) this.announceQuiet();
      else break;
    }
    this.links.flush(this.isIdle);
    return this.steps;
  }

  send(to: number, message: Message): void {
    const { current: from } = this;
    const host = hostOf(this.layout, to);
    this.messages++;
    if (host === this.index) this.mailbox.add(from, to, this.chains[from + 1], message);
    else this.links.post(host, { from, to, checks: this.chains[from + 1], message });
  }

  wake(): void {
    const { current } = this;
    if (this.isAwake[current + 1] === 1) return;
    this.isAwake[current + 1] = 1;
    this.mailbox.add(current, current, 0, undefined);
  }

  wakeLast(): void {
    this.sleepers.push(this.current);
  }

  countChecks(checks: number, steps = checks): void {
    this.checks += checks;
    this.steps += steps;
    this.longestChain = Math.max(this.longestChain, (this.chains[this.current + 1] += checks));
  }

  count(counter: string, amount: number): void {
    this.sums[counter] = (this.sums[counter] ?? 0) + amount;
  }

  countPeak(counter: string, level: number): void {
    this.peaks[counter] = Math.max(this.peaks[counter] ?? 0, level);
  }

  private get isIdle(): boolean {
    return (
      this.work === undefined &&
      this.mailbox.isEmpty &&
      this.sleepers.length === 0 &&
      this.unstarted === this.residents.length
    );
  }

  private get isQuiet(): boolean {
    return this.director !== undefined && this.isIdle && this.links.isBalanced;
  }

  private agentAt(address: number): Agent<Message> | undefined {
    return address === DIRECTOR ? this.director : this.residents[address];
  }

  private startSome(budget: number): void {
    const { current } = this;
    const end = Math.min(this.residents.length, this.unstarted + Math.max(budget, 256));
    for (; this.unstarted < end; this.unstarted++) {
      this.current = this.unstarted;
      if (this.agentAt(this.current) !== undefined) this.wake();
    }
    this.current = current;
  }

  private wakeSleeper(): void {
    this.current = this.sleepers.shift() as number;
    this.wake();
  }

  /** Whether the host is free for the next letter. */
  private resume(): boolean {
    if (this.work === undefined) return true;
    this.steps++;
    if (this.work.next().done) this.work = undefined;
    return this.work === undefined;
  }

  private deliver(): void {
    const { from, to, checks, message } = this.mailbox.take();
    const agent = this.agentAt(to) as Agent<Message>;
    this.current = to;
    if (message === undefined) {
      this.isAwake[to + 1] = 0;
      this.work = agent.act(this);
      return;
    }
    this.steps++;
    if (checks > this.chains[to + 1]) this.chains[to + 1] = checks;
    agent.receive(message, from, this);
  }

  private announceQuiet(): void {
    this.sentWhenQuiet = this.messages;
    this.current = DIRECTOR;
    this.work = this.director?.onQuiet(this);
  }
}
