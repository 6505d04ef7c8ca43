// The base of everything that has a value in a solution.
import { refuse, requireList, type Subject } from './arguments.js';
import { describe, ModelError } from './errors.js';
import type { Node } from './node.js';

/** Anything that has a value in a solution: a variable of any kind, an integer expression or a condition. */
export abstract class Expression<Value = unknown> {
  /** Never set: it lets the compiler infer `Value`. */
  declare protected readonly valueType: Value;

  /** The integers that its value is made of. @internal */
  abstract get parts(): readonly Node[];

  /** Its value, from its parts' values, which begin at `numbers[at]`. @internal */
  abstract decode(numbers: ArrayLike<number>, at: number): Value;

  /** Its printed form, such as `x + y <= 10`. */
  abstract toString(): string;

  /** Throws, to catch `x + 1` and `x < y`. */
  valueOf(): never {
    throw new ModelError(
      `${this.toString()} was used with one of JavaScript's own operators, which cannot build a rule. ` +
        'Use a method such as .plus() or .lt(), or read its value with solution.value().',
    );
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return hint === 'string' ? this.toString() : this.valueOf();
  }
}

/** The type of an expression's value: `number`, `boolean`, an enum's values or an interval's span. */
export type ValueOf<Item> = Item extends Expression<infer Value> ? Value : Item extends number ? number : never;

/** The variables or expressions that a function reads. A number stands for itself. */
export type Scope = readonly [] | readonly (Expression | number)[] | Iterable<Expression | number>;

/** The arguments of a function over a scope: a tuple for a tuple, else an array. */
export type ValuesOf<Items extends Scope> = Items extends readonly unknown[]
  ? { -readonly [Index in keyof Items]: ValueOf<Items[Index]> }
  : Items extends Iterable<infer Item>
    ? ValueOf<Item>[]
    : never;

/** Checks a list item by item, naming the one at fault. */
export function requireEach<Item, Checked>(
  list: Iterable<Item>,
  caller: string,
  check: (item: Item, what: Subject) => Checked,
): Checked[] {
  const items = requireList(list, `The list of ${caller}`);
  let index = 0;
  const what = (): string => `Item ${index} of ${caller}`;
  const checked = new Array<Checked>(items.length);
  for (; index < items.length; index++) checked[index] = check(items[index], what);
  return checked;
}

export function refuseKind(value: unknown, what: Subject, wanted: string, remedy: string): never {
  return refuse(what, `must be ${wanted}, but is ${describe(value)}. ${remedy}`);
}
