// Runs a worker's share of the agents' hosts.
import { describe } from '../../expressions/errors.js';
import type { Host } from '../../messaging/host.js';
import type { Packet, Transport } from '../../messaging/transport.js';
import { leastCosts, type Problem } from '../../problem/problem.js';
import { SOCIETIES } from '../../strategies/agents/societies.js';
import { createHost, type Plan } from '../../strategies/agents/society.js';
import { Clock } from '../clock.js';
import { nextTurn } from '../event-loop.js';
import type { HostOrder } from '../team/protocol.js';
import type { Uplink } from './uplink.js';

/** A host's turn, in steps. */
const TURN = 2048;
/** Busy hosts look for packets, and send theirs, this often. */
const SLICE_MS = 1;
const REPORT_EVERY_MS = 50;

export class Lodging implements Transport {
  private readonly hosts = new Map<number, Host<unknown>>();
  private readonly arrivals: Packet[] = [];
  private leaving: Packet[] = [];
  private steps = 0;
  private reportedAt = performance.now();

  constructor(
    private readonly problem: Problem,
    private readonly order: HostOrder,
    private readonly uplink: Uplink,
  ) {}

  accept(packet: Packet): void {
    this.arrivals.push(packet);
  }

  send(packet: Packet): void {
    (this.hosts.has(packet.to) ? this.arrivals : this.leaving).push(packet);
  }

  async run(): Promise<void> {
    const { uplink } = this;
    await this.settle();
    for (let isBusy = true; !uplink.isStopped;) {
      await (isBusy && !uplink.hasLapsed ? nextTurn() : uplink.nextOrder());
      const began = performance.now();
      do isBusy = this.takeTurns();
      while (isBusy && performance.now() - began < SLICE_MS);
      if (this.leaving.length > 0 || began - this.reportedAt >= REPORT_EVERY_MS) this.report();
    }
    uplink.send({ type: 'status', steps: this.steps, counters: {}, bounds: leastCosts(this.problem), end: 'limit' });
  }

  private async settle(): Promise<void> {
    const { society: name, plan, seat } = this.order;
    const society = SOCIETIES.find((known) => known.name === name);
    if (society === undefined) throw new Error(`No agents are called ${describe(name)}.`);
    const clock = new Clock({}, () => {
      clock.isAbandoned = this.uplink.isStopped;
      this.uplink.keepAlive();
    });
    for (let index = seat.index + 1; index <= plan.hostCount; index += seat.count) {
      const host = await clock.attempt(createHost(society, this.problem, plan as Plan<never>, index, this));
      if (host === undefined) return;
      this.hosts.set(index, host);
    }
  }

  /** Returns whether there is more to do. */
  private takeTurns(): boolean {
    for (const packet of this.arrivals.splice(0)) {
      const host = this.hosts.get(packet.to);
      if (host === undefined) throw new Error('A packet is wrongly addressed.');
      host.accept(packet);
    }
    let isBusy = false;
    for (const host of this.hosts.values()) {
      this.steps += host.run(TURN);
      isBusy ||= host.hasWork;
    }
    return isBusy || this.arrivals.length > 0;
  }

  private report(): void {
    const tallies = Array.from(this.hosts.values(), ({ tally }) => tally);
    this.uplink.send({ type: 'packets', packets: this.leaving, steps: this.steps, tallies });
    this.leaving = [];
    this.reportedAt = performance.now();
  }
}
