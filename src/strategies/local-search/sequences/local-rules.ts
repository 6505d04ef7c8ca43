// Gathers the rules about nearby places of each sequence, as readers and as tables of the pairs that neighbours may form.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, valuesOf, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import { LARGEST_LOCAL_RULE, WIDEST_WINDOW } from './bands.js';
import { viewedVariable, type Sequences } from './find.js';
import { sequenceReader, WindowReaders, type Reader, type Window } from './readers.js';

const MOST_PAIRS = 2 ** 16;
/** For the pair tables that are not simply a node's own. */
const PAIR_BUDGET = 2 ** 22;

export interface LocalRules {
  readonly readers: Reader[];
  /** By the later place of a pair: a node's own table, or one made here. */
  readonly pairs: Map<number, Float64Array | Uint8Array>;
  readonly constraints: number[];
}

/** Gives nothing unless the node reads a few nearby places of one sequence. */
function windowOf({ placeOf, sequenceAt }: Sequences, scopes: Scopes, node: number): Window | undefined {
  const cone = scopes.cone(node, LARGEST_LOCAL_RULE);
  if (cone === undefined) return undefined;
  let [from, to] = [Infinity, -1];
  for (const variable of scopes.variablesIn(cone)) {
    from = Math.min(from, placeOf[variable]);
    to = Math.max(to, placeOf[variable]);
  }
  const isLocal = from >= 0 && from < to && sequenceAt[from] === sequenceAt[to] && to - from < WIDEST_WINDOW;
  return isLocal ? { cone, from, to } : undefined;
}

function brokenRun(problem: Problem, sequences: Sequences, cost: number): Reader | undefined {
  return kindOf(problem, cost) === 'not' ? sequenceReader(problem, sequences, inputsOf(problem, cost)[0]) : undefined;
}

/** Whether a cost is about three or more places of a sequence. Pricing reads one on two neighbours as it is. */
export function isPattern(problem: Problem, sequences: Sequences, scopes: Scopes, cost: number): boolean {
  if (brokenRun(problem, sequences, cost) !== undefined) return true;
  const window = windowOf(sequences, scopes, cost);
  return window !== undefined && window.to > window.from + 1;
}

class Collector {
  readonly rules: LocalRules[];
  private readonly scopes: Scopes;
  private readonly direct: DirectEvaluator;
  private readonly windows: WindowReaders;
  private pairsLeft = PAIR_BUDGET;

  constructor(
    private readonly problem: Problem,
    private readonly sequences: Sequences,
  ) {
    this.rules = Array.from({ length: sequences.count }, () => ({ readers: [], pairs: new Map(), constraints: [] }));
    this.scopes = new Scopes(problem);
    this.direct = new DirectEvaluator(problem, KINDS);
    this.windows = new WindowReaders(problem, sequences, this.direct);
  }

  /**
   * Takes a clause about two neighbours, and returns the later place, or -1. A model in 0/1 variables has one for each
   * pair that it forbids, which is too many to tabulate.
   */
  takeClause(node: number): number {
    const { problem, sequences } = this;
    const edge = problem.firstEdge[node];
    if (problem.firstEdge[node + 1] !== edge + 2 || kindOf(problem, node) !== 'any') return -1;
    const placeAt = (at: number): number => sequences.placeOf[viewedVariable(problem, problem.inputs[at])] ?? -1;
    const [earlier, later] = placeAt(edge) < placeAt(edge + 1) ? [edge, edge + 1] : [edge + 1, edge];
    const [from, to] = [placeAt(earlier), placeAt(later)];
    if (from < 0 || to !== from + 1 || sequences.sequenceAt[from] !== sequences.sequenceAt[to]) return -1;
    const [rows, columns] = [valuesOf(problem, problem.inputs[earlier]), valuesOf(problem, problem.inputs[later])];
    const table = this.tableAt(to, rows.length * columns.length);
    if (table === undefined) return -1;
    for (let row = 0; row < rows.length; row++) {
      if (rows[row] !== 0) continue;
      for (let column = 0; column < columns.length; column++)
        if (columns[column] === 0) table[row * columns.length + column] = 0;
    }
    return to;
  }

  /** Takes a rule that holds if the node's value is `wanted`, and returns one of its places, or -1. */
  *take(node: number, wanted: 0 | 1): Steps<number> {
    const { problem, sequences } = this;
    let reader = (wanted === 1 ? sequenceReader : brokenRun)(problem, sequences, node);
    if (reader === undefined) {
      const window = windowOf(sequences, this.scopes, node);
      if (window === undefined) return -1;
      if (wanted === 1 && window.to === window.from + 1 && (yield* this.takePair(node, window))) return window.to;
      reader = yield* this.windows.create(window, wanted);
    }
    if (reader === undefined) return -1;
    this.rules[sequences.sequenceAt[reader.from]].readers.push(reader);
    return reader.to;
  }

  private *takePair(node: number, { cone, from, to }: Window): Steps<boolean> {
    const { problem, sequences } = this;
    const pair = sequences.variables.subarray(from, to + 1);
    const tuples = problem.domains[pair[0]].size * problem.domains[pair[1]].size;
    const { pairs } = this.rules[sequences.sequenceAt[to]];
    const isOwnTable = kindOf(problem, node) === 'tabulated' && inputsOf(problem, node).join() === pair.join();
    if (isOwnTable && !pairs.has(to)) {
      pairs.set(to, dataOf(problem, node));
      return true;
    }
    const table = isOwnTable || (this.pairsLeft -= tuples) > 0 ? this.tableAt(to, tuples) : undefined;
    if (table === undefined) return false;
    const holds = isOwnTable ? dataOf(problem, node) : yield* this.direct.tabulate(cone, pair);
    for (let tuple = 0; tuple < tuples; tuple++) table[tuple] &= holds[tuple];
    return true;
  }

  /** The pairs at a place, in a table that may be written. */
  private tableAt(place: number, tuples: number): Uint8Array | undefined {
    const { pairs } = this.rules[this.sequences.sequenceAt[place]];
    const known = pairs.get(place);
    if (known instanceof Uint8Array) return known;
    if (tuples > MOST_PAIRS || (this.pairsLeft -= tuples / 8) <= 0) return undefined;
    const table = known === undefined ? new Uint8Array(tuples).fill(1) : new Uint8Array(known);
    pairs.set(place, table);
    return table;
  }
}

/** `wishes` are costs to be held at 0; they are numbered after the constraints. */
export function* collectRules(problem: Problem, sequences: Sequences, wishes: readonly number[]): Steps<LocalRules[]> {
  const collector = new Collector(problem, sequences);
  const count = problem.constraints.length;
  const pace = new Pace();
  for (let rule = 0; rule < count + wishes.length; rule++) {
    const node = rule < count ? problem.constraints[rule] : wishes[rule - count];
    let place = rule < count ? collector.takeClause(node) : -1;
    if (pace.due(place < 0 ? 256 + 16 * inputsOf(problem, node).length : 32)) yield;
    if (place < 0) place = yield* collector.take(node, rule < count ? 1 : 0);
    if (place >= 0) collector.rules[sequences.sequenceAt[place]].constraints.push(rule);
  }
  return collector.rules;
}
