// Turns down any move that leaves a sequence outside its grammar.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import type { Board, Guard } from '../moves/move.js';
import type { Sequences } from './find.js';
import { advance, type Grammar } from './grammar.js';

export class SequenceGuard implements Guard {
  /** By place: the state before it. */
  readonly states: Int32Array;
  /** The sequences that the move touches, and by sequence its first and last changed place (or -1). */
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly firstChanged: Int32Array;
  private readonly lastChanged: Int32Array;

  constructor(
    private readonly board: Board,
    private readonly sequences: Sequences,
    private readonly grammar: Grammar,
  ) {
    this.states = new Int32Array(sequences.variables.length);
    this.touched = new Int32Array(sequences.count);
    this.firstChanged = new Int32Array(sequences.count);
    this.lastChanged = new Int32Array(sequences.count).fill(-1);
  }

  reset(): void {
    const { count, first } = this.sequences;
    for (let sequence = 0; sequence < count; sequence++) {
      this.states[first[sequence]] = this.grammar.firstStates[first[sequence]];
      this.read(sequence, first[sequence], first[sequence + 1], true);
    }
  }

  admits(): boolean {
    const { touched, firstChanged, lastChanged } = this;
    const { placeOf, sequenceAt } = this.sequences;
    const { evaluator } = this.board;
    for (let index = 0; index < this.touchedCount; index++) lastChanged[touched[index]] = -1;
    let count = 0;
    for (let change = 0; change < evaluator.changeCount; change++) {
      const place = placeOf[evaluator.changedVariable(change)];
      if (place < 0) continue;
      const sequence = sequenceAt[place];
      if (lastChanged[sequence] < 0) {
        touched[count++] = sequence;
        firstChanged[sequence] = lastChanged[sequence] = place;
      } else if (place > lastChanged[sequence]) lastChanged[sequence] = place;
      else if (place < firstChanged[sequence]) firstChanged[sequence] = place;
    }
    this.touchedCount = count;
    for (let index = 0; index < count; index++) {
      if (!this.read(touched[index], firstChanged[touched[index]], lastChanged[touched[index]], false)) return false;
    }
    return true;
  }

  accept(): void {
    for (let index = 0; index < this.touchedCount; index++) {
      const sequence = this.touched[index];
      this.read(sequence, this.firstChanged[sequence], this.lastChanged[sequence], true);
    }
  }

  /** Reads from a place until, past the last change, it is back in the state that it had there before. */
  private read(sequence: number, from: number, lastChanged: number, isKept: boolean): boolean {
    const { states, grammar } = this;
    const { first, variables } = this.sequences;
    const { positions } = this.board;
    const last = first[sequence + 1] - 1;
    let state = states[from];
    let earlier = from > first[sequence] ? positions[variables[from - 1]] : 0;
    for (let place = from; ; place++) {
      const position = positions[variables[place]];
      state = advance(grammar, place, state, earlier, position);
      if (state === REJECT) return false;
      if (place === last || (place > lastChanged && state === states[place + 1])) return true;
      if (isKept) states[place + 1] = state;
      earlier = position;
    }
  }
}
