// The in-process network: it runs hosts in simulated time, with seeded turns and delays. Time is counted in steps.
import type { Random } from '../engines/random.js';
import type { Host } from './host.js';
import { HOME, type Packet, type Transport } from './transport.js';

export interface Conditions<Message = unknown> {
  /** A packet takes from 0 to twice this long. Default 100. */
  readonly latency?: number;
  /** A host's turn is from 1 to this many steps. Default 2048. */
  readonly turn?: number;
  /** By host, the home host first: how long a step takes there. Default 1. */
  readonly slowness?: readonly number[];
  /** Sees each packet as it is sent, and gives the one to deliver. */
  readonly tap?: (packet: Packet<Message>) => Packet<Message>;
  /** Sees the hosts after each turn. */
  readonly onTurn?: (hosts: readonly Host<Message>[]) => void;
}

interface Arrival<Message> {
  readonly time: number;
  readonly packet: Packet<Message>;
}

interface Station<Message> {
  readonly host: Host<Message>;
  /** When its last turn ended. */
  freeAt: number;
  hasWork: boolean;
  /** In order of time. */
  readonly arrivals: Arrival<Message>[];
}

function nextTurnOf<Message>({ hasWork, freeAt, arrivals }: Station<Message>): number {
  if (hasWork) return freeAt;
  return arrivals.length === 0 ? Infinity : Math.max(freeAt, arrivals[0].time);
}

export class SimulatedNetwork<Message> implements Transport<Message> {
  private readonly stations: Station<Message>[] = [];
  private readonly leaving: Packet<Message>[] = [];

  constructor(
    private readonly random: Random,
    private readonly conditions: Conditions<Message> = {},
  ) {}

  get hosts(): Host<Message>[] {
    return this.stations.map(({ host }) => host);
  }

  get isOver(): boolean {
    return this.stations[HOME].host.isOver;
  }

  /** Hosts join in the order of their numbers. */
  join(host: Host<Message>): void {
    this.stations.push({ host, freeAt: 0, hasWork: true, arrivals: [] });
  }

  send(packet: Packet<Message>): void {
    this.leaving.push(this.conditions.tap?.(packet) ?? packet);
  }

  /** Gives the earliest host a turn of at most about `budget` steps, and returns how many it took. */
  advance(budget: number): number {
    const { turn = 2048, slowness } = this.conditions;
    const index = this.earliest();
    const station = this.stations[index];
    const { host, arrivals } = station;
    const now = nextTurnOf(station);
    if (now === Infinity)
      throw new Error('The hosts fell silent before their counts agreed. This is a fault in myrmex.');
    let arrived = 0;
    while (arrived < arrivals.length && arrivals[arrived].time <= now) host.accept(arrivals[arrived++].packet);
    arrivals.splice(0, arrived);
    const steps = host.run(Math.min(budget, 1 + this.random.below(turn)));
    station.freeAt = now + Math.max(1, steps) * (slowness?.[index] ?? 1);
    station.hasWork = host.hasWork;
    while (this.leaving.length > 0) this.dispatch(this.leaving.shift() as Packet<Message>, station.freeAt);
    this.conditions.onTurn?.(this.hosts);
    return steps;
  }

  private earliest(): number {
    const { stations } = this;
    let best = 0;
    for (let index = 1; index < stations.length; index++) {
      if (nextTurnOf(stations[index]) < nextTurnOf(stations[best])) best = index;
    }
    return best;
  }

  private dispatch(packet: Packet<Message>, now: number): void {
    const { arrivals } = this.stations[packet.to];
    let time = now + 2 * (this.conditions.latency ?? 100) * this.random.next();
    let place = arrivals.length;
    // It may overtake any packet but one from its own sender.
    while (place > 0 && arrivals[place - 1].time > time && arrivals[place - 1].packet.from !== packet.from) place--;
    if (place > 0) time = Math.max(time, arrivals[place - 1].time);
    arrivals.splice(place, 0, { time, packet });
  }
}
