// Folds an operator whose inputs are fixed to a constant, and one that reads a single small variable to a lookup.
import type { Node } from '../expressions/node.js';
import type { ProblemBuilder, View } from '../problem/builder.js';

/** The most steps that folding one node may take. */
const MOST_WORK = 2 ** 16;
/** Their meanings take no longer for a longer list. */
const CONSTANT_TIME = new Set(['element', 'map', 'in']);
/** Their meanings read nothing but their inputs, so one table serves all equal uses. */
const REUSABLE = ['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'not', 'div', 'mod', 'excess', 'shortfall'];

export class Folder {
  /** By the view's table and the operator together, and then by the fixed operand. */
  private readonly tables = new Map<number, Map<number, number>>();

  constructor(private readonly builder: ProblemBuilder) {}

  fold(stated: Node, inputs: readonly number[]): number | undefined {
    const { builder } = this;
    const rank = REUSABLE.indexOf(stated.operator.name);
    const operand = rank < 0 ? undefined : inputs.length === 1 ? 0 : builder.fixedValue(inputs[1]);
    const view = operand === undefined ? undefined : builder.viewOf(inputs[0]);
    if (operand === undefined || view === undefined) return this.foldAnew(stated, inputs);
    const key = view.table * REUSABLE.length + rank;
    let known = this.tables.get(key);
    if (known === undefined) this.tables.set(key, (known = new Map()));
    let table = known.get(operand);
    if (table === undefined) {
      const values = inputs.map(() => operand);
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
