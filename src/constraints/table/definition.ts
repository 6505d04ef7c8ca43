// The inputs' values form one of a list of rows.
import { byDistance, type Kind } from '../../engines/kind.js';
import { refuse, requireInteger, requireList, spell } from '../../expressions/arguments.js';
import { EnumVar } from '../../expressions/enums.js';
import { requireEach, type ValueOf } from '../../expressions/expression.js';
import { asNumberFor, Condition, integerNode, type IntLike } from '../../expressions/integers.js';
import { createNode, type Node, type Operator } from '../../expressions/node.js';
import { Pace } from '../../expressions/steps.js';

type Rows = readonly (readonly number[])[];

const TABLE: Operator<Rows> = {
  name: 'table',
  meaning: (inputs, { data }) => +data.some((row) => row.every((value, column) => value === inputs[column])),
};

/** The values that a column of a table may hold. A condition's may be booleans, or 0 and 1. */
export type CellOf<Item> = Item extends Condition ? boolean | number : ValueOf<Item>;

/** Whether the values of `scope` form one of the rows. */
export function table<const Items extends Iterable<IntLike | EnumVar<unknown>>>(
  scope: Items,
  rows: Iterable<Iterable<Items extends Iterable<infer Item> ? CellOf<Item> : never>>,
): Condition {
  const items = requireList(scope, 'The scope of table()');
  const nodes = requireEach(items, "table()'s scope", (item, what) =>
    item instanceof EnumVar ? item.node : integerNode(item, what),
  );
  const numbers = requireEach(rows, "table()'s rows", (row, what) => {
    const cells = requireList<unknown>(row, what);
    if (cells.length !== items.length)
      refuse(what, `has ${cells.length} values. Give one for each of the ${items.length} in the scope.`);
    return items.map((item, column) =>
      item instanceof EnumVar
        ? item.indexOf(cells[column])
        : requireInteger(asNumberFor(item, cells[column]), () => `${spell(what)}, in column ${column},`),
    );
  });
  return new Condition(createNode(TABLE, nodes, numbers));
}

/** Data: one or more rows, end to end, each within the inputs' bounds. Its distance counts the cells that must change. */
export const tableKind: Kind = {
  name: 'table',
  *lower(builder, inputs, { data }: Node<Rows>) {
    const ranges = inputs.map((input) => builder.rangeOf(input));
    const cells: number[] = [];
    const pace = new Pace();
    for (const row of data) {
      if (row.every((value, column) => ranges[column].lower <= value && value <= ranges[column].upper)) {
        for (const value of row) cells.push(value);
      }
      if (pace.due(row.length)) yield;
    }
    return cells.length === 0 ? builder.constant(0) : builder.add('table', inputs, cells);
  },
  ...byDistance((inputs, cells) => {
    let fewest = inputs.length;
    for (let row = 0; row < cells.length && fewest > 0; row += inputs.length) {
      let differing = 0;
      for (let column = 0; column < inputs.length && differing < fewest; column++) {
        if (cells[row + column] !== inputs[column]) differing++;
      }
      fewest = differing;
    }
    return fewest;
  }),
};
