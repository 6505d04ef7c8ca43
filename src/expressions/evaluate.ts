// Evaluates what the user stated by the plain meanings alone. It knows nothing of the compiler or the engines.
import { FunctionFault } from './function-fault.js';
import { Graph, isConstant } from './graph.js';
import { isDecision, isUnsafe, type Node } from './node.js';
import { print } from './print.js';
import { CALL_WORK, finish, Pace, type Steps } from './steps.js';

/** A number for each decision, by its index. */
export type Assignment = ArrayLike<number>;

const CALLS_USER = new Set(['predicate', 'compute', 'automaton']);

/** Returns a reader of the value of any node in the graph. */
export function* evaluateGraph(graph: Graph, assignment: Assignment): Steps<(node: Node) => number> {
  const values = new Float64Array(graph.nodes.length);
  const valueOf = (node: Node): number => (isConstant(node) ? node.lower : values[graph.indexOf(node)]);
  const pace = new Pace();
  for (let index = 0; index < values.length; index++) {
    const node = graph.nodes[index];
    if (isDecision(node)) {
      values[index] = assignment[node.data.index];
      continue;
    }
    const inputs = node.inputs.map(valueOf);
    values[index] = node.operator.meaning(inputs, node);
    if (isUnsafe(values[index])) {
      throw new FunctionFault(node, inputs, `made ${print(node)} pass ±2^53. Return smaller numbers.`);
    }
    if (pace.due(CALLS_USER.has(node.operator.name) ? CALL_WORK + inputs.length : inputs.length)) yield;
  }
  return valueOf;
}

export function evaluateNode(node: Node, assignment: Assignment): number {
  if (isDecision(node)) return assignment[node.data.index];
  return finish(evaluateGraph(finish(new Graph().add([node])), assignment))(node);
}
