// Puts agents' hosts on a run's workers, and carries the packets between them through the caller.
import type { Layout } from '../../messaging/host.js';
import type { Tally } from '../../messaging/tally.js';
import { HOME, type Packet } from '../../messaging/transport.js';
import { workerOf, type Venue } from '../../messaging/venue.js';
import type { Seat } from './seat.js';
import type { Team } from './team.js';

export class Relay implements Venue {
  private readonly seats: readonly Seat[];
  private readonly arrivals: Packet[] = [];

  /** It uses the workers that are ready now. */
  constructor(private readonly team: Team) {
    this.seats = team.seats.filter(({ state }) => state === 'ready');
  }

  get size(): number {
    return this.seats.length;
  }

  get tallies(): Tally[] {
    return this.seats.flatMap(({ tallies }) => tallies);
  }

  /** Agents' state is gone with a lost worker, so the others cannot go on. */
  get isBroken(): boolean {
    return this.seats.some(({ isActive }) => !isActive);
  }

  open(society: string, plan: Layout): void {
    const isHost = (host: number): boolean => Number.isInteger(host) && host >= HOME && host <= plan.hostCount;
    this.seats.forEach((seat, index) => {
      seat.onPacket = (packet) => {
        const { from, to, letters } = packet;
        if (!isHost(from) || !isHost(to) || workerOf(from, this.size) !== index || !Array.isArray(letters))
          throw new TypeError('A packet is wrongly addressed.');
        this.send(packet);
      };
      seat.begin({ type: 'host', society, plan, seat: { index, count: this.size } });
    });
  }

  send(packet: Packet): void {
    if (packet.to === HOME) this.arrivals.push(packet);
    else this.seats[workerOf(packet.to, this.size)].send({ type: 'packet', packet });
  }

  take(): Packet[] {
    return this.arrivals.splice(0);
  }

  rest(): void {
    this.team.isResting = true;
  }
}
