// Gathers the terms of one linear node, merging those that share an input.
import { magnitude } from '../expressions/arithmetic.js';
import { positionOf, valueAt } from '../expressions/domain.js';
import { Pace, type Steps } from '../expressions/steps.js';
import type { ProblemBuilder } from './builder.js';
import { WHOLE_VALUE } from './problem.js';
import { commonValue } from './table-pool.js';

/** Below this, sums of terms and of their changes stay exact in any order. */
const LARGEST_GROSS = 2 ** 51;
/** A linear node of so few terms is copied into its users, which lets them see through `start + duration`. */
const MOST_COPIED_TERMS = 4;
/** Up to this many terms are sorted, so that `a + b` and `b + a` become one node. */
const MOST_SORTED_TERMS = 64;

export interface Term {
  readonly node: number;
  /** Times the node's value. */
  slope: number;
  /** For a variable: pairs of a position and what it adds. */
  readonly steps: number[];
}

export class LinearSum {
  constant = 0;
  /** The sum of the magnitudes of all that was added. */
  gross = 0;
  private readonly byNode = new Map<number, Term>();

  constructor(private readonly builder: ProblemBuilder) {}

  /** Whether it is small enough to be a linear node. */
  get isExact(): boolean {
    return this.gross <= LARGEST_GROSS;
  }

  addConstant(value: number): void {
    this.constant += value;
    this.gross += Math.abs(value);
  }

  add(node: number, factor: number): this {
    const { builder } = this;
    const fixed = builder.fixedValue(node);
    const kind = builder.kindOf(node);
    if (fixed !== undefined) this.addConstant(factor * fixed);
    else if (kind === 'lookup') this.addTable(builder.inputsOf(node)[0], builder.dataOf(node), factor);
    else if (kind === 'linear' && builder.inputsOf(node).length <= MOST_COPIED_TERMS) this.addTermsOf(node, factor);
    else this.addWhole(node, factor);
    return this;
  }

  /** Adds `factor` when a small variable has `value`. */
  addWhenEqual(variable: number, value: number, factor: number): void {
    const position = positionOf(this.builder.domains[variable], value);
    if (position >= 0) this.addAtPosition(variable, position, factor);
  }

  /** Copies the terms of a linear node, however many. */
  addTermsOf(node: number, factor: number): void {
    const { firstEdge, inputs, coefficients, positions } = this.builder.nodes;
    this.addConstant(factor * this.builder.dataOf(node)[0]);
    for (let edge = firstEdge.items[node]; edge < firstEdge.items[node + 1]; edge++) {
      const coefficient = factor * coefficients.items[edge];
      if (positions.items[edge] === WHOLE_VALUE) this.addWhole(inputs.items[edge], coefficient);
      else this.addAtPosition(inputs.items[edge], positions.items[edge], coefficient);
    }
  }

  terms(): Term[] {
    const terms = [...this.byNode.values()].filter(({ slope, steps }) => slope !== 0 || steps.length > 0);
    return terms.length <= MOST_SORTED_TERMS ? terms.sort((first, second) => first.node - second.node) : terms;
  }

  /** Multiplies the whole by -1. */
  negate(): void {
    this.constant = 0 - this.constant;
    for (const term of this.byNode.values()) {
      term.slope = 0 - term.slope;
      for (let at = 1; at < term.steps.length; at += 2) term.steps[at] *= -1;
    }
  }

  /** What a term with steps adds, by position. */
  tableOf({ node, slope, steps }: Term, offset = 0): number[] {
    const domain = this.builder.domains[node];
    const table = Array.from({ length: domain.size }, (_, position) => offset + slope * valueAt(domain, position));
    for (let at = 0; at < steps.length; at += 2) table[steps[at]] += steps[at + 1];
    return table;
  }

  /** The simplest node with this value. */
  *build(): Steps<number> {
    const { builder } = this;
    const terms = this.terms();
    if (terms.length === 0) return builder.constant(this.constant);
    if (terms.length === 1) {
      const [term] = terms;
      if (term.steps.length > 0)
        return builder.lookup({ variable: term.node, table: builder.pool.intern(this.tableOf(term, this.constant)) });
      if (term.slope === 1 && this.constant === 0) return term.node;
    }
    const edges = { inputs: [] as number[], coefficients: [] as number[], positions: [] as number[] };
    const range = { lower: this.constant, upper: this.constant };
    const pace = new Pace();
    for (const term of terms) {
      const steps = term.steps.length === 0 ? [WHOLE_VALUE, term.slope] : this.plainSteps(term);
      let [least, most] = [Infinity, -Infinity];
      for (let at = 0; at < steps.length; at += 2) {
        edges.inputs.push(term.node);
        edges.positions.push(steps[at]);
        edges.coefficients.push(steps[at + 1]);
        least = Math.min(least, steps[at + 1]);
        most = Math.max(most, steps[at + 1]);
      }
      if (term.steps.length === 0) {
        const { lower, upper } = builder.rangeOf(term.node);
        [least, most] = [
          Math.min(term.slope * lower, term.slope * upper),
          Math.max(term.slope * lower, term.slope * upper),
        ];
      } else if (steps.length < 2 * builder.domains[term.node].size)
        [least, most] = [Math.min(least, 0), Math.max(most, 0)];
      range.lower += least;
      range.upper += most;
      if (pace.due(8 * steps.length)) yield;
    }
    if (range.lower === range.upper) return builder.constant(range.lower);
    return builder.nodes.share('linear', edges, builder.pool.intern([this.constant]), range);
  }

  /** The term's steps in rising order of position, with its slope folded in and no zero among them. */
  private plainSteps(term: Term): number[] {
    const { slope, steps } = term;
    if (slope === 0 && steps.every((item, at) => (at % 2 === 1 ? item !== 0 : at === 0 || item > steps[at - 2])))
      return steps;
    return this.tableOf(term).flatMap((value, position) => (value === 0 ? [] : [position, value]));
  }

  private addTable(variable: number, table: Float64Array, factor: number): void {
    const base = commonValue(table);
    this.addConstant(factor * base);
    for (let position = 0; position < table.length; position++) {
      if (table[position] !== base) this.addAtPosition(variable, position, factor * (table[position] - base));
    }
  }

  private addWhole(node: number, factor: number): void {
    this.termOf(node).slope += factor;
    this.gross += Math.abs(factor) * Math.max(1, magnitude(this.builder.rangeOf(node)));
  }

  /** A 0/1 variable always enters whole, so that `b`, `not b` and `b == 1` merge. */
  private addAtPosition(variable: number, position: number, factor: number): void {
    const { size, lower, upper } = this.builder.domains[variable];
    if (size === 1) this.addConstant(factor);
    else if (lower === 0 && upper === 1) {
      if (position === 0) this.addConstant(factor);
      this.addWhole(variable, position === 0 ? -factor : factor);
    } else {
      this.termOf(variable).steps.push(position, factor);
      this.gross += Math.abs(factor);
    }
  }

  private termOf(node: number): Term {
    let term = this.byNode.get(node);
    if (term === undefined) this.byNode.set(node, (term = { node, slope: 0, steps: [] }));
    return term;
  }
}
