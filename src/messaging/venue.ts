// Threads or machines on which agents' hosts can live, as the home host sees them.

/** Packets and tallies are those of `transport.ts` and `tally.ts`. A venue reads only a packet's `to`. */
export interface Venue {
  /** How many workers there are. Hosts are dealt out to them in turn. */
  readonly size: number;
  /** What the hosts had counted when they last reported. */
  readonly tallies: readonly unknown[];
  /** Has the workers make the hosts of a society. Call it once. */
  open(society: string, plan: { readonly hostCount: number }): void;
  send(packet: { readonly to: number }): void;
  /** The packets that have come for the home host since the last call. */
  take(): unknown[];
  /** Says that only a packet can bring more work, so that the run sleeps at the next `yield`. */
  rest(): void;
}
