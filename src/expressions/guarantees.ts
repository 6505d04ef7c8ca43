// Refuses a divisor, an index or a demand that can take a forbidden value.
import { refuse } from './arguments.js';
import { nextTuple, positionFrom, valueAt, type Range } from './domain.js';
import { evaluateGraph } from './evaluate.js';
import { FunctionFault } from './function-fault.js';
import { decisionsAmong, Graph, nodesBelow } from './graph.js';
import { isDecision, type Node } from './node.js';
import { print } from './print.js';
import { finish } from './steps.js';

const MOST_NODES = 64;
const MOST_TUPLES = 4096;

/** Bounds are loose (`2x + 1` is never 0), so a small expression is tried on all its variables' values. */
function findValue(node: Node, forbidden: Range): number | undefined {
  const boundsAllow = node.lower <= forbidden.upper && forbidden.lower <= node.upper;
  if (!boundsAllow) return undefined;
  if (isDecision(node)) {
    const { domain } = node.data;
    const value = valueAt(domain, positionFrom(domain, forbidden.lower));
    return value <= forbidden.upper ? value : undefined;
  }
  const nodes = nodesBelow(node, MOST_NODES);
  const decisions = decisionsAmong(nodes);
  const sizes = decisions.map(({ domain }) => domain.size);
  if (nodes.size > MOST_NODES || sizes.reduce((tuples, size) => tuples * size, 1) > MOST_TUPLES) {
    const nearest = Math.max(node.lower, forbidden.lower);
    return Number.isFinite(nearest) ? nearest : forbidden.upper;
  }
  const graph = finish(new Graph().add([node]));
  const positions = sizes.map(() => 0);
  const assignment: Record<number, number> & { length: number } = { length: 0 };
  do {
    decisions.forEach(({ index, domain }, place) => (assignment[index] = valueAt(domain, positions[place])));
    const value = finish(evaluateGraph(graph, assignment))(node);
    if (forbidden.lower <= value && value <= forbidden.upper) return value;
  } while (nextTuple(positions, sizes));
  return undefined;
}

export function forbidValues(node: Node, forbidden: readonly Range[], role: string, remedy: string): void {
  const what = (): string => `The ${role} ${print(node)}`;
  try {
    for (const range of forbidden) {
      const value = findValue(node, range);
      if (value !== undefined) refuse(what, `can be ${value}. ${remedy}`);
    }
  } catch (fault) {
    if (fault instanceof FunctionFault) refuse(what, `rests on a function that ${fault.message}`);
    throw fault;
  }
}
