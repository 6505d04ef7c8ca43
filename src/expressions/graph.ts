// Walks over expressions without recursion, since a chain may be 100,000 nodes deep.
import { isDecision, type Decision, type Node } from './node.js';
import { Pace, type Steps } from './steps.js';

/** The nodes below some roots, inputs first, each with an index. */
export class Graph {
  readonly nodes: Node[] = [];
  /** How many inputs the nodes have in all. */
  edgeCount = 0;
  /** Indices, plus one, by node id. */
  private readonly byId: Int32Array;
  private readonly others = new Map<Node, number>();

  /** `idCount` is the model's node count. Leave it out for a few nodes of a large model. */
  constructor(idCount = 0) {
    this.byId = new Int32Array(idCount);
  }

  /** The node's index in `nodes`, or -1. */
  indexOf(node: Node): number {
    return node.id >= 0 && node.id < this.byId.length ? this.byId[node.id] - 1 : (this.others.get(node) ?? -1);
  }

  /** Adds every node below the roots but the constants, whose value is their `lower`. */
  *add(roots: Iterable<Node>): Steps<this> {
    const pace = new Pace();
    const path: Node[] = [];
    const resumeAt: number[] = [];
    for (const root of roots) {
      if (pace.due()) yield;
      if (this.knows(root)) continue;
      path.push(root);
      resumeAt.push(0);
      while (path.length > 0) {
        const top = path.length - 1;
        const { inputs } = path[top];
        let next = resumeAt[top];
        while (next < inputs.length && this.knows(inputs[next])) next++;
        if (pace.due(next - resumeAt[top])) yield;
        if (next < inputs.length) {
          resumeAt[top] = next + 1;
          path.push(inputs[next]);
          resumeAt.push(0);
        } else {
          this.append(path[top]);
          path.pop();
          resumeAt.pop();
        }
      }
    }
    return this;
  }

  private knows(node: Node): boolean {
    return isConstant(node) || this.indexOf(node) >= 0;
  }

  private append(node: Node): void {
    if (node.id >= 0 && node.id < this.byId.length) this.byId[node.id] = this.nodes.length + 1;
    else this.others.set(node, this.nodes.length);
    this.nodes.push(node);
    this.edgeCount += node.inputs.length;
  }
}

export function isConstant(node: Node): boolean {
  return node.id < 0 && node.operator.name === 'constant';
}

/** The nodes below `root`, itself included, from left to right. It stops once it has more than `limit`. */
export function nodesBelow(root: Node, limit = Infinity): Set<Node> {
  const seen = new Set<Node>();
  const pending = [root];
  for (let node = pending.pop(); node !== undefined && seen.size <= limit; node = pending.pop()) {
    if (seen.has(node) || isConstant(node)) continue;
    seen.add(node);
    for (let index = node.inputs.length - 1; index >= 0; index--) pending.push(node.inputs[index]);
  }
  return seen;
}

export function decisionsAmong(nodes: Iterable<Node>): Decision[] {
  return [...nodes].filter(isDecision).map((node) => node.data);
}
