// Labels that a function has so far been seen to take alike. Only one of each class needs asking about.
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Sitter, Word } from './sitter.js';

export class Alphabet {
  /** By cell and symbol: the first symbol there whose label is of the same class. */
  leaders: readonly (readonly number[])[] = [];
  classCount = 1;
  /** By label. */
  private readonly classes: number[];
  /** By cell and class: the symbols. */
  private members: readonly (readonly number[])[][] = [];

  constructor(private readonly sitter: Sitter) {
    this.classes = new Array<number>(sitter.labelCount).fill(0);
    this.findLeaders();
  }

  classAt(at: number, symbol: number): number {
    return this.classes[this.sitter.cells[at].labels[symbol]];
  }

  /** Any of the cell's symbols of that class, or -1. */
  draw(at: number, wanted: number, random: Random): number {
    const members = this.members[at][wanted];
    return members.length > 0 ? members[random.below(members.length)] : -1;
  }

  inLeaders(word: Word): Word {
    return word.map((symbol, at) => this.leaders[at][symbol]);
  }

  /** For a word that the function answers with `holds`, though it answers otherwise when that is in leaders. */
  *split(word: Word, holds: number): Steps {
    const { sitter, classes } = this;
    const led = this.inLeaders(word);
    const ledBefore = (end: number): Word => word.map((symbol, at) => (at < end ? led[at] : symbol));
    let [at, end] = [0, word.length];
    while (end - at > 1) {
      const middle = (at + end) >> 1;
      if ((yield* sitter.call(ledBefore(middle))) === holds) at = middle;
      else end = middle;
    }
    const question = ledBefore(at);
    for (const [symbol, label] of sitter.cells[at].labels.entries()) {
      if (symbol === led[at] || this.leaders[at][symbol] !== led[at]) continue;
      question[at] = symbol;
      if (symbol === word[at] || (yield* sitter.call(question)) === holds) classes[label] = this.classCount;
    }
    this.classCount++;
    this.findLeaders();
  }

  private findLeaders(): void {
    const { cells } = this.sitter;
    this.members = cells.map(({ labels }) =>
      Array.from({ length: this.classCount }, (_, own) =>
        [...labels.keys()].filter((symbol) => this.classes[labels[symbol]] === own),
      ),
    );
    this.leaders = cells.map(({ labels }, at) => labels.map((label) => this.members[at][this.classes[label]][0]));
  }
}
