// Runs several searches by turns. It divides counted steps, never time, so a seed repeats.
import type { Search } from './search.js';

export interface Member {
  readonly search: Search;
  /** Its claim on the steps, relative to the others'. It is read at every turn, so it may adapt, and may be 0. */
  readonly share: number;
  /** It starts once its share has come to so many steps. */
  readonly delay?: number;
}

/** Turns start short, so that a quick member is not kept waiting, and grow, so that each keeps its data in the cache. */
const SHORTEST_TURN = 64;
const LONGEST_TURN = 16_384;

/** Ends with the first proof, or when every member has ended. `onTurn` hears who has just taken how many steps. */
export function* interleave(members: readonly Member[], onTurn?: (member: Member, steps: number) => void): Search {
  const active = members.map((member) => ({ member, credit: 0, delay: member.delay ?? 0 }));
  try {
    for (let total = 0; active.length > 0;) {
      const ready = active.filter(({ member, delay }) => delay <= 0 && member.share > 0);
      const next = (ready.length > 0 ? ready : active).reduce((most, other) =>
        other.credit > most.credit ? other : most,
      );
      const turn = Math.min(LONGEST_TURN, SHORTEST_TURN + total / 16);
      let steps = 0;
      while (steps < turn) {
        const step = next.member.search.next();
        if (step.done) {
          if (step.value === 'proof') return 'proof';
          active.splice(active.indexOf(next), 1);
          break;
        }
        steps += step.value ?? 0;
        yield step.value;
      }
      total += steps;
      onTurn?.(next.member, steps);
      const shares = active.reduce((sum, { member }) => sum + member.share, 0);
      next.credit -= steps;
      for (const each of active) {
        const earned = shares > 0 ? (steps * each.member.share) / shares : 0;
        // What a member earns while it waits goes to whoever is working.
        (each.delay > 0 ? next : each).credit += earned;
        each.delay -= earned;
      }
    }
  } finally {
    for (const { member } of active) member.search.return();
  }
}
