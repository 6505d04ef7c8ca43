// Compiles users' functions: to a table where the scope has few tuples, and else to a call.
import { nextTuple, valueAt } from '../expressions/domain.js';
import { EnumVar } from '../expressions/enums.js';
import { FunctionFault } from '../expressions/function-fault.js';
import { decodeScope, type Call } from '../expressions/functions.js';
import { Condition } from '../expressions/integers.js';
import type { Node } from '../expressions/node.js';
import { CALL_WORK, Pace, type Steps } from '../expressions/steps.js';
import { TRUTH, type ProblemBuilder } from '../problem/builder.js';

/** A table this small is always worth its time. */
const SMALL_TABLE = 256;
const LARGEST_TABLE = 2 ** 16;
/** How many calls all the larger tables may take together. */
const CALL_BUDGET = 2 ** 23;

/** How each input of a function follows from the positions on a few independent axes. */
interface Grid {
  /** The node of each axis, and its size. */
  readonly axes: number[];
  readonly sizes: number[];
  /** For each input: its axis (-1 if it is fixed), and its value at each position of that. */
  readonly readers: { axis: number; valueAt(position: number): number }[];
  /** The same for grids that give the same values. */
  readonly signature: string;
}

export class Tabulator {
  private callsLeft = CALL_BUDGET;
  private limit: number | undefined = undefined;
  private readonly known = new Map<unknown, Map<string, number>>();
  private readonly decoderIds = new Map<unknown, number>();
  private readonly pace = new Pace();

  constructor(
    private readonly builder: ProblemBuilder,
    private readonly findLimit: () => Steps<number>,
  ) {}

  *lower(stated: Node<Call>, inputs: number[]): Steps<number> {
    const { builder } = this;
    const grid = this.gridOf(inputs);
    const table = grid && (yield* this.tableOf(stated, grid));
    if (grid === undefined || table === undefined) return yield* this.addCall(stated, inputs);
    const range = builder.pool.rangeOf(table);
    if (grid.axes.length === 1 && builder.isSmallVariable(grid.axes[0]))
      return builder.lookup({ variable: grid.axes[0], table });
    if (range.lower === range.upper) return builder.constant(range.lower);
    return builder.nodes.share('tabulated', { inputs: grid.axes }, table, range);
  }

  private gridOf(inputs: readonly number[]): Grid | undefined {
    const { builder } = this;
    const grid = { axes: [] as number[], sizes: [] as number[], readers: [] as Grid['readers'], signature: '' };
    let tuples = 1;
    for (const input of inputs) {
      const view = builder.viewOf(input);
      const { lower, upper } = builder.rangeOf(input);
      if (lower === upper) {
        grid.readers.push({ axis: -1, valueAt: () => lower });
        grid.signature += `=${lower};`;
        continue;
      }
      const node = view?.variable ?? input;
      const domain = builder.domains[node] ?? { lower, upper, size: upper - lower + 1, values: undefined };
      let axis = grid.axes.indexOf(node);
      if (axis < 0) {
        axis = grid.axes.push(node) - 1;
        grid.sizes.push(domain.size);
        if ((tuples *= domain.size) > LARGEST_TABLE) return undefined;
      }
      const values = view && builder.pool.tables[view.table];
      grid.readers.push({ axis, valueAt: (position) => (values ? values[position] : valueAt(domain, position)) });
      grid.signature += view ? `${axis}:${view.table};` : `${axis}:${lower}..${upper}/${this.idOf(domain.values)};`;
    }
    return grid;
  }

  /** Once for each function and grid. */
  private *tableOf(stated: Node<Call>, grid: Grid): Steps<number | undefined> {
    const { callback, scope } = stated.data;
    const decoders = scope.map((item) =>
      this.idOf(item instanceof EnumVar ? item.choices : item instanceof Condition ? Condition : item.parts.length),
    );
    const signature = `${stated.operator.name}|${decoders.join()}|${grid.signature}`;
    const tables = this.known.get(callback) ?? new Map<string, number>();
    this.known.set(callback, tables);
    if (tables.has(signature)) return tables.get(signature);

    const tuples = grid.sizes.reduce((product, size) => product * size, 1);
    if (tuples > SMALL_TABLE) {
      if (tuples > this.callsLeft) return undefined;
      this.callsLeft -= tuples;
    }
    try {
      tables.set(signature, this.builder.pool.intern(yield* this.fill(stated, grid, tuples)));
    } catch (fault) {
      // An axis that is not a variable spans values that may never occur, on which a function is free to fail.
      if (!(fault instanceof FunctionFault) || grid.axes.every((axis) => axis < this.builder.domains.length))
        throw fault;
    }
    return tables.get(signature);
  }

  private *fill(stated: Node<Call>, { sizes, readers }: Grid, tuples: number): Steps<Float64Array> {
    const table = new Float64Array(tuples);
    const positions = sizes.map(() => 0);
    const values = readers.map(() => 0);
    for (let tuple = 0; tuple < tuples; tuple++, nextTuple(positions, sizes)) {
      for (let index = 0; index < readers.length; index++)
        values[index] = readers[index].valueAt(positions[Math.max(0, readers[index].axis)]);
      table[tuple] = stated.operator.meaning(values, stated);
      if (this.pace.due(CALL_WORK)) yield;
    }
    return table;
  }

  private *addCall(stated: Node<Call>, inputs: number[]): Steps<number> {
    // These two meanings only index their inputs, so a typed array serves without a copy.
    const call = (values: ArrayLike<number>): number => stated.operator.meaning(values as number[], stated);
    if (stated.operator.name === 'predicate') return this.builder.call(inputs, call, TRUTH);
    const limit = (this.limit ??= yield* this.findLimit());
    const guarded = (values: ArrayLike<number>): number => {
      const result = call(values);
      if (Math.abs(result) <= limit) return result;
      const fault = `returned ${result}. Beyond ±${limit}, this model's sums could pass ±2^53: return smaller numbers.`;
      throw new FunctionFault(stated, decodeScope(stated.data.scope, values), fault);
    };
    return this.builder.call(inputs, guarded, { lower: -limit, upper: limit });
  }

  private idOf(thing: unknown): number {
    if (!this.decoderIds.has(thing)) this.decoderIds.set(thing, this.decoderIds.size);
    return this.decoderIds.get(thing) as number;
  }
}
