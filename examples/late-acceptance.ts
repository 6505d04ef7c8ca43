// A strategy of one's own: late acceptance hill climbing (Burke and Bykov). A move is kept if it is no worse than
// the current assignment, or than the one from a fixed number of moves ago.
import type { Score, SearchSpace, Strategy } from 'myrmex';

/** Hard rules count first, then each level of cost. */
function isNoWorse(score: Score, other: Score): boolean {
  if (score.violation !== other.violation) return score.violation < other.violation;
  const level = score.costs.findIndex((cost, index) => cost !== other.costs[index]);
  return level < 0 || score.costs[level] < other.costs[level];
}

/** Changes one choice, or swaps the options of two. */
function tryMove(space: SearchSpace, free: readonly number[]): void {
  const below = (limit: number) => Math.floor(space.random() * limit);
  const [first, second] = [free[below(free.length)], free[below(free.length)]];
  const { size } = space.choices[first];
  const option = space.get(first);
  if (space.random() < 0.5 && size === space.choices[second].size) {
    space.set(first, space.get(second));
    space.set(second, option);
  } else {
    space.set(first, (option + 1 + below(size - 1)) % size);
  }
}

/** A longer `memory` searches more widely, and needs more time. */
export function lateAcceptance(memory = 200): Strategy {
  return {
    name: 'late acceptance',
    *search(space) {
      const free = space.choices.flatMap(({ size }, choice) => (size > 1 ? [choice] : []));
      if (free.length === 0) return;
      let current = space.score();
      const history = new Array<Score>(memory).fill(current);
      for (let slot = 0; ; slot = (slot + 1) % memory) {
        tryMove(space, free);
        const trial = space.score();
        if (isNoWorse(trial, current) || isNoWorse(trial, history[slot])) {
          // The run notices a new best here, checks it and yields it.
          space.commit();
          current = trial;
        } else {
          space.undo();
        }
        history[slot] = current;
        // One step is done. The run keeps the time, and stops the search here when it is up.
        yield;
      }
    },
  };
}
