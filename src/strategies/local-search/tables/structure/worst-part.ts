// The bottleneck that is the worst of many small parts: a `max`, a `min`, or a variable that bounds the others.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { inputsOf, kindOf, type Problem } from '../../../../problem/problem.js';
import type { Bottleneck, Restriction } from './bottleneck.js';
import { converter, entryAt, type Factor, type FactorReader } from './factors.js';
import { linkFactors } from './links.js';
import type { Rules } from './rules.js';
import type { Slots } from './slots.js';

/** The inputs of a `max` (or, for a negative sign, a `min`), with nested ones opened; of another node, itself. */
export function partsOf(problem: Problem, root: number, sign: number): number[] {
  const nodes = new Set([root]);
  const isOpened = (node: number): boolean => kindOf(problem, node) === (sign > 0 ? 'max' : 'min');
  for (const node of nodes) if (isOpened(node)) for (const input of inputsOf(problem, node)) nodes.add(input);
  return [...nodes].filter((node) => !isOpened(node));
}

/** A table of costs for each node, if all are small. */
export function* gradeParts(
  reader: FactorReader,
  nodes: readonly number[],
  costOf: (value: number) => number,
): Steps<Factor[] | undefined> {
  const toCosts = converter(costOf);
  const parts: Factor[] = [];
  const pace = new Pace();
  for (const node of nodes) {
    const factor = yield* reader.read(node);
    if (factor === undefined) return undefined;
    parts.push(yield* toCosts(factor));
    if (pace.due(200)) yield;
  }
  return parts;
}

export interface Parts {
  /** Each gives a cost that the whole is at least. An infinite one is forbidden. */
  readonly parts: readonly Factor[];
  /** The cost if there were no parts. */
  readonly floor: number;
  readonly absorbed: ReadonlySet<number>;
  readonly derived?: { readonly variable: number; valueFor(cost: number): number };
}

export function* worstPart(problem: Problem, slots: Slots, term: number, source: Parts): Steps<Bottleneck> {
  const grades = new Float64Array(slots.count).fill(-Infinity);
  const leastIn = new Map<Float64Array, number>();
  const pace = new Pace();
  let { floor } = source;
  for (const { scope, table } of source.parts) {
    if (!leastIn.has(table))
      leastIn.set(
        table,
        table.reduce((least, cost) => Math.min(least, cost)),
      );
    floor = Math.max(floor, leastIn.get(table) as number);
    for (let position = 0; scope.length === 1 && position < table.length; position++) {
      const slot = slots.first[scope[0]] + position;
      grades[slot] = Math.max(grades[slot], table[position]);
    }
    if (pace.due(table.length)) yield;
  }
  return new WorstPart(problem, slots, term, grades, { ...source, floor });
}

class WorstPart implements Bottleneck {
  readonly absorbed: ReadonlySet<number>;
  readonly isUnary: boolean;
  readonly hasAlternatives = false;
  private readonly joint: readonly Factor[];

  constructor(
    private readonly problem: Problem,
    private readonly slots: Slots,
    readonly term: number,
    readonly grades: Float64Array,
    private readonly source: Parts,
  ) {
    this.absorbed = source.absorbed;
    this.joint = source.parts.filter(({ scope }) => scope.length > 1);
    this.isUnary = this.joint.length === 0;
  }

  costOf(positions: Int32Array): number {
    const { problem, slots, grades } = this;
    let cost = this.source.floor;
    positions.forEach((position, variable) => (cost = Math.max(cost, grades[slots.first[variable] + position])));
    for (const part of this.joint) cost = Math.max(cost, entryAt(problem, part, positions));
    return cost;
  }

  *restrict(rules: Rules, best: Int32Array | undefined): Steps<Restriction | undefined> {
    const { slots, grades } = this;
    const limit = best === undefined ? Infinity : this.costOf(best);
    if (limit <= this.source.floor) return undefined;
    const allowed = new Uint8Array(slots.count);
    const pace = new Pace();
    for (let variable = 0; variable < slots.variableCount; variable++) {
      let left = 0;
      for (let slot = slots.first[variable]; slot < slots.first[variable + 1]; slot++)
        left += allowed[slot] = rules.allowed[slot] & +(grades[slot] < limit);
      if (left === 0) return undefined;
      if (pace.due(slots.width)) yield;
    }
    if (this.isUnary) return { allowed };
    const toConflicts = converter((cost) => +(cost >= limit));
    const factors: Factor[] = [];
    for (const part of this.joint) factors.push(yield* toConflicts(part));
    const links = yield* linkFactors(slots, factors);
    return links && { allowed, links };
  }

  /** The clique needs as many columns as it has members, and each column costs at least its cheapest slot. */
  boundFrom({ allowed }: Rules, clique: readonly number[]): number {
    const { slots, grades } = this;
    const cheapest = new Float64Array(Math.max(slots.width, clique.length)).fill(Infinity);
    for (const variable of clique) {
      for (let slot = slots.first[variable]; slot < slots.first[variable + 1]; slot++)
        if (allowed[slot] === 1) cheapest[slots.columns[slot]] = Math.min(cheapest[slots.columns[slot]], grades[slot]);
    }
    return Math.max(this.source.floor, cheapest.sort()[clique.length - 1]);
  }

  complete(values: Float64Array, positions: Int32Array): void {
    const { derived } = this.source;
    if (derived === undefined) return;
    const cost = this.costOf(positions);
    values[derived.variable] = derived.valueFor(Number.isFinite(cost) ? cost : this.source.floor);
  }
}
