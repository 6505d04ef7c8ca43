// Solutions as users see them. What is costly to build is built when first read.
import { refuse } from '../expressions/arguments.js';
import { evaluateNode } from '../expressions/evaluate.js';
import type { Expression } from '../expressions/expression.js';
import { decisionsAmong, nodesBelow } from '../expressions/graph.js';
import { anyExpression } from '../expressions/integers.js';
import { isDecision } from '../expressions/node.js';
import type { Statement } from '../expressions/rules.js';
import { toStored, type Values } from '../expressions/stored-values.js';
import type { Breach, Verdict } from './checker.js';

/** A broken hard rule, or a soft rule that costs something. */
export interface Violation {
  readonly name: string;
  readonly hard: boolean;
  /** What it adds to its level's cost; 0 for a hard rule. */
  readonly cost: number;
  /** 0 for a hard rule. */
  readonly level: number;
  /** The names of the variables that it reads. For a `keep` rule, those that differ. */
  readonly variables: readonly string[];
}

/** A value for every variable, and what that costs. */
export interface Solution {
  /** The value of a variable or of any expression over this model's variables. */
  value<Value>(expression: Expression<Value>): Value;
  /** A number's value is itself. */
  value<Value>(expression: Expression<Value> | number): Value | number;
  /** Every variable's value by name, as plain JSON. Store it, or pass it as `initial`, `fixed` or to `keep`. */
  readonly values: Values;
  /** One for each level in use, highest first. */
  readonly costs: readonly number[];
  /** The sum of `costs`. */
  readonly cost: number;
  /** In the order that the rules were stated. */
  readonly violations: readonly Violation[];
  /** When the run found it. */
  readonly elapsedMs: number;
  /** The name of the strategy that found it; `'initial'` for a warm start. */
  readonly strategy: string;
}

/** What `model.evaluate()` says of a schedule. */
export interface Evaluation extends Solution {
  /** Whether every hard rule holds. */
  readonly feasible: boolean;
}

export function total(costs: readonly number[]): number {
  return costs.reduce((sum, cost) => sum + cost, 0);
}

function violationOf({ rule, cost, nodes }: Breach): Violation {
  let variables: string[] | undefined;
  return {
    name: rule.name,
    hard: rule.kind === 'hard',
    cost,
    level: rule.level,
    get variables() {
      return (variables ??= [
        ...new Set(nodes.flatMap((node) => decisionsAmong(nodesBelow(node)).map(({ name }) => name))),
      ]);
    },
  };
}

function readValue(statement: Statement, assignment: Float64Array, given: unknown): unknown {
  const expression = anyExpression(given, 'The argument of value()');
  const numbers = expression.parts.map((part) => {
    if (part.owner !== undefined && part.owner !== statement.owner) {
      refuse(
        String(expression),
        "belongs to another model. Ask with this model's variables, or look the name up in solution.values.",
      );
    }
    const late = (isDecision(part) ? [part.data] : decisionsAmong(nodesBelow(part))).find(
      ({ index }) => index >= assignment.length,
    );
    if (late !== undefined) refuse(`Variable "${late.name}"`, 'was added after this run began. Solve the model again.');
    try {
      return evaluateNode(part, assignment);
    } catch (thrown) {
      throw statement.blame(thrown);
    }
  });
  return expression.decode(numbers, 0);
}

export function createSolution(
  statement: Statement,
  { assignment, costs, breaches }: Verdict,
  elapsedMs: number,
  strategy: string,
): Solution {
  let values: Values | undefined;
  let violations: Violation[] | undefined;
  return {
    value: (expression: unknown) => readValue(statement, assignment, expression) as never,
    get values() {
      return (values ??= Object.fromEntries(
        statement.variables.map((variable) => [variable.name, toStored(variable, assignment)]),
      ));
    },
    costs: [...costs],
    cost: total(costs),
    get violations() {
      return (violations ??= breaches.map(violationOf));
    },
    elapsedMs,
    strategy,
  };
}
