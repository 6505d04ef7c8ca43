// Which variables are best assigned before which. A start is placed as early as it fits, which needs its predecessors
// placed and its own duration and presence known.
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import { gather, groupByKey, type Adjacency } from '../../problem/adjacency.js';
import { floatColumn, intColumn } from '../../problem/columns.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../problem/problem.js';

export interface Ordering {
  /** By variable: 1 for the start of an interval. */
  readonly isStart: Uint8Array;
  /** By variable: those that wait for it. There is no cycle. */
  readonly successors: Adjacency;
  /** By variable: 1 if it should come as soon as it has nothing to wait for. */
  readonly isFollower: Uint8Array;
  /** By start: how early the chains of precedences before it let it be. */
  readonly heads: Float64Array;
  /** By the start of a task with alternatives: the start and the presence of each option, in turn. */
  readonly options: ReadonlyMap<number, readonly number[]>;
}

class Arcs {
  readonly from = intColumn();
  readonly to = intColumn();
  readonly lags = floatColumn();
  readonly isStart: Uint8Array;
  readonly isFollower: Uint8Array;
  readonly options = new Map<number, number[]>();

  constructor(private readonly problem: Problem) {
    this.isStart = new Uint8Array(problem.variableCount);
    this.isFollower = new Uint8Array(problem.variableCount);
  }

  addInterval([start, duration, present]: Int32Array): void {
    this.isStart[start] = 1;
    this.add(duration, start);
    this.add(present, start);
  }

  addConstraint(node: number): void {
    const kind = kindOf(this.problem, node);
    const inputs = inputsOf(this.problem, node);
    if (kind === 'within') this.addPrecedence(node);
    else if (kind === 'alternative') this.addAlternative(inputs);
    else if (kind === 'allDifferent') for (const input of inputs) this.addTuple(input);
    else if (kind === 'any') {
      // With one comparison it is a precedence between optional intervals; with two, a choice of order.
      const comparisons = inputs.filter((input) => kindOf(this.problem, input) === 'within');
      if (comparisons.length === 1) this.addPrecedence(comparisons[0]);
    }
  }

  private add(from: number, to: number, lag = 0): void {
    const { variableCount } = this.problem;
    if (from >= variableCount || to >= variableCount || from === to) return;
    this.from.push(from);
    this.to.push(to);
    this.lags.push(lag);
  }

  /** A range on the difference of two starts that keeps one from coming before the other. */
  private addPrecedence(node: number): void {
    const { problem } = this;
    const [sum] = inputsOf(problem, node);
    if (kindOf(problem, sum) !== 'linear') return;
    let [least, most] = dataOf(problem, node).map((end) => end - dataOf(problem, sum)[0]);
    let [plus, minus] = [-1, -1];
    for (let edge = problem.firstEdge[sum]; edge < problem.firstEdge[sum + 1]; edge++) {
      const [input, coefficient] = [problem.inputs[edge], problem.coefficients[edge]];
      if (this.isStart[input] !== 1) {
        const isWhole = problem.positions[edge] === WHOLE_VALUE;
        const ends = isWhole
          ? [coefficient * problem.lower[input], coefficient * problem.upper[input]]
          : [0, coefficient];
        least -= Math.max(...ends);
        most -= Math.min(...ends);
      } else if (coefficient === 1 && plus < 0) plus = input;
      else if (coefficient === -1 && minus < 0) minus = input;
      else return;
    }
    if (plus < 0 || minus < 0) return;
    if (least >= 0) this.add(minus, plus, least);
    else if (most <= 0) this.add(plus, minus, -most);
  }

  private addAlternative(parts: Int32Array): void {
    const [start, duration] = parts;
    const options: number[] = [];
    for (let at = INTERVAL_PARTS; at < parts.length; at += INTERVAL_PARTS) {
      this.add(parts[at + 2], duration);
      this.add(parts[at + 2], start);
      this.add(parts[at + 1], start);
      this.add(start, parts[at]);
      this.isFollower[parts[at]] = 1;
      options.push(parts[at], parts[at + 2]);
    }
    this.options.set(start, options);
  }

  /** Two variables that together name a place: the finer follows the coarser, so that a full stretch shows at once. */
  private addTuple(sum: number): void {
    const { problem } = this;
    const edge = problem.firstEdge[sum];
    if (kindOf(problem, sum) !== 'linear' || problem.firstEdge[sum + 1] !== edge + 2) return;
    const finer = Math.abs(problem.coefficients[edge]) < Math.abs(problem.coefficients[edge + 1]) ? 0 : 1;
    const [leader, follower] = [problem.inputs[edge + 1 - finer], problem.inputs[edge + finer]];
    if (Math.max(leader, follower) >= problem.variableCount || leader === follower) return;
    this.add(leader, follower);
    this.isFollower[follower] = 1;
  }
}

/** Ranks the variables along the arcs, cutting in where a cycle blocks, and finds their heads. */
function* rank(problem: Problem, arcs: Arcs, heads: Float64Array): Steps<Int32Array> {
  const { variableCount } = problem;
  const { first, items } = yield* groupByKey(arcs.from.view(), variableCount);
  const waiting = new Int32Array(variableCount);
  for (const to of arcs.to.view()) waiting[to]++;
  const ranks = new Int32Array(variableCount).fill(-1);
  const ready = [...waiting.keys()].filter((variable) => waiting[variable] === 0);
  const pace = new Pace();
  for (let place = 0, unranked = 0; place < variableCount; place++) {
    while (ranks[unranked] >= 0) unranked++;
    const variable = ready.pop() ?? unranked;
    ranks[variable] = place;
    for (let at = first[variable]; at < first[variable + 1]; at++) {
      const to = arcs.to.items[items[at]];
      if (ranks[to] >= 0) continue;
      if (arcs.isStart[variable] === 1) heads[to] = Math.max(heads[to], heads[variable] + arcs.lags.items[items[at]]);
      if (--waiting[to] === 0) ready.push(to);
    }
    if (pace.due(first[variable + 1] - first[variable])) yield;
  }
  return ranks;
}

export function* findOrdering(problem: Problem): Steps<Ordering> {
  const arcs = new Arcs(problem);
  const pace = new Pace();
  for (let at = 0; at < problem.intervals.length; at += INTERVAL_PARTS) {
    arcs.addInterval(problem.intervals.subarray(at, at + INTERVAL_PARTS));
    if (pace.due(32)) yield;
  }
  for (const node of problem.constraints) {
    arcs.addConstraint(node);
    if (pace.due(128)) yield;
  }
  const heads = problem.lower.slice(0, problem.variableCount);
  const ranks = yield* rank(problem, arcs, heads);
  // An arc against the ranks closes a cycle. It is filed under a key that no variable has.
  const keys = arcs.from
    .view()
    .map((from, arc) => (ranks[from] < ranks[arcs.to.items[arc]] ? from : problem.variableCount));
  const successors = yield* groupByKey(keys, problem.variableCount + 1);
  yield* gather(arcs.to.view(), successors.items, successors.items);
  return { isStart: arcs.isStart, successors, isFollower: arcs.isFollower, heads, options: arcs.options };
}
