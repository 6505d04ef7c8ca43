// A model's rules, and the calls that state soft ones.
import { refuse, requireCount, requireInteger, requireOptions, requireRecord } from '../expressions/arguments.js';
import { magnitude } from '../expressions/arithmetic.js';
import type { Scope, ValuesOf } from '../expressions/expression.js';
import { compute, predicate } from '../expressions/functions.js';
import { conditionNode, integerNode, type Condition, type IntLike } from '../expressions/integers.js';
import { isUnsafe, type Node } from '../expressions/node.js';
import { print } from '../expressions/print.js';
import { StatedRule, Statement, type Rule, type RuleKind } from '../expressions/rules.js';
import type { Values } from '../expressions/stored-values.js';
import type { Variables } from '../expressions/variables.js';
import { keepNode } from './keep.js';

/** Where a cost counts. */
export interface LevelOptions {
  /** A higher level outranks any amount at a lower one. Default 0. */
  level?: number;
}

/** States rules at one priority and level. */
export interface SoftRules {
  /** Costs the priority when the condition is false. */
  constraint(condition: Condition): Rule;
  /** Costs the priority when a pure function of the scope's values returns false. */
  constraint<const Items extends Scope>(scope: Items, holds: (...values: ValuesOf<Items>) => boolean): Rule;
  /** Costs the priority times the expression's value. */
  penalty(expression: IntLike): Rule;
  /** Costs the priority times the integer that a pure function of the scope's values returns. */
  penalty<const Items extends Scope>(scope: Items, value: (...values: ValuesOf<Items>) => number): Rule;
  /** Costs the priority for each variable that differs from an earlier `solution.values`. Unknown names are skipped. */
  keep(values: Values): Rule;
}

export function requireLevel(options: LevelOptions | undefined, caller: string): number {
  const { level = 0 } = requireOptions(options, ['level'], `The options of ${caller}`);
  return requireInteger(level, `The level of ${caller}`);
}

/** The node of `constraint(condition)` or `constraint(scope, holds)`. */
export function constraintNode(first: unknown, holds: unknown): Node {
  return holds === undefined
    ? conditionNode(first, 'A constraint')
    : predicate(first as Scope, holds as () => boolean).node;
}

export class RuleBook {
  private readonly rules: StatedRule[] = [];
  private readonly levels = new Set<number>();
  /** The most that the costs could come to, leaving out those that rest on functions. */
  private grossCost = 0;

  constructor(private readonly variables: Variables) {}

  add(kind: RuleKind, node: Node, weight = 0, level = 0): Rule {
    if (node.owner !== undefined && node.owner !== this.variables) {
      refuse(`The rule ${print(node)}`, 'uses variables of another model. State it with variables of this one.');
    }
    if (kind !== 'hard') {
      const size = kind === 'wish' || magnitude(node) === Infinity ? 1 : magnitude(node);
      const grossCost = this.grossCost + Math.abs(weight) * size;
      if (isUnsafe(grossCost)) {
        refuse(
          `With ${print(node)} at priority ${Math.abs(weight)},`,
          'the total cost could pass ±2^53. Lower the priorities, and rank them with levels.',
        );
      }
      this.grossCost = grossCost;
      this.levels.add(level);
    }
    const rule = new StatedRule(kind, node, weight, level);
    this.rules.push(rule);
    return rule;
  }

  soft(priority: number, options: LevelOptions | undefined): SoftRules {
    const weight = requireCount(priority, 'The priority of soft()');
    const level = requireLevel(options, 'soft()');
    return {
      constraint: (first: unknown, holds?: unknown) => this.add('wish', constraintNode(first, holds), weight, level),
      penalty: (first: unknown, value?: unknown) =>
        this.add(
          'penalty',
          value === undefined ? integerNode(first, 'A penalty') : compute(first as Scope, value as () => number).node,
          weight,
          level,
        ),
      keep: (values) =>
        this.add('keep', keepNode(this.variables, requireRecord(values, 'The argument of keep()')), weight, level),
    };
  }

  /** The model as it is now. */
  snapshot(): Statement {
    return new Statement(this.variables, this.rules, this.levels);
  }
}
