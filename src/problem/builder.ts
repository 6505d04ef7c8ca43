// What an operator uses to add its nodes to a problem.
import { valueAt, type Domain, type Range } from '../expressions/domain.js';
import type { Node } from '../expressions/node.js';
import { NodeStore } from './node-store.js';
import { SMALL_DOMAIN, WHOLE_VALUE, type Problem } from './problem.js';
import { TablePool } from './table-pool.js';

/** An integer that depends on one small variable alone: a table with an entry for each of its positions. */
export interface View {
  readonly variable: number;
  /** An id in the table pool. */
  readonly table: number;
}

export const TRUTH: Range = { lower: 0, upper: 1 };
const NO_EDGES = { inputs: [] };

export class ProblemBuilder {
  readonly nodes: NodeStore;
  readonly pool = new TablePool();
  readonly functions: ((inputs: ArrayLike<number>) => number)[] = [];
  private readonly noData = this.pool.intern([]);
  private readonly constants = new Map<number, number>();
  private readonly negations = new Map<number, number>();
  private readonly identityTables = new Map<Domain, number>();

  /** Times stay out of lookups, however few their values, so that scheduling structure stays visible. */
  constructor(
    readonly domains: readonly Domain[],
    private readonly isTime: Uint8Array,
    expectedNodes: number,
    expectedEdges: number,
  ) {
    this.nodes = new NodeStore(expectedNodes, expectedEdges);
  }

  /** Call it once for each domain, before anything else. */
  addVariable(): void {
    this.nodes.append('variable', NO_EDGES, this.noData, this.domains[this.nodes.count]);
  }

  add(kind: string, inputs: readonly number[], data?: ArrayLike<number>, range: Range = TRUTH): number {
    return this.nodes.share(kind, { inputs }, data === undefined ? this.noData : this.pool.intern(data), range);
  }

  constant(value: number): number {
    let node = this.constants.get(value);
    if (node === undefined)
      this.constants.set(value, (node = this.add('constant', [], [value], { lower: value, upper: value })));
    return node;
  }

  /** Stays a lookup even if its entries are all equal, so that a sequence keeps its fixed cells. */
  lookup({ variable, table }: View): number {
    if (table === this.identityTable(variable)) return variable;
    return this.nodes.share('lookup', { inputs: [variable] }, table, this.pool.rangeOf(table));
  }

  /** The lookup that applies `transform` to a view. */
  mapView({ variable, table }: View, transform: (value: number) => number): number {
    return this.lookup({ variable, table: this.pool.intern(Array.from(this.pool.tables[table], transform)) });
  }

  negate({ variable, table }: View): number {
    let negated = this.negations.get(table);
    if (negated === undefined)
      this.negations.set(table, (negated = this.pool.intern(this.pool.tables[table].map((holds) => 1 - holds))));
    return this.lookup({ variable, table: negated });
  }

  call(inputs: readonly number[], callback: (inputs: ArrayLike<number>) => number, range: Range): number {
    return this.add('call', inputs, [this.functions.push(callback) - 1], range);
  }

  /** The last resort for an operator: a call to its plain meaning. */
  callMeaning(inputs: readonly number[], stated: Node, range: Range): number {
    return this.call(inputs, (values) => stated.operator.meaning(Array.from(values), stated), range);
  }

  /** The node, with bounds inside `limits`. Its values must lie there already. */
  tighten(node: number, limits: Range): number {
    const { lower, upper } = this.rangeOf(node);
    const range = { lower: Math.max(lower, limits.lower), upper: Math.min(upper, limits.upper) };
    let tight = node;
    if (lower < range.lower)
      tight = this.add('max', [tight, this.constant(range.lower)], undefined, { ...range, upper });
    if (upper > range.upper) tight = this.add('min', [tight, this.constant(range.upper)], undefined, range);
    return tight;
  }

  kindOf(node: number): string {
    return this.nodes.kindNames[this.nodes.kinds.items[node]];
  }

  rangeOf(node: number): Range {
    return { lower: this.nodes.lower.items[node], upper: this.nodes.upper.items[node] };
  }

  /** The node's value if it has only one. */
  fixedValue(node: number): number | undefined {
    const lower = this.nodes.lower.items[node];
    return lower === this.nodes.upper.items[node] ? lower : undefined;
  }

  inputsOf(node: number): Int32Array {
    const { inputs, firstEdge } = this.nodes;
    return inputs.items.subarray(firstEdge.items[node], firstEdge.items[node + 1]);
  }

  dataOf(node: number): Float64Array {
    return this.pool.tables[this.nodes.tableOf.items[node]];
  }

  isSmallVariable(node: number): boolean {
    return node < this.domains.length && this.domains[node].size <= SMALL_DOMAIN && this.isTime[node] === 0;
  }

  viewOf(node: number): View | undefined {
    if (this.isSmallVariable(node)) return { variable: node, table: this.identityTable(node) };
    const { firstEdge, inputs, coefficients, positions, tableOf } = this.nodes;
    const edge = firstEdge.items[node];
    if (firstEdge.items[node + 1] !== edge + 1 || !this.isSmallVariable(inputs.items[edge])) return undefined;
    const variable = inputs.items[edge];
    const kind = this.kindOf(node);
    if (kind === 'lookup') return { variable, table: tableOf.items[node] };
    if (kind !== 'linear' || positions.items[edge] !== WHOLE_VALUE) return undefined;
    const [offset] = this.dataOf(node);
    const values = this.pool.tables[this.identityTable(variable)];
    return { variable, table: this.pool.intern(values.map((value) => offset + coefficients.items[edge] * value)) };
  }

  /** The part of a problem that it has built. */
  finish(): Omit<Problem, 'labels' | 'constraints' | 'constraintRules' | 'costs' | 'intervals'> {
    const { nodes, domains } = this;
    return {
      variableCount: domains.length,
      nodeCount: nodes.count,
      domains,
      kinds: nodes.kinds.view(),
      kindNames: nodes.kindNames,
      lower: nodes.lower.view(),
      upper: nodes.upper.view(),
      tableOf: nodes.tableOf.view(),
      tables: this.pool.tables,
      firstEdge: nodes.firstEdge.view(),
      inputs: nodes.inputs.view(),
      coefficients: nodes.coefficients.view(),
      positions: nodes.positions.view(),
      functions: this.functions,
    };
  }

  private identityTable(variable: number): number {
    const domain = this.domains[variable];
    let table = this.identityTables.get(domain);
    if (table === undefined) {
      table = this.pool.intern(Array.from({ length: domain.size }, (_, position) => valueAt(domain, position)));
      this.identityTables.set(domain, table);
    }
    return table;
  }
}
