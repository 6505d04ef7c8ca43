// Reads nodes as sums of starts and of amounts that no start affects.
import { valueAt } from '../../../../expressions/domain.js';
import { INTERVAL_PARTS } from '../../../../expressions/intervals.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, inputsOf, isFixed, kindOf, WHOLE_VALUE, type Problem } from '../../../../problem/problem.js';

export const NONE = -1;

/** A sum with more parts than this is no precedence. */
const MOST_PARTS = 64;

/** Adds `factor` times the node, or, given `when`, `factor` if the node has that value. */
export interface Term {
  readonly node: number;
  readonly factor: number;
  readonly when: number | undefined;
}

export interface Sum {
  constant: number;
  /** The factor of each interval's start. */
  readonly starts: Map<number, number>;
  readonly terms: Term[];
  /** Its parts that vary with starts in some other way. */
  readonly others: Term[];
  /** False if it is right only while its intervals are present. */
  isExact: boolean;
}

/** A condition `least <= node <= most`, which need hold only while all of its `waivers` are 0. */
export interface Inequality {
  readonly node: number;
  readonly least: number;
  readonly most: number;
  readonly waivers: number[];
}

export const startOf = (problem: Problem, interval: number): number => problem.intervals[INTERVAL_PARTS * interval];
export const durationOf = (problem: Problem, interval: number): number =>
  problem.intervals[INTERVAL_PARTS * interval + 1];
export const presenceOf = (problem: Problem, interval: number): number =>
  problem.intervals[INTERVAL_PARTS * interval + 2];

export class SumReader {
  /** By variable: the interval that it is a part of, or `NONE`. */
  readonly intervalOf: Int32Array;
  /** By node: whether its value is known only once the starts are. */
  readonly isTimed: Uint8Array;

  constructor(readonly problem: Problem) {
    this.intervalOf = new Int32Array(problem.variableCount).fill(NONE);
    this.isTimed = new Uint8Array(problem.nodeCount);
    problem.intervals.forEach((node, at) => {
      if (node < problem.variableCount) this.intervalOf[node] = Math.floor(at / INTERVAL_PARTS);
      if (at % INTERVAL_PARTS === 0) this.isTimed[node] = 1;
    });
  }

  /** Marks every node above a timed variable. */
  *spread(): Steps {
    const { variableCount, nodeCount, firstEdge, inputs } = this.problem;
    const pace = new Pace();
    for (let node = variableCount; node < nodeCount; node++) {
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++)
        this.isTimed[node] |= this.isTimed[inputs[edge]];
      if (pace.due(firstEdge[node + 1] - firstEdge[node])) yield;
    }
  }

  /** A constraint as a disjunction: its timed parts, and the others. */
  split(constraint: number): { timed: number[]; waivers: number[] } {
    const parts = kindOf(this.problem, constraint) === 'any' ? [...inputsOf(this.problem, constraint)] : [constraint];
    return {
      timed: parts.filter((part) => this.isTimed[part] === 1),
      waivers: parts.filter((part) => this.isTimed[part] === 0),
    };
  }

  inequality(condition: number, waivers: number[]): Inequality | undefined {
    const { problem } = this;
    const kind = kindOf(problem, condition);
    const [node] = inputsOf(problem, condition);
    if (kind === 'within')
      return { node, least: dataOf(problem, condition)[0], most: dataOf(problem, condition)[1], waivers };
    // A comparison on a node with the values 0 and 1 compiles to that node, or to its negation.
    if (kind === 'variable') return { node: condition, least: 1, most: Infinity, waivers };
    if (kind === 'not' && node < problem.variableCount) return { node, least: -Infinity, most: 0, waivers };
    return undefined;
  }

  /** The constraint as an inequality, if it has just one timed part. */
  soleInequality(constraint: number): Inequality | undefined {
    const { timed, waivers } = this.split(constraint);
    return timed.length === 1 ? this.inequality(timed[0], waivers) : undefined;
  }

  /** Whether the node says no more than that one of the intervals is absent. */
  isAbsenceOf(node: number, intervals: readonly number[]): boolean {
    const { problem } = this;
    const kind = kindOf(problem, node);
    const [input] = inputsOf(problem, node);
    if (!intervals.some((interval) => interval !== NONE && presenceOf(problem, interval) === input)) return false;
    if (kind !== 'lookup') return kind === 'not';
    return dataOf(problem, node).every((entry, position) => entry === 1 - valueAt(problem.domains[input], position));
  }

  sum(root: number, scale = 1): Sum {
    const { problem, isTimed, intervalOf } = this;
    const sum: Sum = { constant: 0, starts: new Map(), terms: [], others: [], isExact: true };
    const pending: Term[] = [{ node: root, factor: scale, when: undefined }];
    const presences: number[] = [];
    for (const term of pending) {
      const { node, factor, when } = term;
      const kind = kindOf(problem, node);
      const inputs = inputsOf(problem, node);
      const hasRoom = pending.length + inputs.length <= MOST_PARTS;
      const presence = kind === 'times' ? inputs.findIndex((input) => this.isPresence(input)) : NONE;
      if (when !== undefined) (isTimed[node] ? sum.others : sum.terms).push(term);
      else if (isFixed(problem, node)) sum.constant += factor * problem.lower[node];
      else if (kind === 'linear' && hasRoom) {
        sum.constant += factor * dataOf(problem, node)[0];
        pending.push(...this.termsOf(node, factor));
      } else if (isTimed[node] === 0) sum.terms.push(term);
      else if (kind === 'variable' && intervalOf[node] !== NONE)
        sum.starts.set(intervalOf[node], (sum.starts.get(intervalOf[node]) ?? 0) + factor);
      else if (presence !== NONE && hasRoom) {
        presences.push(inputs[presence]);
        pending.push({ node: inputs[1 - presence], factor, when });
      } else sum.others.push(term);
    }
    sum.isExact = presences.length === 0;
    for (const node of presences)
      if (!sum.starts.has(intervalOf[node])) sum.others.push({ node, factor: 0, when: undefined });
    return sum;
  }

  termsOf(linear: number, scale = 1): Term[] {
    const { firstEdge, positions, coefficients, domains } = this.problem;
    return Array.from(inputsOf(this.problem, linear), (node, index) => {
      const edge = firstEdge[linear] + index;
      const when = positions[edge] === WHOLE_VALUE ? undefined : valueAt(domains[node], positions[edge]);
      return { node, factor: scale * coefficients[edge], when };
    });
  }

  private isPresence(node: number): boolean {
    const interval = node < this.problem.variableCount ? this.intervalOf[node] : NONE;
    return interval !== NONE && presenceOf(this.problem, interval) === node;
  }
}

/** Restates `start + constant + terms` as the interval's end plus a number, if it is that. */
export function pastEnd(
  problem: Problem,
  interval: number,
  constant: number,
  terms: readonly Term[],
): number | undefined {
  const duration = durationOf(problem, interval);
  if (terms.length === 0) return isFixed(problem, duration) ? constant - problem.lower[duration] : undefined;
  const [{ node, factor, when }] = terms;
  return terms.length === 1 && node === duration && factor === 1 && when === undefined ? constant : undefined;
}
