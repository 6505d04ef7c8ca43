// Runs several searches by turns. It divides counted steps, never time, so a seed repeats.
import type { Search } from './search.js';

export interface Member {
  readonly search: Search;
  /** Its claim on the steps, relative to the others'. It is read at every turn, so it may adapt. */
  readonly share: number;
}

/** A member keeps the turn for so many steps, to keep its data in the cache. */
const TURN = 4096;

/** Ends with the first proof, or when every member has ended. */
export function* interleave(members: readonly Member[]): Search {
  const active = members.map((member) => ({ member, spent: 0 }));
  try {
    while (active.length > 0) {
      const next = active.reduce((least, other) => (other.spent < least.spent ? other : least));
      for (let steps = 0; steps < TURN;) {
        const step = next.member.search.next();
        if (step.done) {
          if (step.value === 'proof') return 'proof';
          active.splice(active.indexOf(next), 1);
          break;
        }
        steps += step.value ?? 0;
        next.spent += (step.value ?? 0) / next.member.share;
        yield step.value;
      }
    }
  } finally {
    for (const { member } of active) member.search.return();
  }
}
