// A user's function of many small cells, as something to put questions to.
import { KINDS } from '../../../constraints/registry.js';
import type { Kind } from '../../../engines/kind.js';
import type { Random } from '../../../engines/random.js';
import { positionOf } from '../../../expressions/domain.js';
import { CALL_WORK, type Pace, type Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import { dataOf, inputsOf, kindOf, labelOf, valuesOf, type Problem } from '../../../problem/problem.js';
import type { Part } from '../restating/draft.js';
import { viewedVariable } from '../sequences/find.js';

/** Learning takes a call for each value of each argument, at least. */
const MOST_SLOTS = 8192;
const TRIES_FOR_EXAMPLE = 300;

/** By cell: its *symbol*, which numbers the values that the function can be given there. */
export type Word = number[];

export interface Cell {
  readonly variable: number;
  /** By position of the variable. */
  readonly symbolOf: readonly number[];
  /** By symbol: what the function is given, and a label that counts from 0 over all the cells. */
  readonly values: readonly number[];
  readonly labels: readonly number[];
  /** Among the function's inputs. */
  readonly index: number;
}

/** A guess at a function, in built-in terms. One that passes every probe may still be wrong, so it only steers. */
export interface Portrait {
  valueOf(word: Word): number;
  paint(builder: ProblemBuilder): Steps<Part[]>;
  /** Learns from a word that it got wrong. Returns false if its form cannot fit that too. */
  correct?(word: Word): Steps<boolean>;
}

export class Sitter {
  /** The labels that every cell can take. */
  readonly grounds: readonly number[];
  readonly slotCount: number;
  private readonly inputs: Float64Array;
  private readonly callback: (inputs: ArrayLike<number>) => number;

  /**
   * Gives nothing unless `node` calls a function on distinct small variables, or on lookups of them. The answers are
   * those of `root`, which is that node or reads it alone.
   */
  static create(problem: Problem, root: number, node: number, pace: Pace): Sitter | undefined {
    if (kindOf(problem, node) !== 'call') return undefined;
    const numbers = new Map<number, number>();
    const cells: Cell[] = [];
    let slots = 0;
    for (const [index, input] of inputsOf(problem, node).entries()) {
      if (kindOf(problem, input) === 'constant') continue;
      const variable = viewedVariable(problem, input);
      if (variable < 0 || (slots += problem.domains[variable].size) > MOST_SLOTS) return undefined;
      const given = Array.from(valuesOf(problem, input));
      const values = [...new Set(given)];
      const labels = values.map((value) => {
        const label = input === variable ? labelOf(problem, variable, value) : value;
        return numbers.get(label) ?? numbers.set(label, numbers.size).size - 1;
      });
      cells.push({ variable, symbolOf: given.map((value) => values.indexOf(value)), values, labels, index });
    }
    const areDistinct = new Set(cells.map(({ variable }) => variable)).size === cells.length;
    return areDistinct && cells.length > 1 ? new Sitter(problem, root, node, cells, numbers.size, pace) : undefined;
  }

  private constructor(
    private readonly problem: Problem,
    root: number,
    node: number,
    readonly cells: readonly Cell[],
    readonly labelCount: number,
    private readonly pace: Pace,
  ) {
    const open = cells.filter(({ labels }) => labels.length > 1);
    const isCommon = (among: readonly Cell[], label: number): boolean =>
      among.every(({ labels }) => labels.includes(label));
    // A cell that is fixed tends to have the label that costs nothing.
    this.grounds = (open[0]?.labels ?? [])
      .filter((label) => isCommon(open, label))
      .sort((first, second) => +isCommon(cells, second) - +isCommon(cells, first));
    this.slotCount = cells.reduce((count, { labels }) => count + labels.length, 0);
    this.inputs = Float64Array.from(inputsOf(problem, node), (input) => problem.lower[input]);
    const call = problem.functions[dataOf(problem, node)[0]];
    const [kind, data] = [KINDS.get(kindOf(problem, root)) as Kind, dataOf(problem, root)];
    const result = new Float64Array(1);
    this.callback = root === node ? call : (inputs) => kind.value(result.fill(call(inputs)), data, problem, root);
  }

  *call(word: Word): Steps<number> {
    const { cells, inputs } = this;
    if (this.pace.due(CALL_WORK + inputs.length)) yield;
    for (let at = 0; at < cells.length; at++) inputs[cells[at].index] = cells[at].values[word[at]];
    return this.callback(inputs);
  }

  /** From a value for each of the problem's variables. */
  wordOf(values: Float64Array): Word {
    return this.cells.map(
      ({ variable, symbolOf }) => symbolOf[positionOf(this.problem.domains[variable], values[variable])],
    );
  }

  /** Every cell that can take the label has it. */
  uniform(label: number): Word {
    return this.cells.map(({ labels }) => Math.max(0, labels.indexOf(label)));
  }

  /** By label. */
  countsIn(word: Word): number[] {
    const counts = new Array<number>(this.labelCount).fill(0);
    for (let at = 0; at < word.length; at++) counts[this.cells[at].labels[word[at]]]++;
    return counts;
  }

  /** Each word leans to one label, and to runs, by its own chances, so that large counts and long runs are tried too. */
  draw(random: Random, favourite = random.below(this.labelCount)): Word {
    const [leaning, stickiness] = [random.next(), random.next()];
    let label = -1;
    return this.cells.map(({ labels }) => {
      if (random.next() >= stickiness) label = random.next() < leaning ? favourite : -1;
      if (!labels.includes(label)) label = labels[random.below(labels.length)];
      return labels.indexOf(label);
    });
  }

  /** A word that the function accepts, if a few tries find one. */
  *findExample(random: Random): Steps<Word | undefined> {
    for (let tries = 0; tries < TRIES_FOR_EXAMPLE; tries++) {
      const word = tries < this.grounds.length ? this.uniform(this.grounds[tries]) : this.draw(random);
      if ((yield* this.call(word)) === 1) return word;
    }
    return undefined;
  }
}
