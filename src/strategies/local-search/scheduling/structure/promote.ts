// Gives intervals to a problem that has none, where plain integers are used as starts: pairs of them must lie apart,
// in either order. An interval lasts as long as the least lead that its start needs.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../../problem/problem.js';

/** Such pairs must hold this share of the variables. */
const LEAST_COVER = 0.5;
/** Over a range this few leads wide, values are better searched directly. */
const SHORTEST_HORIZON = 4;

interface Lead {
  readonly earlier: number;
  readonly later: number;
  readonly length: number;
}

/** For a condition `earlier + length <= later`. */
function readLead(problem: Problem, node: number): Lead | undefined {
  const sum = problem.inputs[problem.firstEdge[node]];
  if (kindOf(problem, node) !== 'within' || kindOf(problem, sum) !== 'linear') return undefined;
  const [first, second, ...others] = inputsOf(problem, sum);
  const edge = problem.firstEdge[sum];
  const isDifference = [1, -1].every(
    (sign, side) => problem.coefficients[edge + side] === sign && problem.positions[edge + side] === WHOLE_VALUE,
  );
  if (others.length > 0 || !isDifference || !(second < problem.variableCount)) return undefined;
  const [low, high] = dataOf(problem, node).map((end) => end - dataOf(problem, sum)[0]);
  if (low === -Infinity) return { earlier: first, later: second, length: -high };
  return high === Infinity ? { earlier: second, later: first, length: low } : undefined;
}

/** The nodes of constants follow the problem's own. */
function withConstants(problem: Problem, values: readonly number[]): Problem {
  const kindNames = [...new Set([...problem.kindNames, 'constant'])];
  const extend = <Items extends Uint8Array | Int32Array | Float64Array>(
    items: Items,
    more: readonly number[],
  ): Items => {
    const longer = new (items.constructor as new (length: number) => Items)(items.length + more.length);
    longer.set(items);
    longer.set(more, items.length);
    return longer;
  };
  const each = (value: number): number[] => values.map(() => value);
  const tableIds = values.map((_, index) => problem.tables.length + index);
  return {
    ...problem,
    nodeCount: problem.nodeCount + values.length,
    kindNames,
    kinds: extend(problem.kinds, each(kindNames.indexOf('constant'))),
    lower: extend(problem.lower, values),
    upper: extend(problem.upper, values),
    tables: [...problem.tables, ...values.map((value) => Float64Array.of(value))],
    tableOf: extend(problem.tableOf, tableIds),
    firstEdge: extend(problem.firstEdge, each(problem.inputs.length)),
  };
}

export function* promoteStarts(problem: Problem): Steps<Problem | undefined> {
  const durations = new Map<number, number>();
  const pace = new Pace();
  for (const node of problem.constraints) {
    const isPair = kindOf(problem, node) === 'any' && problem.firstEdge[node + 1] - problem.firstEdge[node] === 2;
    if (pace.due(isPair ? 256 : 0)) yield;
    const [one, other] = isPair ? Array.from(inputsOf(problem, node), (side) => readLead(problem, side)) : [];
    if (!one || !other || one.earlier !== other.later || one.later !== other.earlier) continue;
    for (const { earlier, length } of [one, other])
      durations.set(earlier, Math.min(length, durations.get(earlier) ?? Infinity));
  }
  // The scheduling searches rely on starts being read by value only.
  for (let node = problem.variableCount; durations.size > 0 && node < problem.nodeCount; node++) {
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++)
      if (problem.positions[edge] !== WHOLE_VALUE || kindOf(problem, node) === 'lookup')
        durations.delete(problem.inputs[edge]);
    if (pace.due(32)) yield;
  }
  const starts = [...durations].filter(([start, duration]) => {
    const { size, values } = problem.domains[start];
    return duration > 0 && values === undefined && size >= SHORTEST_HORIZON * duration;
  });
  // With leads of 1 alone, the values only have to differ.
  if (
    starts.length < LEAST_COVER * problem.domains.filter(({ size }) => size > 1).length ||
    starts.every(([, duration]) => duration === 1)
  )
    return undefined;
  const constants = [...new Set([1, ...starts.map(([, duration]) => duration)])];
  const nodeOf = new Map(constants.map((value, index) => [value, problem.nodeCount + index]));
  const intervals = starts.flatMap(([start, duration]) => [start, nodeOf.get(duration) as number, problem.nodeCount]);
  return { ...withConstants(problem, constants), intervals: Int32Array.from(intervals) };
}
