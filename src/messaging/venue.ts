// Threads or machines on which agents' hosts can live, as the home host sees them.
import type { Layout } from './host.js';
import type { Tally } from './tally.js';
import type { Packet, Transport } from './transport.js';

export interface Venue extends Transport {
  /** How many workers there are. Hosts are dealt out to them in turn. */
  readonly size: number;
  /** What the hosts had counted when they last reported. */
  readonly tallies: readonly Tally[];
  /** Has the workers make the hosts of a society. Call it once. */
  open(society: string, plan: Layout): void;
  /** The packets that have come for the home host since the last call. */
  take(): Packet[];
  /** Says that only a packet can bring more work, so that the run sleeps at the next `yield`. */
  rest(): void;
}

/** The worker, from 0, that holds a host other than the home host. */
export function workerOf(host: number, workers: number): number {
  return (host - 1) % workers;
}
