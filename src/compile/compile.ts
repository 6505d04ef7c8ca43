// Compiles a statement to a problem, in steps.
import { rangeDomain, type Domain } from '../expressions/domain.js';
import { shareCodes, type EnumValues } from '../expressions/enum-values.js';
import { EnumVar } from '../expressions/enums.js';
import type { Graph } from '../expressions/graph.js';
import { IntervalVar } from '../expressions/intervals.js';
import type { Statement } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';
import { ProblemBuilder } from '../problem/builder.js';
import { intColumn } from '../problem/columns.js';
import { LinearSum } from '../problem/linear-sum.js';
import { NO_RULE, type Problem } from '../problem/problem.js';
import { addWithin } from './connectives.js';
import { Lowering } from './lowering.js';
import { prune } from './prune.js';
import { collectCosts, ConstraintList } from './roots.js';

/** `graph` holds the nodes of the statement's rules. `pins` has a value for each decision, or NaN to leave it free. */
export function* compile(statement: Statement, graph: Graph, pins?: Float64Array): Steps<Problem> {
  const builder = yield* declareVariables(statement, graph, pins);
  const lowering = new Lowering(builder, graph, statement.rules);
  yield* lowering.run();

  const pace = new Pace();
  const constraints = new ConstraintList(builder);
  const intervals = intColumn();
  for (const variable of statement.variables) {
    if (pace.due()) yield;
    if (!(variable instanceof IntervalVar)) continue;
    const [start, duration, present] = variable.parts.map((part) => lowering.nodeOf(part));
    for (const part of [start, duration, present]) intervals.push(part);
    if (duration >= statement.decisions.length) continue;
    const end = yield* new LinearSum(builder).add(start, 1).add(duration, 1).build();
    yield* constraints.add(addWithin(builder, end, -Infinity, variable.latestEnd), NO_RULE, pace);
  }
  for (const [index, { kind, node }] of statement.rules.entries()) {
    if (kind === 'hard') yield* constraints.add(lowering.nodeOf(node), index, pace);
  }
  const costs = yield* collectCosts(builder, lowering, statement);

  return yield* prune({
    ...builder.finish(),
    labels: yield* labelEnums(statement),
    constraints: constraints.nodes.view(),
    constraintRules: constraints.rules.view(),
    costs,
    intervals: intervals.view(),
  });
}

function* declareVariables(
  { decisions }: Statement,
  graph: Graph,
  pins: Float64Array | undefined,
): Steps<ProblemBuilder> {
  const domains: Domain[] = [];
  const isTime = new Uint8Array(decisions.length);
  const builder = new ProblemBuilder(domains, isTime, decisions.length + 2 * graph.nodes.length, 2 * graph.edgeCount);
  const pinned = new Map<number, Domain>();
  const pace = new Pace();
  for (const { data } of decisions) {
    const pin = pins?.[data.index] ?? NaN;
    if (!Number.isNaN(pin) && !pinned.has(pin)) pinned.set(pin, rangeDomain(pin, pin));
    domains.push(pinned.get(pin) ?? data.domain);
    isTime[data.index] = +(data.role === 'start' || data.role === 'duration');
    builder.addVariable();
    if (pace.due(16)) yield;
  }
  return builder;
}

function* labelEnums({ variables, decisions }: Statement): Steps<(Int32Array | undefined)[]> {
  const enums = variables.filter((variable) => variable instanceof EnumVar);
  yield;
  const tables = new Map<EnumValues, Int32Array>();
  for (const [choices, codes] of shareCodes(enums.map((variable) => variable.choices)))
    tables.set(choices, Int32Array.from(codes));
  yield;
  const labels = new Array<Int32Array | undefined>(decisions.length).fill(undefined);
  for (const { node, choices } of enums) labels[node.data.index] = tables.get(choices);
  return labels;
}
