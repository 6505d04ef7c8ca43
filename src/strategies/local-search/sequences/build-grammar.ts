// Gathers the hard rules about neighbouring places of each sequence, and writes them as a grammar.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { Random } from '../../../engines/random.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { Column, intColumn } from '../../../problem/columns.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import type { Menu } from '../moves/menu.js';
import { LARGEST_LOCAL_RULE, WIDEST_WINDOW } from './bands.js';
import { buildDiagram, type Layer } from './diagram.js';
import type { Sequences } from './find.js';
import { PlaceField, type Grammar } from './grammar.js';
import { sequenceReader, windowReader, type Reader } from './readers.js';
import { spell } from './spell.js';

const MOST_PAIRS = 2 ** 16;
/** For the pair tables that are not simply a node's own. */
const PAIR_BUDGET = 2 ** 22;

interface LocalRules {
  readonly readers: Reader[];
  /** By the later place of a pair. */
  readonly pairs: Map<number, ArrayLike<number>>;
  readonly constraints: number[];
}

function* collectRules(problem: Problem, sequences: Sequences, wishes: readonly number[]): Steps<LocalRules[]> {
  const { placeOf, sequenceAt, variables } = sequences;
  const rules = Array.from({ length: sequences.count }, (): LocalRules => ({
    readers: [],
    pairs: new Map(),
    constraints: [],
  }));
  const scopes = new Scopes(problem);
  const direct = new DirectEvaluator(problem, KINDS);
  const pace = new Pace();
  let pairsLeft = PAIR_BUDGET;
  for (const [constraint, node] of [...problem.constraints, ...wishes].entries()) {
    if (pace.due(64)) yield;
    const isWish = constraint >= problem.constraints.length;
    const condition = isWish ? (kindOf(problem, node) === 'not' ? inputsOf(problem, node)[0] : undefined) : node;
    let reader = condition === undefined ? undefined : sequenceReader(problem, sequences, condition);
    if (reader === undefined) {
      const cone = scopes.cone(node, LARGEST_LOCAL_RULE);
      const places =
        cone &&
        scopes
          .variablesIn(cone)
          .map((variable) => placeOf[variable])
          .sort();
      if (cone === undefined || places === undefined || places.length < 2) continue;
      const [from, to] = [places[0], places[places.length - 1]];
      if (from < 0 || sequenceAt[from] !== sequenceAt[to] || to - from >= WIDEST_WINDOW) continue;
      // Pricing reads a cost on two neighbours as it is.
      if (isWish && to === from + 1) continue;
      const pair = variables.subarray(from, to + 1);
      const tuples = problem.domains[pair[0]].size * problem.domains[pair[1]].size;
      const isOwnTable = kindOf(problem, node) === 'tabulated' && inputsOf(problem, node).join() === pair.join();
      if (to === from + 1 && (isOwnTable || (tuples <= MOST_PAIRS && (pairsLeft -= tuples) > 0))) {
        const table = isOwnTable ? dataOf(problem, node) : yield* direct.tabulate(cone, pair);
        const { pairs, constraints } = rules[sequenceAt[from]];
        const known = pairs.get(to);
        pairs.set(to, known === undefined ? table : table.map((holds, tuple) => holds * known[tuple]));
        constraints.push(constraint);
        continue;
      }
      reader = yield* windowReader(problem, sequences, direct, cone, from, to, isWish ? 0 : 1);
    }
    if (reader === undefined) continue;
    rules[sequenceAt[reader.from]].readers.push(reader);
    rules[sequenceAt[reader.from]].constraints.push(constraint);
    if (pace.due(16 * (reader.to - reader.from))) yield;
  }
  return rules;
}

class GrammarWriter {
  private readonly places: Int32Array;
  private readonly firstStates: Int32Array;
  private readonly symbols = intColumn();
  private readonly next = intColumn();
  private readonly pairs = new Column<Uint8Array>(Uint8Array);
  private readonly offsets = new Map<string | ArrayLike<number>, number>();

  constructor(private readonly sequences: Sequences) {
    this.places = new Int32Array(PlaceField.Stride * sequences.variables.length);
    this.firstStates = new Int32Array(sequences.variables.length + 1);
  }

  get grammar(): Grammar {
    return {
      places: this.places,
      firstStates: this.firstStates,
      symbols: this.symbols.view(),
      next: this.next.view(),
      pairs: this.pairs.view(),
    };
  }

  *write(sequence: number, layers: readonly Layer[], pairs: LocalRules['pairs']): Steps {
    const pace = new Pace();
    // A second attempt at a sequence replaces the first.
    this.next.length = this.firstStates[this.sequences.first[sequence]];
    for (const [offset, { symbolOf, next }] of layers.entries()) {
      const place = this.sequences.first[sequence] + offset;
      const table = pairs.get(place);
      const firstSymbol = this.share(`symbols ${symbolOf.join()}`, symbolOf, this.symbols);
      const firstPair = this.share(table ?? `any ${symbolOf.length}`, table ?? symbolOf.map(() => 1), this.pairs);
      this.places.set(
        [this.sequences.variables[place], firstSymbol, firstPair, table === undefined ? 0 : symbolOf.length],
        PlaceField.Stride * place,
      );
      const nextLayer = (this.firstStates[place + 1] = this.next.length + next.length);
      const width = layers[offset + 1]?.symbolCount ?? 0;
      for (const target of next) this.next.push(target === REJECT ? REJECT : nextLayer + width * target);
      if (pace.due(64 + 4 * next.length + 8 * symbolOf.length)) yield;
    }
  }

  private share(
    key: string | ArrayLike<number>,
    items: ArrayLike<number>,
    column: Column<Int32Array> | Column<Uint8Array>,
  ): number {
    if (!this.offsets.has(key)) {
      this.offsets.set(key, column.length);
      for (let index = 0; index < items.length; index++) column.push(items[index]);
    }
    return this.offsets.get(key) as number;
  }
}

/**
 * Marks in `isKept` the constraints that the grammar stands for. A sequence whose rules cannot hold gets a free one.
 * `wishes` are costs to be held at 0 as well; their marks follow the constraints'.
 */
export function* buildGrammar(
  problem: Problem,
  sequences: Sequences,
  menu: Menu,
  isKept: Uint8Array,
  wishes: readonly number[] = [],
): Steps<Grammar> {
  const writer = new GrammarWriter(sequences);

  const trial = new Float64Array(problem.variableCount).fill(NaN);
  const random = new Random(0);
  for (const [sequence, { readers, pairs, constraints }] of (yield* collectRules(
    problem,
    sequences,
    wishes,
  )).entries()) {
    const [from, to] = sequences.first.subarray(sequence);
    const sizes = Array.from(sequences.variables.subarray(from, to), (variable) => problem.domains[variable].size);
    const layers = yield* buildDiagram(readers, from, sizes);
    if (layers !== undefined) yield* writer.write(sequence, layers, pairs);
    if (layers !== undefined && (yield* spell(writer.grammar, sequences, sequence, menu, random, trial))) {
      for (const constraint of constraints) isKept[constraint] = 1;
    } else yield* writer.write(sequence, (yield* buildDiagram([], from, sizes)) as Layer[], new Map());
  }
  return writer.grammar;
}
