// Words on which a learnt diagram is likely to be wrong, if it is wrong anywhere.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import type { Random } from '../../../engines/random.js';
import type { Alphabet } from './alphabet.js';
import type { Sitter, Word } from './sitter.js';

const SHARES = { echoes: 0.25, walks: 0.4, strays: 0.25 };
const FEWEST_ECHOES = 100;
const LEAST_ACCEPTED = 0.08;
/** Runs of at least this length count as alike. */
const LONGEST_RUN = 10;
const MOST_RETREATS = 16;
const LONGEST_LEAP = 4;

export interface State {
  /** A word that passes through it. That of a layer's first state is accepted. */
  readonly word: Word;
  /** By symbol: a state of the next layer, or `REJECT`. */
  readonly next: number[];
}

export class Probes {
  private readonly followers: (number[] | undefined)[][] = [];
  private isEcho = false;
  private echoes = 0;
  private acceptedEchoes = 0;

  constructor(
    private readonly sitter: Sitter,
    private readonly alphabet: Alphabet,
    private readonly states: readonly (readonly State[])[],
    private readonly random: Random,
  ) {}

  /** Whether the function accepts so few echoes that they could not show what the diagram wrongly refuses. */
  get areInVain(): boolean {
    return this.echoes > FEWEST_ECHOES && this.acceptedEchoes < LEAST_ACCEPTED * this.echoes;
  }

  draw(): Word {
    let chance = this.random.next();
    this.isEcho = (chance -= SHARES.echoes) < 0;
    this.echoes += +this.isEcho;
    if (this.isEcho) return this.echo();
    if ((chance -= SHARES.walks) < 0) return this.walk(false);
    return chance < SHARES.strays ? this.walk(true) : this.sitter.draw(this.random);
  }

  noteAccepted(word: Word): void {
    this.acceptedEchoes += +this.isEcho;
    const known = this.followersNow();
    for (let at = 1; at < word.length; at++) {
      const followers = (known[this.runBefore(word, at)] ??= []);
      const own = this.alphabet.classAt(at, word[at]);
      if (!followers.includes(own)) followers.push(own);
    }
  }

  /** By a class and its run so far: the classes that have followed in accepted words. A new class outdates them. */
  private followersNow(): (number[] | undefined)[] {
    return (this.followers[this.alphabet.classCount] ??= []);
  }

  /** The first run is told apart, since an end of the sequence may cut it short. */
  private runBefore(word: Word, at: number): number {
    const { alphabet } = this;
    const own = alphabet.classAt(at - 1, word[at - 1]);
    let from = at - 1;
    while (from > 0 && at - from < LONGEST_RUN && alphabet.classAt(from - 1, word[from - 1]) === own) from--;
    return 2 * (own * LONGEST_RUN + at - from - 1) + +(from === 0);
  }

  /** Each class is about as likely, however many labels it has. */
  private anySymbol(at: number): number {
    const { alphabet, random } = this;
    const symbol = alphabet.draw(at, random.below(alphabet.classCount), random);
    return symbol >= 0 ? symbol : random.below(this.sitter.cells[at].labels.length);
  }

  /** Most rules are the same all along a sequence, so what was accepted at one place is tried at every other. */
  private echo(): Word {
    const { random, alphabet } = this;
    const word = this.sitter.cells.map(() => 0);
    const [known, stickiness] = [this.followersNow(), random.next()];
    for (let at = 0, retreats = 0; at < word.length;) {
      const followers = at > 0 ? known[this.runBefore(word, at)] : undefined;
      let symbol = followers === undefined ? this.anySymbol(at) : -1;
      const last = at > 0 ? alphabet.classAt(at - 1, word[at - 1]) : -1;
      if (followers?.includes(last) && random.next() < stickiness) symbol = alphabet.draw(at, last, random);
      for (let tries = 0; followers !== undefined && tries < 4 && symbol < 0; tries++)
        symbol = alphabet.draw(at, followers[random.below(followers.length)], random);
      if (symbol < 0 && retreats++ < MOST_RETREATS) at = Math.max(0, at - 1 - random.below(LONGEST_LEAP));
      else word[at++] = Math.max(0, symbol);
    }
    return word;
  }

  /** Through the diagram, from any state. One that strays takes a refused step, and then a safe way to the end. */
  private walk(strays: boolean): Word {
    const { random, states, alphabet } = this;
    const [favourite, leaning, stickiness] = [random.below(alphabet.classCount), random.next(), random.next()];
    const strayFrom = random.below(states.length - 1);
    let at = strays || random.bits() < 0 ? strayFrom - random.below(1 + random.below(strayFrom + 1)) : 0;
    let state = random.below(states[at].length);
    const word = states[at][state].word.slice();
    const repeated = (): number => (at > 0 ? alphabet.draw(at, alphabet.classAt(at - 1, word[at - 1]), random) : -1);
    for (; at < word.length && state !== REJECT; at++) {
      const { next } = states[at][state];
      const isRefused = strays && at >= strayFrom && next.includes(REJECT);
      let symbol = random.next() < stickiness ? repeated() : -1;
      if (symbol < 0 && random.next() < leaning) symbol = alphabet.draw(at, favourite, random);
      if (symbol < 0 || (next[symbol] === REJECT) !== isRefused) symbol = this.anySymbol(at);
      for (let left = next.length; left > 1 && (next[symbol] === REJECT) !== isRefused; left--)
        symbol = (symbol + 1) % next.length;
      state = next[(word[at] = symbol)];
    }
    // The refused class may only need to go on for a few cells.
    const leapsTo = Math.min(word.length, at + random.below(1 + random.below(LONGEST_LEAP + 1)));
    for (; at < leapsTo; at++) word[at] = Math.max(0, repeated());
    for (const example = states[at][0].word; at < word.length; at++) word[at] = example[at];
    return word;
  }
}
