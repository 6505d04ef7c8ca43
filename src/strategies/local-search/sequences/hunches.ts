// Learns which short stretches of a sequence its functions never allow, so that moves which spell one can be passed
// over without a call. It may be wrong either way: it only steers the search.
import { mix } from '../../../problem/hash-index.js';
import type { Board } from '../moves/move.js';
import type { Sequences } from './find.js';

const STRETCH = 4;
const TABLE_SIZE = 2 ** 18;
/** A stretch is suspect once it has been in so many failed moves, and in no other. */
const SUSPECT = 6;
const ALLOWED = 255;
/** One suspect move in so many is tried anyway. */
const RETRY = 64;
const OUTSIDE = -1;

export class Hunches {
  /** By a hash of the sequence and the stretch's labels: its failures, or `ALLOWED`. */
  private readonly failures = new Uint8Array(TABLE_SIZE);
  /** The stretches of the move on trial. */
  private readonly keys: number[] = [];
  private keyCount = 0;

  constructor(
    private readonly board: Board,
    private readonly sequences: Sequences,
  ) {}

  /** Whether the move on trial is likely to break a rule. */
  doubts(): boolean {
    const { evaluator, random } = this.board;
    const isRetried = random.below(RETRY) === 0;
    this.keyCount = 0;
    for (let change = 0; change < evaluator.changeCount; change++) {
      const place = this.sequences.placeOf[evaluator.changedVariable(change)];
      for (let last = place; place >= 0 && last < place + STRETCH; last++) {
        const key = (this.keys[this.keyCount++] = this.keyOf(this.sequences.sequenceAt[place], last));
        if (this.failures[key] === SUSPECT && !isRetried) return true;
      }
    }
    return false;
  }

  /** Call it for a move that it did not doubt, from an assignment that broke no rule. */
  learn(isAllowed: boolean): void {
    const { failures, keys } = this;
    for (let index = 0; index < this.keyCount; index++) {
      if (isAllowed) failures[keys[index]] = ALLOWED;
      else if (failures[keys[index]] < SUSPECT) failures[keys[index]]++;
    }
  }

  private keyOf(sequence: number, last: number): number {
    const { first, variables } = this.sequences;
    let hash = sequence;
    for (let place = last - STRETCH + 1; place <= last; place++) {
      const isInside = place >= first[sequence] && place < first[sequence + 1];
      hash = mix(hash, isInside ? this.board.labelOf(variables[place]) : OUTSIDE);
    }
    return hash & (TABLE_SIZE - 1);
  }
}
