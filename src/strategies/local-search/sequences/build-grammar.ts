// Writes the hard rules about neighbouring places of each sequence as a grammar.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import { Random } from '../../../engines/random.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { Column, intColumn } from '../../../problem/columns.js';
import type { Problem } from '../../../problem/problem.js';
import type { Menu } from '../moves/menu.js';
import { buildDiagram, type Layer } from './diagram.js';
import type { Sequences } from './find.js';
import { PlaceField, type Grammar } from './grammar.js';
import { collectRules, type LocalRules } from './local-rules.js';
import { spell } from './spell.js';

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
      const pairKey = table instanceof Uint8Array ? table.join('') : table;
      const firstPair = this.share(pairKey ?? `any ${symbolOf.length}`, table ?? symbolOf.map(() => 1), this.pairs);
      this.places.set(
        [this.sequences.variables[place], firstSymbol, firstPair, table === undefined ? 0 : symbolOf.length],
        PlaceField.Stride * place,
      );
      const nextLayer = (this.firstStates[place + 1] = this.next.length + next.length);
      const width = layers[offset + 1]?.symbolCount ?? 0;
      for (const target of next) this.next.push(target === REJECT ? REJECT : nextLayer + width * target);
      if (pace.due(64 + 4 * next.length + 8 * symbolOf.length + (table instanceof Uint8Array ? 4 * table.length : 0)))
        yield;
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
  const rules = yield* collectRules(problem, sequences, wishes);
  const trial = new Float64Array(problem.variableCount).fill(NaN);
  const random = new Random(0);
  for (const [sequence, { readers, pairs, constraints }] of rules.entries()) {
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
