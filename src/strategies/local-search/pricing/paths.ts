// The ways through a row that its grammar allows, as a graph with a layer of arcs for each place.
// A node is a state of the grammar, with as much of the last position as the next place can tell.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import { TablePool } from '../../../problem/table-pool.js';
import type { Menu } from '../moves/menu.js';
import { PlaceField, type Grammar } from '../sequences/grammar.js';
import type { Ledger } from './ledger.js';

/** An arc is its target node times this, plus its choice; both count from the first of their layer. */
export const enum Arc {
  Shift = 16,
  ChoiceMask = 0xffff,
}

export interface Layer {
  /** By node. */
  readonly first: Int32Array;
  readonly arcs: Int32Array;
  /** The nodes that it leads to: a state and a position for each. The list is shared, so `id` tells it from others. */
  readonly reached: Nodes;
}

interface Nodes {
  readonly id: number;
  readonly pairs: readonly number[];
}

const MOST_NODES = 2 ** 15;
const MOST_ARCS = 2 ** 24;

/** Most places repeat others, so layers are built once for each set of ingredients. */
export class PathBuilder {
  /** The arcs that have been stored. */
  private size = 0;
  private readonly layers = new Map<string, Layer | undefined>();
  private readonly nodeLists = new Map<string, Nodes>();
  private readonly kinships = new Map<string, { id: number; leaders: readonly number[] }>();
  private readonly pool = new TablePool();

  constructor(
    private readonly problem: Problem,
    private readonly menu: Menu,
    private readonly grammar: Grammar,
    private readonly ledger: Ledger,
  ) {}

  /** Gives nothing if the graph would be too large. */
  *build(row: number): Steps<Layer[] | undefined> {
    const { first, sequenceCount, variables } = this.ledger.rows;
    if (row >= sequenceCount) {
      const arcs = Int32Array.from(this.optionsOf(variables[first[row]]));
      return [{ first: Int32Array.of(0, arcs.length), arcs, reached: this.intern([0, 0]) }];
    }
    const layers: Layer[] = [];
    const pace = new Pace();
    for (let place = first[row], nodes = this.intern([0, 0]); place < first[row + 1]; place++) {
      const before = this.size;
      const layer = this.layerAt(place, nodes, place + 1 === first[row + 1]);
      if (layer === undefined || this.size > MOST_ARCS) return undefined;
      layers.push(layer);
      nodes = layer.reached;
      if (pace.due(256 + 8 * (this.size - before))) yield;
    }
    return layers;
  }

  private optionsOf(variable: number): number[] {
    return Array.from({ length: this.menu.optionCount(variable) }, (_, index) => this.menu.option(variable, index));
  }

  private intern(pairs: readonly number[]): Nodes {
    const key = pairs.join();
    if (!this.nodeLists.has(key)) this.nodeLists.set(key, { id: this.nodeLists.size, pairs });
    return this.nodeLists.get(key) as Nodes;
  }

  /** For each position before a place: the first one that the place treats alike. */
  private kinshipAt(place: number, earlierSize: number): { id: number; leaders: readonly number[] } {
    const { places, pairs } = this.grammar;
    const [firstPair, stride] = places.subarray(PlaceField.Stride * place + PlaceField.FirstPair);
    const contexts = this.ledger.contexts.get(place);
    const key = `${firstPair} ${stride} ${earlierSize} ${contexts}`;
    let kinship = this.kinships.get(key);
    if (kinship === undefined) {
      const traits = Array.from({ length: earlierSize }, (_, earlier) => {
        const at = firstPair + earlier * stride;
        return `${contexts?.[earlier]} ${pairs.subarray(at, at + stride).join('')}`;
      });
      kinship = { id: this.kinships.size, leaders: traits.map((trait) => traits.indexOf(trait)) };
      this.kinships.set(key, kinship);
    }
    return kinship;
  }

  private layerAt(place: number, nodes: Nodes, isLast: boolean): Layer | undefined {
    const { grammar, problem, menu } = this;
    const at = PlaceField.Stride * place;
    const [variable, firstSymbol, firstPair, pairStride] = grammar.places.subarray(at);
    const { size } = problem.domains[variable];
    const kinship = isLast ? undefined : this.kinshipAt(place + 1, size);
    const contexts = this.ledger.contexts.get(place);
    // States are counted from their layer's first, so that equal layers have equal keys.
    const [firstState, nextState] = grammar.firstStates.subarray(place);
    const next = Float64Array.from(grammar.next.subarray(firstState, nextState), (state) =>
      state === REJECT ? REJECT : state - nextState,
    );
    const key = `${nodes.id} ${this.pool.intern(next)} ${firstSymbol} ${firstPair} ${pairStride} ${kinship?.id} ${contexts} ${menu.signature(variable)}`;
    if (this.layers.has(key)) return this.layers.get(key);

    const options = this.optionsOf(variable);
    const first = [0];
    const choices: number[] = [];
    const targets: number[] = [];
    for (let node = 0; node < nodes.pairs.length; node += 2) {
      const [state, earlier] = [nodes.pairs[node], nodes.pairs[node + 1]];
      for (const position of options) {
        const target = next[state + grammar.symbols[firstSymbol + position]];
        if (target === REJECT || grammar.pairs[firstPair + earlier * pairStride + position] === 0) continue;
        choices.push((contexts?.[earlier] ?? 0) * size + position);
        targets.push(kinship === undefined ? 0 : target * size + kinship.leaders[position]);
      }
      first.push(choices.length);
    }
    const distinct = [...new Set(targets)].sort((a, b) => a - b);
    const numbers = new Map(distinct.map((target, number) => [target, number]));
    const fits = distinct.length < MOST_NODES && choices.every((choice) => choice <= Arc.ChoiceMask);
    const layer = fits
      ? {
          first: Int32Array.from(first),
          arcs: new Int32Array(
            choices.map((choice, arc) => ((numbers.get(targets[arc]) as number) << Arc.Shift) | choice),
          ),
          reached: this.intern(distinct.flatMap((target) => [Math.floor(target / size), target % size])),
        }
      : undefined;
    this.layers.set(key, layer);
    this.size += choices.length;
    return layer;
  }
}
