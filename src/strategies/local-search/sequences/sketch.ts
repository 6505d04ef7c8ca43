// Writes a whole sequence afresh, in runs that return to one value. A function says nothing of how nearly it holds, so
// a sequence that breaks one is lost; regular sequences meet most rules, and are places to start from.
import type { Aim } from '../moves/aim.js';
import type { Board, Move } from '../moves/move.js';
import type { Sequences } from './find.js';

const LONGEST_RUN = 7;
const REMEMBERED_STYLES = 32;

interface Style {
  /** The label between the runs. */
  readonly ground: number;
  /** The chance that a run has another label than the one before. */
  readonly variety: number;
  /** The least length, and the number of lengths, of a run and of the ground after it. */
  readonly run: readonly [number, number];
  readonly pause: readonly [number, number];
}

export class Sketch implements Move {
  readonly name = 'sketch';
  /** It gets its steps while rules are broken. */
  readonly promise = 0;
  /** Those that have mended a sequence. Sequences tend to have like rules. */
  private readonly styles: Style[] = [];

  constructor(
    private readonly board: Board,
    private readonly aim: Aim,
    private readonly sequences: Sequences,
  ) {}

  propose(): boolean {
    const { board, aim, sequences, styles } = this;
    const { random, evaluator } = board;
    const place = evaluator.broken.size > 0 && aim.atTrouble(1) ? sequences.placeOf[aim.variable] : -1;
    if (place < 0) return false;
    const [begin, end] = sequences.first.subarray(sequences.sequenceAt[place]);
    const known = styles.length > 0 && random.bits() < 0 ? styles[random.below(styles.length)] : undefined;
    const style = known ?? this.invent(begin, end);
    this.draw(style, begin, end);
    board.extraSteps += 1 + ((end - begin) >> 3);
    if (evaluator.settleHard() >= 0) return false;
    if (styles.push(style) > REMEMBERED_STYLES) styles.shift();
    return true;
  }

  private invent(begin: number, end: number): Style {
    const { random, menu } = this.board;
    // A place with few options shows which label can go anywhere.
    const variable = this.sequences.variables
      .subarray(begin, end)
      .reduce((narrowest, other) => (menu.optionCount(other) < menu.optionCount(narrowest) ? other : narrowest));
    const lengths = (): [number, number] => [1 + random.below(1 + random.below(LONGEST_RUN)), 1 + random.below(4)];
    const isPlain = random.next() < 0.02;
    return {
      ground: this.anyLabel(
        random.next() < 0.9 ? variable : this.sequences.variables[begin + random.below(end - begin)],
      ),
      variety: random.bits() < 0 ? 0 : random.next(),
      run: isPlain ? [0, 1] : lengths(),
      pause: lengths(),
    };
  }

  private draw({ ground, variety, run, pause }: Style, begin: number, end: number): void {
    const { board } = this;
    const { random, menu } = board;
    const { variables } = this.sequences;
    let label = ground;
    for (let place = begin, pauseLeft = random.below(pause[0] + pause[1]); place < end;) {
      if (pauseLeft-- > 0) {
        board.give(variables[place++], ground);
        continue;
      }
      for (let tries = 3; tries > 0 && (label === ground || random.next() < variety); tries--)
        label = this.anyLabel(variables[place]);
      // The ends of the sequence may cut a run short, but a place that refuses its label may not.
      const wanted = run[0] + random.below(run[1]);
      const stop = Math.min(end, place + (place === begin ? random.below(wanted + 1) : wanted));
      let reach = place;
      while (reach < stop && menu.positionOf(variables[reach], label) >= 0) reach++;
      const fits = reach === stop || reach - place >= run[0];
      while (fits && place < reach) board.give(variables[place++], label);
      pauseLeft = fits ? pause[0] + random.below(pause[1]) : 1;
    }
  }

  private anyLabel(variable: number): number {
    const { menu, random } = this.board;
    return menu.labelAt(variable, menu.option(variable, random.below(menu.optionCount(variable))));
  }
}
