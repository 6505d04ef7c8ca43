// Puts a problem together from its parts, and refuses one whose sizes or indices do not fit.
import { KINDS } from '../../constraints/registry.js';
import { LARGEST_VALUE, rangeDomain, type Domain } from '../../expressions/domain.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import { kindOf, WHOLE_VALUE, type Problem } from '../../problem/problem.js';
import { bytesOf, COLUMN_TYPES, columnNames, type Column, type ColumnName } from './columns.js';
import type { Columns, Shape } from './columns.js';

function demand(holds: boolean, what: string): void {
  if (!holds) throw new Error(`The problem that was sent is malformed, in its ${what}.`);
}

const isIndex = (index: number, limit: number): boolean => Number.isInteger(index) && index >= 0 && index < limit;
const areIndices = (list: Int32Array, limit: number): boolean => list.every((index) => index >= 0 && index < limit);

function split<Joined extends Column>(joined: Joined, ends: Int32Array): Joined[] {
  return Array.from(ends, (end, index) => {
    const start = index === 0 ? 0 : ends[index - 1];
    demand(start <= end && end <= joined.length, 'tables');
    return joined.slice(start, end) as Joined;
  });
}

function readDomain([lower, upper, list]: Float64Array, lists: readonly Int32Array[]): Domain {
  const isValue = (value: number): boolean => Number.isInteger(value) && Math.abs(value) <= LARGEST_VALUE;
  demand(isValue(lower) && isValue(upper) && lower <= upper && isIndex(list + 1, lists.length + 1), 'domains');
  // Numbers read from a Float64Array would stay boxed in the domain's fields.
  const range = rangeDomain(lower | 0, upper | 0);
  if (list === -1) return range;
  const values = lists[list];
  const isRising = values.every((value, index) => index === 0 || values[index - 1] < value);
  demand(isRising && values[0] === lower && values.at(-1) === upper, 'domains');
  return { ...range, size: values.length, values };
}

function assemble(columns: Columns, kindNames: readonly string[]): Problem {
  const { kinds, lower, upper, tableOf, firstEdge, inputs, coefficients, positions, domainOf, labelsOf } = columns;
  const lists = split(columns.lists, columns.listEnds);
  const domains = Array.from({ length: columns.domains.length / 3 }, (_, index) =>
    readDomain(columns.domains.subarray(3 * index, 3 * index + 3), lists),
  );
  demand(areIndices(domainOf, domains.length), 'domains');
  demand(
    labelsOf.length === domainOf.length && labelsOf.every((list) => isIndex(list + 1, lists.length + 1)),
    'labels',
  );
  return {
    variableCount: domainOf.length,
    nodeCount: kinds.length,
    domains: Array.from(domainOf, (domain) => domains[domain]),
    labels: Array.from(labelsOf, (list) => (list === -1 ? undefined : lists[list])),
    ...{ kinds, kindNames, lower, upper, tableOf, tables: split(columns.tables, columns.tableEnds) },
    ...{ firstEdge, inputs, coefficients, positions },
    constraints: columns.constraints,
    constraintRules: columns.constraintRules,
    costs: {
      offsets: columns.costOffsets,
      nodes: columns.costNodes,
      weights: columns.costWeights,
      levels: columns.costLevels,
      rules: columns.costRules,
    },
    intervals: columns.intervals,
    functions: [],
  };
}

function checkLists(problem: Problem): void {
  const { nodeCount, firstEdge, inputs, constraints, costs, intervals } = problem;
  const allHave = (length: number, ...lists: Column[]): boolean => lists.every((list) => list.length === length);
  demand(Array.isArray(problem.kindNames) && problem.kindNames.every((name) => KINDS.has(name)), 'kinds');
  demand(
    problem.variableCount <= nodeCount && allHave(nodeCount, problem.lower, problem.upper, problem.tableOf),
    'nodes',
  );
  demand(firstEdge.length === nodeCount + 1 && firstEdge[0] === 0, 'edges');
  demand(allHave(firstEdge[nodeCount], inputs, problem.coefficients, problem.positions), 'edges');
  demand(areIndices(problem.tableOf, problem.tables.length), 'tables');
  demand(areIndices(constraints, nodeCount) && allHave(constraints.length, problem.constraintRules), 'constraints');
  demand(areIndices(costs.nodes, nodeCount) && areIndices(costs.levels, costs.offsets.length), 'costs');
  demand(allHave(costs.nodes.length, costs.weights, costs.levels, costs.rules), 'costs');
  demand(costs.weights.every(Number.isSafeInteger) && costs.offsets.every(Number.isSafeInteger), 'costs');
  demand(intervals.length % 3 === 0 && areIndices(intervals, nodeCount), 'intervals');
}

function* checkNodes(problem: Problem): Steps {
  const { variableCount, domains, lower, upper, firstEdge, inputs, positions } = problem;
  const pace = new Pace();
  for (let node = 0; node < problem.nodeCount; node++) {
    const kind = kindOf(problem, node);
    demand(kind !== undefined && kind !== 'call' && (kind === 'variable') === node < variableCount, 'kinds');
    demand(Number.isSafeInteger(lower[node]) && Number.isSafeInteger(upper[node]), 'bounds');
    demand(lower[node] <= upper[node], 'bounds');
    demand(firstEdge[node] <= firstEdge[node + 1] && firstEdge[node + 1] <= inputs.length, 'edges');
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const input = inputs[edge];
      demand(input >= 0 && input < node, 'inputs');
      if (kind === 'linear' && positions[edge] !== WHOLE_VALUE)
        demand(input < variableCount && isIndex(positions[edge], domains[input].size), 'positions');
    }
    if (pace.due(firstEdge[node + 1] - firstEdge[node])) yield;
  }
}

export class Unpacker {
  readonly names: string[] = [];
  private readonly columns = new Map<ColumnName, { readonly values: Column; filled: number }>();

  constructor(private readonly shape: Shape) {
    demand(bytesOf(shape) >= 0, 'lengths');
    for (const name of columnNames())
      this.columns.set(name, { values: new COLUMN_TYPES[name](shape.lengths[name]), filled: 0 });
  }

  addPart(name: ColumnName, part: Column): void {
    const column = this.columns.get(name);
    if (column === undefined) return demand(false, 'parts');
    demand(part instanceof COLUMN_TYPES[name] && column.filled + part.length <= column.values.length, 'parts');
    column.values.set(part, column.filled);
    column.filled += part.length;
  }

  addNames(names: readonly string[]): void {
    demand(this.names.length + names.length <= this.shape.lengths.domainOf, 'names');
    for (const name of names) this.names.push(String(name));
  }

  *finish(): Steps<Problem> {
    const entries = [...this.columns].map(([name, { values, filled }]) => {
      demand(filled === values.length, 'parts');
      return [name, values];
    });
    const problem = assemble(Object.fromEntries(entries) as Columns, this.shape.kindNames);
    demand(this.names.length === problem.variableCount, 'names');
    checkLists(problem);
    yield* checkNodes(problem);
    return problem;
  }
}
