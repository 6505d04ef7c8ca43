// One variable for a time and a place together, as with `slot.div(rooms)` and `slot.mod(rooms)`, becomes a tuple of two.
import { prune } from '../../../compile/prune.js';
import { listDomain, positionOf, rangeDomain, valueAt, type Domain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { select } from '../../../problem/adjacency.js';
import { ProblemBuilder } from '../../../problem/builder.js';
import { LinearSum } from '../../../problem/linear-sum.js';
import { dataOf, inputsOf, kindOf, valuesOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { Translator } from '../choices/translator.js';
import { viewedVariable } from '../sequences/find.js';
import { findSlots, halfOf, tablesIn, type Slots } from './halves.js';
import type { Restatement, Restater } from './restatement.js';

class Splitter {
  private readonly width: number;
  private readonly domains: Domain[];
  /** By slot: its fine half. Its coarse half keeps its number. */
  private readonly fineOf: ReadonlyMap<number, number>;
  private readonly builder: ProblemBuilder;
  private readonly translator: Translator;

  constructor(
    private readonly problem: Problem,
    { rows, width }: Slots,
  ) {
    this.width = width;
    const fine = rangeDomain(0, width - 1);
    const domains = (this.domains = [...problem.domains]);
    for (const [slot, own] of rows) domains[slot] = listDomain(own);
    this.fineOf = new Map([...rows.keys()].map((slot) => [slot, domains.push(fine) - 1]));
    this.builder = new ProblemBuilder(
      domains,
      new Uint8Array(domains.length),
      2 * problem.nodeCount,
      problem.inputs.length,
    );
    this.translator = new Translator(problem, this.builder);
  }

  /** Gives nothing if some node cannot be restated. */
  *split(): Steps<Restatement | undefined> {
    const { problem, builder, domains, fineOf, width } = this;
    const { nodes } = this.translator;
    const pace = new Pace();
    domains.forEach(() => builder.addVariable());
    for (let node = 0; node < problem.nodeCount; node++) {
      if (pace.due(256 + 32 * inputsOf(problem, node).length)) yield;
      const translated = yield* this.translate(node);
      if (translated === undefined) return undefined;
      nodes[node] = translated;
    }
    const isOpen = (rule: number): boolean => builder.fixedValue(nodes[problem.constraints[rule]]) !== 1;
    const kept = yield* select(problem.constraints.length, isOpen);
    const origins = [...problem.domains.keys(), ...fineOf.keys()];
    const restated = yield* prune({
      ...builder.finish(),
      functions: problem.functions,
      labels: origins.map((origin) => (fineOf.has(origin) ? undefined : problem.labels[origin])),
      constraints: kept.map((rule) => nodes[problem.constraints[rule]]),
      constraintRules: kept.map((rule) => problem.constraintRules[rule]),
      costs: { ...problem.costs, nodes: problem.costs.nodes.map((node) => nodes[node]) },
      intervals: new Int32Array(0),
    });
    const encode = (values: Float64Array): Float64Array =>
      Float64Array.from(origins, (origin, variable) => {
        if (!fineOf.has(origin) || Number.isNaN(values[origin])) return values[origin];
        const position = positionOf(problem.domains[origin], values[origin]);
        return variable === origin ? valueAt(domains[origin], Math.floor(position / width)) : position % width;
      });
    const decode = (values: Float64Array): Float64Array =>
      values.subarray(0, problem.variableCount).map((value, variable) => {
        const fine = fineOf.get(variable);
        if (fine === undefined) return value;
        return valueAt(problem.domains[variable], width * positionOf(domains[variable], value) + values[fine]);
      });
    return { problem: restated, encode, decode, originOf: (variable) => origins[variable] };
  }

  private *translate(node: number): Steps<number | undefined> {
    const { problem, fineOf, builder } = this;
    const inputs = inputsOf(problem, node);
    const sum = new LinearSum(builder);
    if (node < problem.variableCount && !fineOf.has(node)) return node;
    if (node < problem.variableCount || (kindOf(problem, node) === 'lookup' && fineOf.has(inputs[0]))) {
      const [slot, table] = [viewedVariable(problem, node), valuesOf(problem, node)];
      const half = halfOf(table, this.width);
      if (half >= 0) return this.lookUp(slot, table, half);
      return this.addBoth(sum, slot, table) ? yield* sum.build() : undefined;
    }
    if (kindOf(problem, node) !== 'linear') return yield* this.translator.translate(node);
    sum.addConstant(dataOf(problem, node)[0]);
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
      if (problem.positions[edge] === WHOLE_VALUE)
        sum.add(this.translator.nodes[problem.inputs[edge]], problem.coefficients[edge]);
    }
    for (const [variable, table] of tablesIn(problem, node)) {
      const isSlot = fineOf.has(variable);
      const lookup = isSlot
        ? this.lookUp(variable, table, halfOf(table, this.width))
        : builder.lookup({ variable, table: builder.pool.intern(table) });
      sum.add(lookup, 1);
    }
    return sum.isExact ? yield* sum.build() : undefined;
  }

  /** The table as it runs along one half, from its first entry. */
  private lookUp(slot: number, table: ArrayLike<number>, half: number): number {
    const [variable, stride] = half === 0 ? [slot, this.width] : [this.fineOf.get(slot) as number, 1];
    const entries = Array.from({ length: this.domains[variable].size }, (_, position) => table[stride * position]);
    return this.builder.lookup({ variable, table: this.builder.pool.intern(entries) });
  }

  /** Returns false unless the table is a sum of one over each half. */
  private addBoth(sum: LinearSum, slot: number, table: ArrayLike<number>): boolean {
    const { width } = this;
    for (let position = 0; position < table.length; position++)
      if (table[position] !== table[position - (position % width)] + table[position % width] - table[0]) return false;
    sum
      .add(this.lookUp(slot, table, 0), 1)
      .add(this.lookUp(slot, table, 1), 1)
      .addConstant(-table[0]);
    return sum.isExact;
  }
}

export const splitSlots: Restater = function* (problem) {
  const slots = yield* findSlots(problem);
  return slots && (yield* new Splitter(problem, slots).split());
};
