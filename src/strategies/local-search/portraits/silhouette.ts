// A rule over a sequence, as a narrow decision diagram that is learnt by asking. This is the automaton learning of
// Kearns and Vazirani, with a tree for each layer, and with the binary search of Rivest and Schapire on a wrong answer.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import { Alphabet } from './alphabet.js';
import { Probes, type State } from './probes.js';
import type { Part } from '../restating/draft.js';
import type { Portrait, Sitter, Word } from './sitter.js';

const WIDEST = 32;
/** It is taken as right after so many probes in a row without a surprise. */
const QUIET_PROBES_PER_CELL = 24;

/** It sorts beginnings by whether the function accepts them with its ending. A leaf has none, and stands for a state. */
interface Fork {
  ending: Word | undefined;
  branches: readonly Fork[];
  readonly state: number;
}

const leafOf = (state: number): Fork => ({ ending: undefined, branches: [], state });

export class Silhouette implements Portrait {
  /** By layer, which lies before the cell of that index. The last lies after them all. */
  private readonly states: State[][];
  private readonly trees: Fork[];
  private readonly question: Word;
  private readonly probes: Probes;
  private readonly alphabet: Alphabet;

  /** `example` is a word that the function accepts. Gives nothing if the diagram would be too wide. */
  static *learn(sitter: Sitter, example: Word, random: Random): Steps<Silhouette | undefined> {
    const silhouette = new Silhouette(sitter, example, random);
    for (let layer = 0; layer <= example.length; layer++) yield* silhouette.addState(layer, example);
    return (yield* silhouette.correct(example)) ? silhouette : undefined;
  }

  private constructor(
    private readonly sitter: Sitter,
    example: Word,
    random: Random,
  ) {
    this.states = Array.from({ length: example.length + 1 }, () => []);
    this.trees = this.states.map(() => ({ ending: example, branches: [leafOf(REJECT), leafOf(0)], state: 0 }));
    this.question = example.slice();
    this.alphabet = new Alphabet(sitter);
    this.probes = new Probes(sitter, this.alphabet, this.states, random);
  }

  get width(): number {
    return Math.max(...this.states.map(({ length }) => length));
  }

  valueOf(word: Word): number {
    return +(this.stateAt(word.length, word) !== REJECT);
  }

  *paint(builder: ProblemBuilder): Steps<Part[]> {
    const { cells } = this.sitter;
    const symbolCount = Math.max(...cells.map(({ values }) => values.length));
    const next: number[] = [];
    let stateCount = 0;
    for (const layer of this.states) {
      yield;
      stateCount += layer.length;
      for (const state of layer) {
        for (let symbol = 0; symbol < symbolCount; symbol++)
          next.push((state.next[symbol] ?? REJECT) === REJECT ? REJECT : stateCount + state.next[symbol]);
      }
    }
    const inputs = cells.map(({ variable, symbolOf }) =>
      builder.lookup({ variable, table: builder.pool.intern(symbolOf) }),
    );
    const data = [stateCount, symbolCount].concat(new Array<number>(stateCount).fill(1), next);
    return [{ node: builder.add('automaton', inputs, data), factor: 1 }];
  }

  *correct(given: Word): Steps<boolean> {
    const enough = QUIET_PROBES_PER_CELL * given.length;
    for (let word = given, quiet = 0; quiet < enough; word = this.probes.draw(), quiet++) {
      const holds = yield* this.sitter.call(word);
      if (holds === 1) this.probes.noteAccepted(word);
      else if (this.probes.areInVain) return false;
      if (this.valueOf(word) === holds) continue;
      if (!(yield* this.agreeOn(word, holds))) return false;
      quiet = 0;
    }
    return true;
  }

  private stateAt(layer: number, word: Word): number {
    let state = 0;
    for (let at = 0; at < layer && state !== REJECT; at++) state = this.states[at][state].next[word[at]];
    return state;
  }

  /** The function's answer to one word's cells before `at`, then a symbol, then another word's cells. */
  private ask(beginning: Word, at: number, symbol: number, ending: Word): Steps<number> {
    const { question } = this;
    for (let index = 0; index < at; index++) question[index] = beginning[index];
    question[at] = symbol;
    for (let index = at + 1; index < question.length; index++) question[index] = ending[index];
    return this.sitter.call(question);
  }

  /** Returns false if the diagram cannot be made to agree. */
  private *agreeOn(word: Word, holds: number): Steps<boolean> {
    const { alphabet, sitter } = this;
    // Only a function that is not pure would split the labels more often.
    for (let splits = 0; (yield* sitter.call(alphabet.inLeaders(word))) !== holds; splits++) {
      if (splits === sitter.labelCount) return false;
      const { leaders } = alphabet;
      yield* alphabet.split(word, holds);
      for (const [layer, before] of leaders.entries())
        for (const state of this.states[layer]) yield* this.link(layer, state, before);
    }
    const led = alphabet.inLeaders(word);
    while (this.valueOf(led) !== holds) if (!(yield* this.split(led, holds))) return false;
    return true;
  }

  private *addState(layer: number, word: Word): Steps {
    const state = { word, next: [] };
    if (layer < word.length) yield* this.link(layer, state, []);
    this.states[layer].push(state);
  }

  /** Works out a state's transitions, apart from those of the symbols that were among the `known` leaders. */
  private *link(layer: number, { word, next }: State, known: readonly number[]): Steps {
    for (const [symbol, leader] of this.alphabet.leaders[layer].entries()) {
      if (leader !== symbol) next[symbol] = next[leader];
      else if (known[symbol] !== symbol) {
        let fork = this.trees[layer + 1];
        while (fork.ending !== undefined) fork = fork.branches[yield* this.ask(word, layer, symbol, fork.ending)];
        next[symbol] = fork.state;
      }
    }
  }

  /** Finds a step at which the diagram takes two different beginnings for one, and gives one of them its own state. */
  private *split(word: Word, holds: number): Steps<boolean> {
    let [at, layer] = [0, word.length];
    while (layer - at > 1) {
      const middle = (at + layer) >> 1;
      const state = this.states[middle][this.stateAt(middle, word)] as State | undefined;
      const answer = state === undefined ? 0 : yield* this.ask(state.word, middle, word[middle], word);
      if (answer === holds) at = middle;
      else layer = middle;
    }
    const source = this.states[at][this.stateAt(at, word)] as State | undefined;
    const added = this.states[layer].length;
    // Only a function that is not pure gives no source, or a second state at the end.
    if (source === undefined || layer === word.length || added === WIDEST) return false;
    const merged = source.next[word[at]];
    const fork = findLeaf(this.trees[layer], merged) as Fork;
    fork.ending = word;
    fork.branches = holds === 1 ? [leafOf(merged), leafOf(added)] : [leafOf(added), leafOf(merged)];
    for (const state of this.states[at]) {
      for (const [symbol, leader] of this.alphabet.leaders[at].entries()) {
        if (leader !== symbol) state.next[symbol] = state.next[leader];
        else if (state.next[symbol] === merged && (yield* this.ask(state.word, at, symbol, word)) === holds)
          state.next[symbol] = added;
      }
    }
    yield* this.addState(
      layer,
      word.map((symbol, index) => (index < at ? source.word[index] : symbol)),
    );
    return true;
  }
}

function findLeaf(fork: Fork, state: number): Fork | undefined {
  if (fork.ending === undefined) return fork.state === state ? fork : undefined;
  return findLeaf(fork.branches[0], state) ?? findLeaf(fork.branches[1], state);
}
