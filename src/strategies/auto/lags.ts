// Measures how far tasks are tied together from both sides, as by a longest wait between them. Local search places
// tasks one after another, so it copes badly with such cycles of precedences, and propagation does well.
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../problem/problem.js';

/** By the node of a start: the starts that a hard rule puts on one side of it. */
type Arcs = Map<number, number[]>;

/** The starts that a range on a sum of them pushes apart: the one that is subtracted, and the one that is added. */
function startsIn(problem: Problem, sum: number, starts: Arcs): [number, number] | undefined {
  const { firstEdge, inputs, coefficients } = problem;
  if (kindOf(problem, sum) !== 'linear') return undefined;
  const sides: [number[], number[]] = [[], []];
  for (let edge = firstEdge[sum]; edge < firstEdge[sum + 1]; edge++)
    if (starts.has(inputs[edge])) sides[+(coefficients[edge] > 0)].push(inputs[edge]);
  return sides.every(({ length }) => length === 1) ? [sides[0][0], sides[1][0]] : undefined;
}

/** The starts that no cycle leads to. */
function* peel(incoming: Arcs, outgoing: Arcs, pace: Pace): Steps<number[]> {
  const waiting = new Map(Array.from(incoming, ([start, { length }]) => [start, length]));
  const peeled = [...waiting.keys()].filter((start) => waiting.get(start) === 0);
  for (const start of peeled) {
    for (const next of outgoing.get(start) ?? []) {
      const left = (waiting.get(next) as number) - 1;
      waiting.set(next, left);
      if (left === 0) peeled.push(next);
    }
    if (pace.due(16)) yield;
  }
  return peeled;
}

/** The part of the tasks, from 0 to 1, that lie on or between cycles of precedences. */
export function* tiedPart(problem: Problem): Steps<number> {
  if (problem.intervals.length === 0) return 0;
  const [before, after]: Arcs[] = [new Map(), new Map()];
  const pace = new Pace();
  for (let at = 0; at < problem.intervals.length; at += INTERVAL_PARTS) {
    for (const arcs of [before, after]) arcs.set(problem.intervals[at], []);
    if (pace.due(16)) yield;
  }
  const addArc = (from: number, to: number): void => {
    after.get(from)?.push(to);
    before.get(to)?.push(from);
  };
  for (const node of problem.constraints) {
    if (pace.due(16)) yield;
    const pair = kindOf(problem, node) === 'within' ? startsIn(problem, inputsOf(problem, node)[0], after) : undefined;
    if (pair === undefined) continue;
    const [least, most] = dataOf(problem, node);
    if (least > -Infinity) addArc(pair[0], pair[1]);
    if (most < Infinity) addArc(pair[1], pair[0]);
  }
  const loose = new Set([...(yield* peel(before, after, pace)), ...(yield* peel(after, before, pace))]);
  return 1 - loose.size / after.size;
}
