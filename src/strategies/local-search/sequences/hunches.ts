// Passes over moves that spell a short stretch which a sequence's functions have never allowed.
import { mix } from '../../../problem/hash-index.js';
import type { Board } from '../moves/move.js';
import type { Sequences } from './find.js';
import { Suspicions } from './suspicions.js';

export const STRETCH = 4;
/** In a stretch: a place beyond the sequence. */
export const OUTSIDE = -1;

export class Hunches {
  private readonly suspicions: Suspicions;

  constructor(
    private readonly board: Board,
    private readonly sequences: Sequences,
  ) {
    this.suspicions = new Suspicions(board.random);
  }

  /** Whether the move on trial is likely to break a rule. */
  doubts(): boolean {
    const { evaluator } = this.board;
    this.suspicions.beginCandidate();
    for (let change = 0; change < evaluator.changeCount; change++) {
      const place = this.sequences.placeOf[evaluator.changedVariable(change)];
      for (let last = place; place >= 0 && last < place + STRETCH; last++)
        if (this.suspicions.suspects(this.hashOf(this.sequences.sequenceAt[place], last))) return true;
    }
    return false;
  }

  /** Call it for a move that it did not doubt, from an assignment that broke no rule. */
  learn(isAllowed: boolean): void {
    this.suspicions.learn(isAllowed);
  }

  private hashOf(sequence: number, last: number): number {
    const { first, variables } = this.sequences;
    let hash = mix(1, sequence);
    for (let place = last - STRETCH + 1; place <= last; place++) {
      const isInside = place >= first[sequence] && place < first[sequence + 1];
      hash = mix(hash, isInside ? this.board.labelOf(variables[place]) : OUTSIDE);
    }
    return hash;
  }
}
