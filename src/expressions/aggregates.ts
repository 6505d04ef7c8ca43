// The functions over lists that need nothing but arithmetic and logic.
import { refuse, requireList } from './arguments.js';
import { COUNT, ELEMENT, IF_THEN_ELSE, MAX, MIN, SUM } from './arithmetic.js';
import { EnumVar } from './enums.js';
import { describe } from './errors.js';
import { Expression, refuseKind, requireEach } from './expression.js';
import { forbidValues } from './guarantees.js';
import { asNumberFor, Condition, conditionNode, integerNode, IntExpression, type IntLike } from './integers.js';
import { ALL, ANY, EQ } from './logic.js';
import { createNode, type Operator } from './node.js';

/** The total of the list; 0 if it is empty. */
export function sum(list: Iterable<IntLike>): IntExpression {
  return new IntExpression(createNode(SUM, requireEach(list, 'sum()', integerNode)));
}

/** Whether every condition holds; true if there is none. */
export function all(conditions: Iterable<Condition>): Condition {
  return new Condition(createNode(ALL, requireEach(conditions, 'all()', conditionNode)));
}

/** Whether at least one condition holds; false if there is none. */
export function any(conditions: Iterable<Condition>): Condition {
  return new Condition(createNode(ANY, requireEach(conditions, 'any()', conditionNode)));
}

function extremum(operator: Operator, list: Iterable<IntLike>): IntExpression {
  const nodes = requireEach(list, `${operator.name}()`, integerNode);
  if (nodes.length === 0) refuse(`The list of ${operator.name}()`, 'is empty. Add a fallback value to it, such as 0.');
  return new IntExpression(createNode(operator, nodes));
}

/** The least of a list that is not empty. */
export function min(list: Iterable<IntLike>): IntExpression {
  return extremum(MIN, list);
}

/** The greatest of a list that is not empty. */
export function max(list: Iterable<IntLike>): IntExpression {
  return extremum(MAX, list);
}

/** How many enums of the list equal `value`. */
export function count<Item extends EnumVar<unknown>>(
  list: Iterable<Item>,
  value: (Item extends EnumVar<infer Value> ? Value : never) | EnumVar<unknown>,
): IntExpression;
/** How many conditions of the list have the truth value `value`. */
export function count(list: Iterable<Condition>, value: boolean): IntExpression;
/** How many integers of the list equal `value`. */
export function count(list: Iterable<IntLike>, value: IntLike): IntExpression;
export function count(list: Iterable<unknown>, value: unknown): IntExpression {
  const items = requireList(list, 'The list of count()');
  const first = items[0];
  if (first instanceof EnumVar) {
    const enums = requireEach(items, 'count()', (item, what) =>
      item instanceof EnumVar
        ? item
        : refuseKind(item, what, 'an enum, like the first', 'Count enums and integers apart.'),
    );
    if (value instanceof EnumVar) return sum(enums.map((item) => item.eq(value)));
    let [choices, target] = [first.choices, first.indexOf(value)];
    const targets = enums.map((item) => {
      if (item.choices !== choices) target = (choices = item.choices).indexOf(value);
      return target;
    });
    const shown = describe(first.storedForm(value));
    return new IntExpression(
      createNode(
        COUNT,
        enums.map((item) => item.node),
        { targets, shown },
      ),
    );
  }
  if (items.length === 0) return sum([]);
  const nodes = requireEach(items, 'count()', integerNode);
  const target = integerNode(asNumberFor(first, value), 'The value of count()');
  if (value instanceof Expression) {
    return new IntExpression(
      createNode(
        SUM,
        nodes.map((node) => createNode(EQ, [node, target])),
      ),
    );
  }
  return new IntExpression(
    createNode(COUNT, nodes, { targets: nodes.map(() => target.lower), shown: describe(value) }),
  );
}

/** The item of the list at `index`, counted from 0. The index must be unable to fall outside the list. */
export function element(list: Iterable<IntLike>, index: IntLike): IntExpression {
  const nodes = requireEach(list, 'element()', integerNode);
  const position = integerNode(index, 'The index of element()');
  const outside = [
    { lower: -Infinity, upper: -1 },
    { lower: nodes.length, upper: Infinity },
  ];
  const remedy = `The list has ${nodes.length} items, counted from 0: narrow the index, or clamp it with min() and max().`;
  forbidValues(position, outside, 'index', remedy);
  return new IntExpression(createNode(ELEMENT, [position, ...nodes]));
}

/** `then` if the condition holds, else `otherwise`. */
export function ifThenElse(condition: Condition, then: IntLike, otherwise: IntLike): IntExpression {
  const inputs = [
    conditionNode(condition, 'The first argument of ifThenElse()'),
    integerNode(then, 'The second argument of ifThenElse()'),
    integerNode(otherwise, 'The third argument of ifThenElse()'),
  ];
  return new IntExpression(createNode(IF_THEN_ELSE, inputs));
}
