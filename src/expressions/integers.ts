// The fluent integer expressions and conditions.
import { requireInteger, type Subject } from './arguments.js';
import { ABS, DIV, EXCESS, MINUS, MOD, NEG, PLUS, SHORTFALL, TIMES } from './arithmetic.js';
import { Expression, refuseKind, requireEach } from './expression.js';
import { forbidValues } from './guarantees.js';
import { AND, ANY, BETWEEN, EQ, GE, GT, IFF, IMPLIES, IN, LE, LT, NE, NOT, OR } from './logic.js';
import { constantNode, createNode, type Node, type Operator } from './node.js';
import { print } from './print.js';

/** Whatever arithmetic accepts. A condition counts as 0 or 1. */
export type IntLike = number | IntExpression | Condition;

/** An integer that depends on variables. It is immutable: each method returns a new expression. */
export class IntExpression<Value extends number | boolean = number> extends Expression<Value> {
  /** @internal */
  readonly node: Node;

  /** @internal */
  constructor(node: Node) {
    super();
    this.node = node;
  }

  /** @internal */
  get parts(): readonly Node[] {
    return [this.node];
  }

  /** @internal */
  decode(numbers: ArrayLike<number>, at: number): Value {
    return (numbers[at] + 0) as Value;
  }

  override toString(): string {
    return print(this.node);
  }

  /** This plus `other`. */
  plus(other: IntLike): IntExpression {
    return new IntExpression(this.combine(PLUS, other));
  }

  /** This minus `other`. */
  minus(other: IntLike): IntExpression {
    return new IntExpression(this.combine(MINUS, other));
  }

  /** This times `other`. */
  times(other: IntLike): IntExpression {
    return new IntExpression(this.combine(TIMES, other));
  }

  /** The quotient, truncated towards zero. The divisor must be unable to be 0. */
  div(divisor: IntLike): IntExpression {
    return this.divide(DIV, divisor);
  }

  /** The remainder, as JavaScript's `%` gives it. The divisor must be unable to be 0. */
  mod(divisor: IntLike): IntExpression {
    return this.divide(MOD, divisor);
  }

  /** Minus this. */
  neg(): IntExpression {
    return new IntExpression(createNode(NEG, [this.node]));
  }

  /** The absolute value. */
  abs(): IntExpression {
    return new IntExpression(createNode(ABS, [this.node]));
  }

  /** How far this lies above `limit`: `max(0, this - limit)`. */
  excess(limit: IntLike): IntExpression {
    return new IntExpression(this.combine(EXCESS, limit));
  }

  /** How far this lies below `target`: `max(0, target - this)`. */
  shortfall(target: IntLike): IntExpression {
    return new IntExpression(this.combine(SHORTFALL, target));
  }

  /** Whether this equals `other`. */
  eq(other: IntLike | Value): Condition {
    return new Condition(this.combine(EQ, asNumberFor(this, other)));
  }

  /** Whether this differs from `other`. */
  ne(other: IntLike | Value): Condition {
    return new Condition(this.combine(NE, asNumberFor(this, other)));
  }

  /** Whether this is less than `other`. */
  lt(other: IntLike): Condition {
    return new Condition(this.combine(LT, other));
  }

  /** Whether this is at most `other`. */
  le(other: IntLike): Condition {
    return new Condition(this.combine(LE, other));
  }

  /** Whether this is greater than `other`. */
  gt(other: IntLike): Condition {
    return new Condition(this.combine(GT, other));
  }

  /** Whether this is at least `other`. */
  ge(other: IntLike): Condition {
    return new Condition(this.combine(GE, other));
  }

  /** Whether `min <= this <= max`. */
  between(min: IntLike, max: IntLike): Condition {
    const bounds = [min, max].map((bound) => integerNode(bound, this.argumentOf('between')));
    return new Condition(createNode(BETWEEN, [this.node, ...bounds]));
  }

  /** Whether this is one of `values`. */
  in(values: Iterable<IntLike | Value>): Condition {
    const nodes = requireEach(values, 'in()', (value, what) => integerNode(asNumberFor(this, value), what));
    if (nodes.some((node) => node.owner !== undefined || node.lower !== node.upper)) {
      return new Condition(
        createNode(
          ANY,
          nodes.map((node) => createNode(EQ, [this.node, node])),
        ),
      );
    }
    const given = nodes.map((node) => node.lower);
    return new Condition(createNode(IN, [this.node], { numbers: new Set(given), given }));
  }

  /** @internal */
  protected argumentOf(method: string): Subject {
    return () => `The argument of ${method}() on ${this.toString()}`;
  }

  private combine(operator: Operator, other: unknown): Node {
    return createNode(operator, [this.node, integerNode(other, this.argumentOf(operator.name))]);
  }

  private divide(operator: Operator, divisor: IntLike): IntExpression {
    const node = integerNode(divisor, this.argumentOf(operator.name));
    forbidValues(node, [{ lower: 0, upper: 0 }], 'divisor', 'Take 0 out of its domain, or use max([divisor, 1]).');
    return new IntExpression(createNode(operator, [this.node, node]));
  }
}

/** Something that is true or false. It can be a hard or a soft rule, and counts as 0 or 1 in arithmetic. */
export class Condition extends IntExpression<boolean> {
  /** @internal */
  override decode(numbers: ArrayLike<number>, at: number): boolean {
    return numbers[at] === 1;
  }

  /** Whether both hold. */
  and(other: Condition): Condition {
    return this.connect(AND, 'and', other);
  }

  /** Whether at least one holds. */
  or(other: Condition): Condition {
    return this.connect(OR, 'or', other);
  }

  /** Whether this does not hold. */
  not(): Condition {
    return new Condition(createNode(NOT, [this.node]));
  }

  /** Whether `other` holds if this does. */
  implies(other: Condition): Condition {
    return this.connect(IMPLIES, 'implies', other);
  }

  /** Whether both hold or neither does. */
  iff(other: Condition): Condition {
    return this.connect(IFF, 'iff', other);
  }

  private connect(operator: Operator, method: string, other: Condition): Condition {
    return new Condition(createNode(operator, [this.node, conditionNode(other, this.argumentOf(method))]));
  }
}

/** A condition's value is a boolean, so it may be compared with one. */
export function asNumberFor(subject: unknown, value: unknown): unknown {
  return typeof value === 'boolean' && subject instanceof Condition ? +value : value;
}

export function integerNode(value: unknown, what: Subject): Node {
  if (value instanceof IntExpression) return value.node;
  if (value instanceof Expression) {
    refuseKind(value, what, 'an integer', "Use an enum's .map(), or an interval's .start, .end or .duration.");
  }
  return constantNode(requireInteger(value, what));
}

export function conditionNode(value: unknown, what: Subject): Node {
  if (value instanceof Condition) return value.node;
  let remedy = 'Make one with a method such as .eq() or .le().';
  if (typeof value === 'boolean') remedy = 'JavaScript has already decided it: write x.eq(y), not x === y.';
  if (Array.isArray(value)) remedy = 'Wrap a list of conditions in all() or any(), or give a scope its function.';
  return refuseKind(value, what, 'a condition', remedy);
}

/** Accepts an expression of any kind, or a number. */
export function anyExpression(value: unknown, what: Subject): Expression {
  return value instanceof Expression ? value : new IntExpression(integerNode(value, what));
}
