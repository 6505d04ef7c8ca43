// The home host's side of a society whose other hosts are on threads or machines.
import type { Host } from '../../messaging/host.js';
import { combineTallies } from '../../messaging/tally.js';
import type { Packet } from '../../messaging/transport.js';
import type { Venue } from '../../messaging/venue.js';
import type { SearchContext } from '../search.js';

/** The home host's turn, in steps. */
const TURN = 2048;

/** Runs the home host until its director is done. */
export function* preside<Message>(
  home: Host<Message>,
  venue: Venue,
  count: SearchContext['count'],
): Generator<number, void, void> {
  try {
    while (!home.isOver) {
      for (const packet of venue.take()) home.accept(packet as Packet<Message>);
      const steps = home.run(TURN);
      if (!home.hasWork) venue.rest();
      yield steps;
    }
  } finally {
    for (const [counter, amount] of Object.entries(combineTallies([home.tally, ...venue.tallies])))
      count(counter, amount);
  }
}
