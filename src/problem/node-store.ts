// The nodes of a problem under construction. Equal nodes are stored once.
import type { Range } from '../expressions/domain.js';
import { Column, floatColumn, intColumn } from './columns.js';
import { HashIndex, mix } from './hash-index.js';
import { WHOLE_VALUE } from './problem.js';

export interface Edges {
  readonly inputs: readonly number[];
  /** Both present for a linear node, and else both absent. */
  readonly coefficients?: readonly number[];
  readonly positions?: readonly number[];
}

function hashOf(kind: number, { inputs, coefficients, positions }: Edges, table: number): number {
  let hash = mix(mix(7, kind), table);
  for (let edge = 0; edge < inputs.length; edge++) {
    hash = mix(hash, inputs[edge]);
    if (coefficients && positions) hash = mix(mix(hash, coefficients[edge]), positions[edge]);
  }
  return hash;
}

export class NodeStore {
  readonly kindNames: string[] = [];
  readonly kinds: Column<Uint8Array>;
  readonly lower: Column<Float64Array>;
  readonly upper: Column<Float64Array>;
  readonly tableOf: Column<Int32Array>;
  readonly firstEdge: Column<Int32Array>;
  readonly inputs: Column<Int32Array>;
  readonly coefficients: Column<Float64Array>;
  readonly positions: Column<Int32Array>;
  private readonly index: HashIndex;

  /** Generous guesses are free, as untouched memory is never mapped, and they save long copies. */
  constructor(expectedNodes: number, expectedEdges: number) {
    this.kinds = new Column<Uint8Array>(Uint8Array, expectedNodes);
    this.lower = floatColumn(expectedNodes);
    this.upper = floatColumn(expectedNodes);
    this.tableOf = intColumn(expectedNodes);
    this.firstEdge = intColumn(expectedNodes);
    this.inputs = intColumn(expectedEdges);
    this.coefficients = floatColumn(expectedEdges);
    this.positions = intColumn(expectedEdges);
    this.index = new HashIndex(expectedNodes);
    this.firstEdge.push(0);
  }

  get count(): number {
    return this.kinds.length;
  }

  /** Adds a node that equals no other. */
  append(kindName: string, edges: Edges, table: number, range: Range, hash = mix(1, this.count)): number {
    const { inputs, coefficients, positions } = edges;
    for (let edge = 0; edge < inputs.length; edge++) {
      this.inputs.push(inputs[edge]);
      this.coefficients.push(coefficients === undefined ? 1 : coefficients[edge]);
      this.positions.push(positions === undefined ? WHOLE_VALUE : positions[edge]);
    }
    this.firstEdge.push(this.inputs.length);
    this.kinds.push(this.kindIndex(kindName));
    this.lower.push(range.lower + 0);
    this.upper.push(range.upper + 0);
    this.tableOf.push(table);
    return this.index.add(hash);
  }

  /** Adds a node whether or not it has an equal, where `share` can find it. */
  copy(kindName: string, edges: Edges, table: number, range: Range): number {
    return this.append(kindName, edges, table, range, hashOf(this.kindIndex(kindName), edges, table));
  }

  /** Finds the equal node, or adds one. */
  share(kindName: string, edges: Edges, table: number, range: Range): number {
    const kind = this.kindIndex(kindName);
    const hash = hashOf(kind, edges, table);
    const known = this.index.find(
      hash,
      (node) => this.kinds.items[node] === kind && this.tableOf.items[node] === table && this.hasEdges(node, edges),
    );
    return known >= 0 ? known : this.append(kindName, edges, table, range, hash);
  }

  private hasEdges(node: number, { inputs, coefficients, positions }: Edges): boolean {
    const first = this.firstEdge.items[node];
    return (
      this.firstEdge.items[node + 1] - first === inputs.length &&
      inputs.every(
        (input, edge) =>
          this.inputs.items[first + edge] === input &&
          this.coefficients.items[first + edge] === (coefficients?.[edge] ?? 1) &&
          this.positions.items[first + edge] === (positions?.[edge] ?? WHOLE_VALUE),
      )
    );
  }

  private kindIndex(name: string): number {
    const index = this.kindNames.indexOf(name);
    return index >= 0 ? index : this.kindNames.push(name) - 1;
  }
}
