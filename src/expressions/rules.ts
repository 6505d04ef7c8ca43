// Rules, and the statement: a model as it stood when a run began.
import { requireString } from './arguments.js';
import { RuleError } from './errors.js';
import { FunctionFault } from './function-fault.js';
import { Graph } from './graph.js';
import type { Decision, Node } from './node.js';
import { print } from './print.js';
import { finish } from './steps.js';
import type { Variable, Variables } from './variables.js';

/** A hard rule, a wish or an objective. */
export interface Rule {
  /** The name given to it, or else its printed form. */
  readonly name: string;
  /** Names the rule in violations and errors. Many rules may share a name. */
  named(name: string): Rule;
}

/**
 * A `hard` rule's node must be 1. A `wish` costs its weight when its node is 0.
 * The others cost their weight times their node; a `keep` rule's node sums one condition for each variable.
 */
export type RuleKind = 'hard' | 'wish' | 'penalty' | 'keep' | 'objective';

export class StatedRule implements Rule {
  private label: string | undefined = undefined;

  constructor(
    readonly kind: RuleKind,
    readonly node: Node,
    readonly weight: number,
    readonly level: number,
  ) {}

  get name(): string {
    return this.label ?? print(this.node);
  }

  named(name: string): Rule {
    this.label = requireString(name, () => `The name of rule "${this.name}"`);
    return this;
  }
}

export class Statement {
  readonly variables: readonly Variable[];
  readonly decisions: readonly Node<Decision>[];
  readonly rules: readonly StatedRule[];
  /** The levels in use, highest first. Costs come in this order. */
  readonly levels: readonly number[];

  constructor(
    readonly owner: Variables,
    rules: readonly StatedRule[],
    levels: Iterable<number>,
  ) {
    this.variables = owner.list.slice();
    this.decisions = owner.decisions.slice();
    this.rules = rules.slice();
    this.levels = [...levels].sort((first, second) => second - first);
  }

  find(name: string): Variable | undefined {
    return this.owner.find(name, this.variables.length);
  }

  /** Turns a fault in a user's function into an error that names its rule. Anything else is returned as it is. */
  blame(thrown: unknown): unknown {
    if (!(thrown instanceof FunctionFault)) return thrown;
    const graph = new Graph(this.owner.nodeCount);
    const rule = this.rules.find(({ node }) => finish(graph.add([node])).indexOf(thrown.node) >= 0);
    return new RuleError(rule?.name ?? print(thrown.node), thrown.args, thrown.message, thrown.cause);
  }
}
