// Folds an operator whose inputs are fixed to a constant, and one that reads a single small variable to a lookup.
import type { Node } from '../expressions/node.js';
import type { ProblemBuilder, View } from '../problem/builder.js';

/** The most steps that folding one node may take. */
const MOST_WORK = 2 ** 16;
/** Their meanings take no longer for a longer list. */
const CONSTANT_TIME = new Set(['element', 'map', 'in']);
/** Their meanings read nothing but their inputs, so one table serves all equal uses. */
const REUSABLE = ['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'not', 'div', 'mod', 'excess', 'shortfall'];

export const isReusable = ({ operator }: Node): boolean => REUSABLE.includes(operator.name);

/** Whether two nodes plainly rest on different variables, which spares most nodes a closer look. */
function areApart(builder: ProblemBuilder, first: number, second: number): boolean {
  const { inputs, firstEdge } = builder.nodes;
  const below = (node: number): number => (node < builder.domains.length ? node : inputs.items[firstEdge.items[node]]);
  return (
    builder.fixedValue(first) === undefined &&
    builder.fixedValue(second) === undefined &&
    below(first) !== below(second)
  );
}

export class Folder {
  /** By the view's table and the operator together, and then by the fixed operand. */
  private readonly tables = new Map<number, Map<number, number>>();

  constructor(private readonly builder: ProblemBuilder) {}

  fold(stated: Node, inputs: readonly number[]): number | undefined {
    const operand = !isReusable(stated) ? undefined : inputs.length === 1 ? 0 : this.builder.fixedValue(inputs[1]);
    return (
      (operand === undefined ? undefined : this.foldWith(stated, inputs[0], operand)) ?? this.foldAnew(stated, inputs)
    );
  }

  /** For a reusable operator whose second input, if it has one, is fixed at `operand`. */
  foldWith(stated: Node, input: number, operand: number): number | undefined {
    const { builder } = this;
    const view = builder.viewOf(input);
    if (view === undefined) return undefined;
    const key = view.table * REUSABLE.length + REUSABLE.indexOf(stated.operator.name);
    let known = this.tables.get(key);
    if (known === undefined) this.tables.set(key, (known = new Map()));
    let table = known.get(operand);
    if (table === undefined) {
      const values = stated.inputs.map(() => operand);
      const entries = builder.pool.tables[view.table].map((value) => {
        values[0] = value;
        return stated.operator.meaning(values, stated);
      });
      known.set(operand, (table = builder.pool.intern(entries)));
    }
    return builder.lookup({ variable: view.variable, table });
  }

  private foldAnew(stated: Node, inputs: readonly number[]): number | undefined {
    const { builder } = this;
    if (inputs.length > 1 && areApart(builder, inputs[0], inputs[1])) return undefined;
    const values: number[] = [];
    const views: (View & { index: number })[] = [];
    // A variable with one value still gives a lookup, so that a sequence keeps its cell.
    let fixedView: View | undefined;
    for (let index = 0; index < inputs.length; index++) {
      const fixed = builder.fixedValue(inputs[index]);
      const view = builder.viewOf(inputs[index]);
      values.push(fixed ?? 0);
      if (fixed !== undefined) fixedView ??= view;
      else if (view === undefined || (views.length > 0 && view.variable !== views[0].variable)) return undefined;
      else views.push({ variable: view.variable, table: view.table, index });
    }
    if (views.length === 0) {
      const value = stated.operator.meaning(values, stated);
      return fixedView === undefined || inputs.length > 2
        ? builder.constant(value)
        : builder.mapView(fixedView, () => value);
    }
    const { name } = stated.operator;
    const { variable } = views[0];
    const { size } = builder.domains[variable];
    if (size * (CONSTANT_TIME.has(name) ? views.length : inputs.length) > MOST_WORK) return undefined;
    const entries = new Array<number>(size);
    for (let position = 0; position < size; position++) {
      for (const view of views) values[view.index] = builder.pool.tables[view.table][position];
      entries[position] = stated.operator.meaning(values, stated);
    }
    return builder.lookup({ variable, table: builder.pool.intern(entries) });
  }
}
