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
import type { Restatement, Restater } from './restatement.js';

const LEAST_COVER = 0.5;
const FEWEST_SLOTS = 4;

/** The variables of a rule that gives each a place of its own. A place is `width * coarse + fine`, from 0. */
interface Slots {
  /** By variable, then by position. They rise. */
  readonly places: ReadonlyMap<number, readonly number[]>;
  readonly inputs: ReadonlySet<number>;
}

function findSlots(problem: Problem): Slots | undefined {
  const { firstEdge, variableCount, lower } = problem;
  const rule = problem.constraints.find(
    (node) =>
      firstEdge[node + 1] - firstEdge[node] >= Math.max(FEWEST_SLOTS, LEAST_COVER * variableCount) &&
      kindOf(problem, node) === 'allDifferent' &&
      inputsOf(problem, node).every((input) => viewedVariable(problem, input) >= 0),
  );
  if (rule === undefined || problem.intervals.length > 0) return undefined;
  const inputs = inputsOf(problem, rule);
  const least = inputs.reduce((lowest, input) => Math.min(lowest, lower[input]), Infinity);
  const places = new Map<number, number[]>();
  for (const input of inputs)
    places.set(
      viewedVariable(problem, input),
      Array.from(valuesOf(problem, input), (value) => value - least),
    );
  return places.size === inputs.length ? { places, inputs: new Set(inputs) } : undefined;
}

/** Whether a table by position follows from the coarse half alone (0), the fine half alone (1), or neither (-1). */
function halfOf(table: ArrayLike<number>, width: number): number {
  let [isCoarse, isFine] = [true, true];
  for (let position = 1; position < table.length && (isCoarse || isFine); position++) {
    isCoarse &&= table[position] === table[position - (position % width)];
    isFine &&= table[position] === table[position % width];
  }
  return isCoarse ? 0 : isFine ? 1 : -1;
}

/** What a linear node adds for each variable that it reads by position. */
function tablesIn(problem: Problem, node: number): Map<number, number[]> {
  const tables = new Map<number, number[]>();
  for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
    const variable = problem.inputs[edge];
    if (problem.positions[edge] === WHOLE_VALUE) continue;
    if (!tables.has(variable)) tables.set(variable, new Array<number>(problem.domains[variable].size).fill(0));
    (tables.get(variable) as number[])[problem.positions[edge]] += problem.coefficients[edge];
  }
  return tables;
}

/** The width under which the places form whole rows, and every other reader sees one half alone. */
function* findWidth(problem: Problem, { places, inputs }: Slots): Steps<number | undefined> {
  const pace = new Pace();
  const shortest = [...places.values()].reduce((least, { length }) => Math.min(least, length), Infinity);
  let widths = Array.from({ length: shortest - 1 }, (_, index) => index + 2);
  for (const list of places.values()) {
    widths = widths.filter(
      (width) =>
        list.length % width === 0 &&
        list.every((place, at) => place % width === at % width && (at === 0 || place > list[at - 1])) &&
        list.every((place, at) => place - (at % width) === list[at - (at % width)]),
    );
    if (pace.due(shortest + list.length * widths.length)) yield;
  }
  const seen = new Set<ArrayLike<number>>();
  const halves = new Map(widths.map((width) => [width, new Set<number>()]));
  for (let node = problem.variableCount; node < problem.nodeCount && halves.size > 0; node++) {
    if (pace.due(16 * inputsOf(problem, node).length)) yield;
    const kind = kindOf(problem, node);
    if (inputs.has(node) || !inputsOf(problem, node).some((input) => places.has(input))) continue;
    if (kind === 'tabulated') return undefined;
    const linear = kind === 'linear' ? [...tablesIn(problem, node)].filter(([variable]) => places.has(variable)) : [];
    for (const table of kind === 'lookup' ? [dataOf(problem, node)] : linear.map(([, own]) => own)) {
      if (seen.has(table)) continue;
      if (kind === 'lookup') seen.add(table);
      for (const [width, found] of halves) if (found.add(halfOf(table, width)).has(-1)) halves.delete(width);
      if (pace.due(4 * table.length)) yield;
    }
  }
  return [...halves].find(([, found]) => found.size === 2)?.[0];
}

class Splitter {
  private readonly domains: Domain[];
  /** By slot: its fine half. Its coarse half keeps its number. */
  private readonly fineOf: ReadonlyMap<number, number>;
  private readonly builder: ProblemBuilder;
  private readonly translator: Translator;

  constructor(
    private readonly problem: Problem,
    private readonly slots: Slots,
    private readonly width: number,
  ) {
    const fine = rangeDomain(0, width - 1);
    const domains = (this.domains = [...problem.domains]);
    for (const [slot, places] of slots.places)
      domains[slot] = listDomain(places.map((place) => Math.floor(place / width)));
    this.fineOf = new Map([...slots.places.keys()].map((slot) => [slot, domains.push(fine) - 1]));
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
  const slots = findSlots(problem);
  const width = slots && (yield* findWidth(problem, slots));
  return slots === undefined || width === undefined ? undefined : yield* new Splitter(problem, slots, width).split();
};
