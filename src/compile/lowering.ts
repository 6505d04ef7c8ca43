// Lowers stated nodes to a problem's nodes, inputs first. Chains of sums and of connectives are flattened on the way.
import { KINDS } from '../constraints/registry.js';
import { refuse } from '../expressions/arguments.js';
import { magnitude, type Counted } from '../expressions/arithmetic.js';
import type { Range } from '../expressions/domain.js';
import type { Call } from '../expressions/functions.js';
import { isConstant, type Graph } from '../expressions/graph.js';
import { isDecision, isUnsafe, type Node } from '../expressions/node.js';
import { print } from '../expressions/print.js';
import type { StatedRule } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';
import { TRUTH, type ProblemBuilder } from '../problem/builder.js';
import { LinearSum } from '../problem/linear-sum.js';
import { addComparison } from './comparisons.js';
import { addConnective } from './connectives.js';
import { Folder, isReusable } from './fold.js';
import { functionLimit } from './function-limit.js';
import { REWRITES } from './operators.js';
import { addPlainCount } from './plain-count.js';
import { Tabulator } from './tabulate.js';

/** A node used once, by a node of its own family, dissolves into that user. */
type Family = 'linear' | 'any' | 'all' | undefined;

const LINEAR = new Set(['plus', 'minus', 'neg', 'sum', 'count']);
const DISSOLVED = -1;
const MANY = 2;

function familyOf({ operator: { name }, inputs }: Node): Family {
  if (name === 'any' || name === 'all') return name;
  return LINEAR.has(name) || (name === 'times' && inputs.some(isConstant)) ? 'linear' : undefined;
}

export class Lowering {
  /** By index in the graph. */
  private readonly lowered: Int32Array;
  private readonly folder: Folder;
  private readonly tabulator: Tabulator;
  private readonly pace = new Pace();

  constructor(
    private readonly builder: ProblemBuilder,
    private readonly graph: Graph,
    private readonly rules: readonly StatedRule[],
  ) {
    this.lowered = new Int32Array(graph.nodes.length).fill(DISSOLVED);
    this.folder = new Folder(builder);
    this.tabulator = new Tabulator(builder, () => functionLimit(graph, rules));
  }

  *run(): Steps {
    const uses = yield* this.countUses();
    for (let index = 0; index < uses.length; index++) {
      const stated = this.graph.nodes[index];
      if (uses[index] >= MANY) this.lowered[index] = this.foldPlainly(stated) ?? (yield* this.lower(stated));
      if (this.pace.due(64 + 8 * stated.inputs.length)) yield;
    }
  }

  /** Most nodes compare or negate one variable, and a generator for each would cost more than that does. */
  private foldPlainly(stated: Node): number | undefined {
    const { inputs, operator } = stated;
    if (operator.range !== undefined || (inputs.length !== 1 && !(inputs.length === 2 && isConstant(inputs[1]))))
      return undefined;
    const operand = inputs.length === 1 ? 0 : inputs[1].lower;
    return isReusable(stated) ? this.folder.foldWith(stated, this.nodeOf(inputs[0]), operand) : undefined;
  }

  /** The problem's node for a decision, a constant, or a stated node that did not dissolve. */
  nodeOf(stated: Node): number {
    if (isDecision(stated)) return stated.data.index;
    return isConstant(stated) ? this.builder.constant(stated.lower) : this.lowered[this.graph.indexOf(stated)];
  }

  /** A use from outside the family counts as many. */
  private *countUses(): Steps<Uint8Array> {
    const { graph } = this;
    const uses = new Uint8Array(graph.nodes.length);
    for (const stated of graph.nodes) {
      const family = stated.operator.name === 'count' ? undefined : familyOf(stated);
      for (const input of stated.inputs) {
        if (input.inputs.length === 0 && (isDecision(input) || isConstant(input))) continue;
        const index = graph.indexOf(input);
        uses[index] = family !== undefined && uses[index] === 0 && familyOf(input) === family ? 1 : MANY;
      }
      if (this.pace.due(stated.inputs.length)) yield;
    }
    for (const { node } of this.rules) {
      if (!isConstant(node) && !isDecision(node)) uses[graph.indexOf(node)] = MANY;
      if (this.pace.due()) yield;
    }
    return uses;
  }

  private *lower(stated: Node): Steps<number> {
    const counted = stated.operator.name === 'count' ? addPlainCount(this.builder, stated as Node<Counted>) : undefined;
    if (counted !== undefined) return counted;
    const family = familyOf(stated);
    if (family === 'linear') return (yield* this.flattenSum(stated)) ?? (yield* this.lowerLargeSum(stated));
    const inputs =
      family === undefined ? stated.inputs.map((input) => this.nodeOf(input)) : yield* this.flattenConnective(stated);
    const { builder } = this;
    const { name } = stated.operator;
    if (name === 'predicate' || name === 'compute') return yield* this.tabulator.lower(stated as Node<Call>, inputs);
    const range = this.rangeOf(stated, inputs);
    const folded = this.folder.fold(stated, inputs);
    if (folded !== undefined) return folded;
    if (family !== undefined) return addConnective(builder, family, inputs);
    const rewrite = REWRITES.get(name) ?? KINDS.get(name)?.lower;
    if (rewrite === undefined) return builder.add(name, inputs, undefined, range);
    const result = rewrite(builder, inputs, stated as Node<never>);
    return (typeof result === 'number' ? result : yield* result) ?? builder.callMeaning(inputs, stated, range);
  }

  private rangeOf(stated: Node, inputs: readonly number[]): Range {
    const range =
      stated.operator.range?.(
        inputs.map((input) => this.builder.rangeOf(input)),
        stated.data,
      ) ?? TRUTH;
    if (isUnsafe(magnitude(range)))
      refuse(print(stated), 'could pass ±2^53 with what its functions return. Return smaller numbers.');
    return range;
  }

  private *flattenConnective(root: Node): Steps<number[]> {
    const inputs: number[] = [];
    const pending = [root];
    for (let stated = pending.pop(); stated !== undefined; stated = pending.pop()) {
      for (const input of stated.inputs) {
        const node = this.nodeOf(input);
        if (node === DISSOLVED) pending.push(input);
        else inputs.push(node);
      }
      if (this.pace.due(stated.inputs.length)) yield;
    }
    return inputs;
  }

  /** Gives nothing if the flat sum is too large to be exact. */
  private *flattenSum(root: Node): Steps<number | undefined> {
    const sum = new LinearSum(this.builder);
    const pending = [{ stated: root, factor: 1 }];
    for (let next = 0; next < pending.length; next++) {
      const { stated, factor } = pending[next];
      const { inputs, operator } = stated;
      if (isUnsafe(factor)) return undefined;
      const scale = operator.name === 'times' ? inputs.findIndex(isConstant) : -1;
      for (let index = 0; index < inputs.length; index++) {
        if (index === scale) continue;
        const isNegated = operator.name === 'neg' || (operator.name === 'minus' && index === 1);
        const inner = scale >= 0 ? factor * inputs[scale].lower : isNegated ? -factor : factor;
        const node = this.nodeOf(inputs[index]);
        if (node === DISSOLVED) pending.push({ stated: inputs[index], factor: inner });
        else if (operator.name !== 'count') sum.add(node, inner);
        else if (this.builder.isSmallVariable(node))
          sum.addWhenEqual(node, (stated.data as Counted).targets[index], inner);
        else sum.add(yield* this.addMatch(node, (stated.data as Counted).targets[index]), inner);
        if (this.pace.due(8)) yield;
      }
    }
    return sum.isExact ? yield* sum.build() : undefined;
  }

  private *addMatch(node: number, value: number): Steps<number> {
    // A comparison with a constant always compiles.
    return (yield* addComparison(this.builder, node, this.builder.constant(value), 0, 0)) as number;
  }

  /** Near 2^53 the order of additions matters, so each is done as stated. */
  private *lowerLargeSum(root: Node): Steps<number> {
    const parts = [root];
    for (const part of parts) for (const input of part.inputs) if (this.nodeOf(input) === DISSOLVED) parts.push(input);
    for (const part of parts.reverse()) {
      const inputs = part.inputs.map((input) => this.nodeOf(input));
      const range = this.rangeOf(part, inputs);
      this.lowered[this.graph.indexOf(part)] =
        this.folder.fold(part, inputs) ?? this.builder.callMeaning(inputs, part, range);
      if (this.pace.due(8 * inputs.length)) yield;
    }
    return this.nodeOf(root);
  }
}
