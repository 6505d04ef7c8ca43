// Restates a problem with one variable for each group, whose value is 0 for none, or else the member's rank plus one.
import { addConnective, addNot, addWithin } from '../../../compile/connectives.js';
import { prune } from '../../../compile/prune.js';
import { rangeDomain, type Domain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { ProblemBuilder } from '../../../problem/builder.js';
import { LinearSum } from '../../../problem/linear-sum.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { isBit, type Group } from './groups.js';

const MOST_OPENED = 8;

export interface Recoded {
  readonly problem: Problem;
  /** By its variable: the original variable, or `~group`. */
  readonly origins: Int32Array;
}

function* recodeSum(builder: ProblemBuilder, problem: Problem, node: number, nodes: Int32Array): Steps<number> {
  const sum = new LinearSum(builder);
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

/** Conditions on one variable become one lookup. */
function recodeConnective(builder: ProblemBuilder, kind: 'any' | 'all', inputs: readonly number[]): number {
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

function recodeNode(builder: ProblemBuilder, problem: Problem, node: number, inputs: number[]): number | undefined {
  const kind = kindOf(problem, node);
  const data = dataOf(problem, node);

  if (kind === 'not') return addNot(builder, inputs[0]);
  if (kind === 'any' || kind === 'all') return recodeConnective(builder, kind, inputs);
  if (kind === 'within') return addWithin(builder, inputs[0], data[0], data[1]);
  if (kind === 'lookup') {
    const view = isBit(problem, inputsOf(problem, node)[0]) ? builder.viewOf(inputs[0]) : undefined;
    return view
      ? builder.mapView(view, (bit) => data[bit])
      : builder.lookup({ variable: inputs[0], table: builder.pool.intern(data) });
  }
  // A table is laid out by its inputs' bounds, which must not change.
  const hasSameBounds = (input: number, index: number): boolean => {
    const { lower, upper } = builder.rangeOf(inputs[index]);
    return lower === problem.lower[input] && upper === problem.upper[input] && input < problem.variableCount;
  };
  if (kind === 'tabulated' && !inputsOf(problem, node).every(hasSameBounds)) return undefined;
  return builder.add(kind, inputs, data, { lower: problem.lower[node], upper: problem.upper[node] });
}

/** Gives nothing for a problem that it cannot restate. */
export function* recode(
  problem: Problem,
  groups: readonly Group[],
  indicators: ReadonlyMap<number, readonly number[]>,
  labels: readonly Int32Array[],
): Steps<Recoded | undefined> {
  const groupOf = new Int32Array(problem.variableCount).fill(-1);
  groups.forEach(({ members, witness }, group) =>
    (witness < 0 ? members : [...members, witness]).forEach((variable) => (groupOf[variable] = group)),
  );
  const origins = Int32Array.from(new Set(groupOf.map((group, variable) => (group < 0 ? variable : ~group)))).filter(
    (origin) => !indicators.has(origin),
  );
  const shapes = new Map<number, Domain>();
  const domains = Array.from(origins, (origin) => {
    if (origin >= 0) return problem.domains[origin];
    const { members, allowsNone } = groups[~origin];
    const shape = 2 * members.length + +allowsNone;
    if (!shapes.has(shape)) shapes.set(shape, rangeDomain(+!allowsNone, members.length));
    return shapes.get(shape) as Domain;
  });
  const builder = new ProblemBuilder(
    domains,
    new Uint8Array(origins.length),
    2 * problem.nodeCount,
    2 * problem.inputs.length,
  );
  for (let variable = 0; variable < origins.length; variable++) builder.addVariable();
  const nodes = new Int32Array(problem.nodeCount);
  const pace = new Pace();
  for (const [variable, origin] of origins.entries()) {
    if (pace.due(origin >= 0 ? 0 : 64 * domains[variable].size)) yield;
    const view = origin < 0 ? builder.viewOf(variable) : undefined;
    if (view === undefined) nodes[origin] = variable;
    else {
      const { members, witness } = groups[~origin];
      members.forEach((member, rank) => (nodes[member] = builder.mapView(view, (value) => +(value === rank + 1))));
      if (witness >= 0) nodes[witness] = builder.mapView(view, (value) => +(value > 0));
    }
  }
  for (const [bit, premises] of indicators) {
    nodes[bit] = recodeConnective(
      builder,
      'any',
      premises.map((premise) => nodes[premise]),
    );
    if (pace.due(256)) yield;
  }
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    const inputs = inputsOf(problem, node);
    const recoded =
      kindOf(problem, node) === 'linear'
        ? yield* recodeSum(builder, problem, node, nodes)
        : recodeNode(
            builder,
            problem,
            node,
            Array.from(inputs, (input) => nodes[input]),
          );
    if (recoded === undefined) return undefined;
    nodes[node] = recoded;
    if (pace.due(64 + 16 * inputs.length)) yield;
  }
  const kept = [...problem.constraints.keys()].filter(
    (constraint) => builder.fixedValue(nodes[problem.constraints[constraint]]) !== 1,
  );
  const restated = yield* prune({
    ...builder.finish(),
    functions: problem.functions,
    labels: Array.from(origins, (origin) => (origin >= 0 ? problem.labels[origin] : labels[~origin])),
    constraints: Int32Array.from(kept, (constraint) => nodes[problem.constraints[constraint]]),
    constraintRules: Int32Array.from(kept, (constraint) => problem.constraintRules[constraint]),
    costs: { ...problem.costs, nodes: problem.costs.nodes.map((node) => nodes[node]) },
    intervals: new Int32Array(0),
  });
  return { problem: restated, origins };
}
