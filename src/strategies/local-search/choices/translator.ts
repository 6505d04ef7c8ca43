// Copies a problem's nodes to a builder in which other nodes stand for some of its variables.
import { addConnective, addNot, addWithin } from '../../../compile/connectives.js';
import { addAllDifferent } from '../../../constraints/all-different/definition.js';
import type { Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import { LinearSum } from '../../../problem/linear-sum.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { isBit } from './groups.js';

const MOST_OPENED = 8;

export class Translator {
  /** By the problem's node: the builder's. The caller fills it in, inputs first. */
  readonly nodes: Int32Array;

  constructor(
    readonly problem: Problem,
    readonly builder: ProblemBuilder,
  ) {
    this.nodes = new Int32Array(problem.nodeCount);
  }

  /** Gives nothing for a node that it cannot restate. */
  *translate(node: number): Steps<number | undefined> {
    const { problem, builder, nodes } = this;
    const kind = kindOf(problem, node);
    if (kind === 'linear') return yield* this.translateSum(node);
    const first = problem.firstEdge[node];
    const inputs: number[] = [];
    for (let edge = first; edge < problem.firstEdge[node + 1]; edge++) inputs.push(nodes[problem.inputs[edge]]);
    if (kind === 'not') return addNot(builder, inputs[0]);
    if (kind === 'any' || kind === 'all') return this.connect(kind, inputs);
    const data = dataOf(problem, node);
    if (kind === 'allDifferent') return addAllDifferent(builder, inputs);
    if (kind === 'within') return addWithin(builder, inputs[0], data[0], data[1]);
    if (kind === 'lookup') {
      const view = isBit(problem, problem.inputs[first]) ? builder.viewOf(inputs[0]) : undefined;
      return view
        ? builder.mapView(view, (bit) => data[bit])
        : builder.lookup({ variable: inputs[0], table: builder.pool.intern(data) });
    }
    if (kind === 'tabulated') return this.translateTable(node, inputs);
    return builder.add(kind, inputs, data, { lower: problem.lower[node], upper: problem.upper[node] });
  }

  /** Conditions on one variable become one lookup. */
  connect(kind: 'any' | 'all', inputs: readonly number[]): number {
    const { builder } = this;
    if (inputs.length === 2) {
      const [first, second] = [builder.viewOf(inputs[0]), builder.viewOf(inputs[1])];
      if (first && second && first.variable !== second.variable) return addConnective(builder, kind, inputs);
    }
    const tables = new Map<number, Float64Array>();
    // Opening the nested ones lets `a implies (a or b)` show that it always holds.
    const flat = inputs.flatMap((input) =>
      builder.kindOf(input) === kind && builder.inputsOf(input).length <= MOST_OPENED
        ? [...builder.inputsOf(input)]
        : [input],
    );
    const rest = flat.filter((input) => {
      const view = builder.viewOf(input);
      if (view === undefined) return true;
      const known = tables.get(view.variable);
      const combine = kind === 'any' ? Math.max : Math.min;
      tables.set(
        view.variable,
        builder.pool.tables[view.table].map((holds, position) => combine(holds, known?.[position] ?? holds)),
      );
      return false;
    });
    const lookups = [...tables].map(([variable, table]) =>
      builder.lookup({ variable, table: builder.pool.intern(table) }),
    );
    return lookups.length === 1 && rest.length === 0 ? lookups[0] : addConnective(builder, kind, [...lookups, ...rest]);
  }

  private *translateSum(node: number): Steps<number> {
    const { problem, nodes } = this;
    const sum = new LinearSum(this.builder);
    sum.addConstant(dataOf(problem, node)[0]);
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
      const input = problem.inputs[edge];
      const { lower, values } = problem.domains[input] ?? {};
      const position = problem.positions[edge];
      if (position === WHOLE_VALUE) sum.add(nodes[input], problem.coefficients[edge]);
      else sum.addWhenEqual(nodes[input], values?.[position] ?? lower + position, problem.coefficients[edge]);
    }
    return yield* sum.build();
  }

  /** A table is laid out by its inputs' bounds. Only that of one input is cut to fit narrower ones. */
  private translateTable(node: number, inputs: number[]): number | undefined {
    const { problem, builder } = this;
    const data = dataOf(problem, node);
    const stated = inputsOf(problem, node);
    const range = { lower: problem.lower[node], upper: problem.upper[node] };
    const [offsets, margins] = (['lower', 'upper'] as const).map((end) =>
      inputs.map((input, index) => builder.rangeOf(input)[end] - problem[end][stated[index]]),
    );
    const isVariable = (index: number): boolean => stated[index] < problem.variableCount;
    if (inputs.length === 1 && !isVariable(0)) {
      const view = builder.viewOf(inputs[0]);
      if (view !== undefined) return builder.mapView(view, (value) => data[value - problem.lower[stated[0]]]);
      if (inputs[0] < builder.domains.length || offsets[0] < 0 || margins[0] > 0) return undefined;
      return builder.add('tabulated', inputs, data.subarray(offsets[0], data.length + margins[0]), range);
    }
    const fits = (input: number, index: number): boolean =>
      offsets[index] === 0 && margins[index] === 0 && (isVariable(index) || input >= builder.domains.length);
    return inputs.every(fits) && new Set(inputs).size === inputs.length
      ? builder.add('tabulated', inputs, data, range)
      : undefined;
  }
}
