// A function that is too large to tabulate has no known bounds, and the engines need some.
import { magnitude } from '../expressions/arithmetic.js';
import type { Range } from '../expressions/domain.js';
import type { Graph } from '../expressions/graph.js';
import { isUnsafe, type Node } from '../expressions/node.js';
import type { StatedRule } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';

/** Leaves room for the sums that the engines form on top. */
const HEADROOM_BITS = 4;

/** The largest power of two that every function could return, of either sign, with all the model's values exact. */
export function* functionLimit(graph: Graph, rules: readonly StatedRule[]): Steps<number> {
  let [safe, unsafe] = [0, 54];
  while (unsafe - safe > 1) {
    const bits = (safe + unsafe) >> 1;
    if (yield* staysExact(graph, rules, 2 ** bits)) safe = bits;
    else unsafe = bits;
  }
  return 2 ** (safe > 31 + HEADROOM_BITS ? safe - HEADROOM_BITS : safe);
}

function* staysExact(graph: Graph, rules: readonly StatedRule[], limit: number): Steps<boolean> {
  const assumed = new Map<Node, Range>();
  const rangeOf = (node: Node): Range => assumed.get(node) ?? node;
  const pace = new Pace();
  for (const node of graph.nodes) {
    if (pace.due()) yield;
    if (magnitude(node) < Infinity) continue;
    const range =
      node.operator.name === 'compute'
        ? { lower: -limit, upper: limit }
        : node.operator.range?.(node.inputs.map(rangeOf), node.data);
    if (range === undefined || isUnsafe(magnitude(range))) return false;
    assumed.set(node, range);
    if (pace.due(8 * node.inputs.length)) yield;
  }
  return !isUnsafe(rules.reduce((total, { node, weight }) => total + Math.abs(weight) * magnitude(rangeOf(node)), 0));
}
