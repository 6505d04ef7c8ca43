// The printed form of a node, which names an unnamed rule. A huge expression is abbreviated.
import type { Node, Operator } from './node.js';

export const enum Precedence {
  Implication = 1,
  Or,
  And,
  Comparison,
  Sum,
  Product,
  Prefix,
}

export interface Printer {
  /** Prints a node, in brackets if it binds less tightly than `precedence`. */
  show(node: Node, precedence?: number): string;
  /** Joins items with commas, leaving out the middle of a long list. */
  list<Item>(items: readonly Item[], show: (item: Item) => string): string;
}

const MOST_NODES = 120;
const DEEPEST = 24;
const LONGEST_LIST = 8;

export function print(root: Node): string {
  let nodesLeft = MOST_NODES;
  let depth = 0;
  const printer: Printer = {
    show(node, precedence = 0) {
      const { operator, inputs } = node;
      if (inputs.length > 0 && (nodesLeft <= 0 || depth >= DEEPEST)) return '…';
      nodesLeft--;
      depth++;
      const text = operator.print?.(node, printer) ?? `${operator.name}(${printer.list(inputs, printer.show)})`;
      depth--;
      return (operator.precedence ?? Infinity) < precedence ? `(${text})` : text;
    },
    list(items, show) {
      if (items.length <= LONGEST_LIST) return items.map((item) => show(item)).join(', ');
      return `${show(items[0])}, ${show(items[1])}, … ${items.length - 3} more, ${show(items[items.length - 1])}`;
    },
  };
  return printer.show(root);
}

/** The printing half of a left-associative operator such as `a + b`. */
export function infix(symbol: string, precedence: Precedence): Pick<Operator, 'precedence' | 'print'> {
  const chains = precedence !== Precedence.Comparison && precedence !== Precedence.Implication;
  return {
    precedence,
    print: ({ inputs }, { show }) =>
      `${show(inputs[0], chains ? precedence : precedence + 1)} ${symbol} ${show(inputs[1], precedence + 1)}`,
  };
}

/** The printing half of a method such as `a.between(b, c)`. */
export function method(name: string): Pick<Operator, 'print'> {
  return {
    print: ({ inputs }, { show, list }) => `${show(inputs[0], Infinity)}.${name}(${list(inputs.slice(1), show)})`,
  };
}
