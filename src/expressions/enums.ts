// Enum variables. Inside the library an enum is an index into its own values.
import { refuse, requireFunction, requireInteger, requireList } from './arguments.js';
import { MAP } from './arithmetic.js';
import { shareCodes, type EnumValues } from './enum-values.js';
import { describe, describeThrown, ModelError } from './errors.js';
import { Expression, refuseKind, requireEach } from './expression.js';
import { Condition, integerNode, IntExpression } from './integers.js';
import { EQ, IN, NE } from './logic.js';
import { constantNode, createNode, type Decision, type Node, type Operator } from './node.js';

function againstValue(operator: Operator, symbol: string): Operator {
  return { ...operator, print: ({ inputs, data }, { show }) => `${show(inputs[0])} ${symbol} ${describe(data)}` };
}

const IS = againstValue(EQ, '==');
const IS_NOT = againstValue(NE, '!=');
const RECODE: Operator<readonly number[]> = { ...MAP, print: ({ inputs }, { show }) => show(inputs[0]) };

/** A variable that takes one of a list of values of any type. */
export class EnumVar<Value> extends Expression<Value> {
  /** Its name, unique in its model. */
  readonly name: string;
  /** @internal */
  readonly node: Node<Decision>;
  /** @internal */
  readonly choices: EnumValues;
  private coded: Node | undefined;

  /** @internal */
  constructor(node: Node<Decision>, choices: EnumValues) {
    super();
    this.name = node.data.name;
    this.node = node;
    this.choices = choices;
  }

  /** @internal */
  get parts(): readonly Node[] {
    return [this.node];
  }

  /** @internal */
  decode(numbers: ArrayLike<number>, at: number): Value {
    return this.choices.values[numbers[at]] as Value;
  }

  /** Its value's code in the model, which all its comparisons share. @internal */
  get codeNode(): Node {
    return (this.coded ??= createNode(RECODE, [this.node], this.choices.codes));
  }

  override toString(): string {
    return this.name;
  }

  /** Whether this equals a value or another enum. A value outside its domain is never equal. */
  eq(other: Value | EnumVar<unknown>): Condition {
    return this.compare(EQ, IS, other);
  }

  /** Whether this differs from a value or another enum. */
  ne(other: Value | EnumVar<unknown>): Condition {
    return this.compare(NE, IS_NOT, other);
  }

  /** Whether this is one of `values`. */
  in(values: Iterable<Value>): Condition {
    const given = requireList(values, () => `The argument of in() on ${this.name}`);
    const numbers = new Set(given.map((value) => this.indexOf(value)));
    const shown = given.map((value) => this.storedForm(value));
    return new Condition(createNode(IN, [this.node], { numbers, given: shown }));
  }

  /** An integer for each value. The function is applied to all of them at once. */
  map(toInteger: (value: Value) => number): IntExpression {
    requireFunction(toInteger, () => `The argument of map() on ${this.name}`);
    let current: unknown;
    const what = (): string => `The result of map() on ${this.name} for ${describe(current)}`;
    const integers = this.choices.values.map((value) => {
      let result: unknown;
      try {
        result = toInteger((current = value) as Value);
      } catch (cause) {
        throw new ModelError(
          `${what()} is missing: the function threw ${describeThrown(cause)}. Make it cope with every value.`,
          { cause },
        );
      }
      return requireInteger(result, what);
    });
    return new IntExpression(createNode(MAP, [this.node], integers));
  }

  /** The index of a value, or -1. @internal */
  indexOf(value: unknown): number {
    if (value instanceof Expression) {
      refuseKind(
        value,
        `What ${this.name} is compared with`,
        'a plain value',
        'Turn the enum into an integer with .map().',
      );
    }
    return this.choices.indexOf(value);
  }

  /** A value's key if it has one, which prints better than the object. @internal */
  storedForm(value: unknown): unknown {
    return this.choices.key === undefined ? value : (this.choices.stored[this.indexOf(value)] ?? value);
  }

  private compare(withEnum: Operator, withValue: Operator, other: unknown): Condition {
    if (other instanceof EnumVar) return new Condition(createNode(withEnum, codeNodes([this, other])));
    return new Condition(createNode(withValue, [this.node, constantNode(this.indexOf(other))], this.storedForm(other)));
  }
}

function codeNodes(enums: readonly EnumVar<unknown>[]): Node[] {
  if (enums.every(({ choices }) => choices === enums[0].choices)) return enums.map(({ node }) => node);
  if (enums.every(({ choices }) => (choices.key === undefined) === (enums[0].choices.key === undefined)))
    return enums.map((each) => each.codeNode);
  const codes = shareCodes(enums.map(({ choices }) => choices));
  return enums.map(({ node, choices }) => createNode(RECODE, [node], codes.get(choices)));
}

/** Integers that are equal exactly when the items are. The items are all enums or all integers. */
export function comparableNodes(list: Iterable<unknown>, caller: string): Node[] {
  const items = requireList(list, `The list of ${caller}`);
  const enums = items.filter((item) => item instanceof EnumVar);
  if (enums.length === 0) return requireEach(items, caller, integerNode);
  if (enums.length < items.length) {
    const other = items.find((item) => !(item instanceof EnumVar));
    refuse(
      `The list of ${caller}`,
      `mixes the enum ${enums[0].name} with ${describe(other)}. Use enums alone, or .map() them to integers.`,
    );
  }
  return codeNodes(enums);
}
