// Restates a problem without its dependents, and with one variable for each group, whose value is 0 for none, or else
// the member's rank plus one.
import { prune } from '../../../compile/prune.js';
import { rangeDomain, type Domain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { select } from '../../../problem/adjacency.js';
import { ProblemBuilder } from '../../../problem/builder.js';
import type { Problem } from '../../../problem/problem.js';
import type { Dependents } from './dependents.js';
import type { Group } from './groups.js';
import { substitute } from './substitute.js';
import { Translator } from './translator.js';

export interface Recoded {
  readonly problem: Problem;
  /** By its variable: the original variable, or `~group`. */
  readonly origins: Int32Array;
}

/** Gives nothing for a problem that it cannot restate. */
export function* recode(
  problem: Problem,
  groups: readonly Group[],
  dependents: Dependents,
  labels: readonly Int32Array[],
): Steps<Recoded | undefined> {
  const groupOf = new Int32Array(problem.variableCount).fill(-1);
  groups.forEach(({ members, witness }, group) =>
    (witness < 0 ? members : [...members, witness]).forEach((variable) => (groupOf[variable] = group)),
  );
  yield;
  const isListed = new Uint8Array(groups.length);
  const leaders = yield* select(problem.variableCount, (variable) => {
    const group = groupOf[variable];
    if (group < 0) return !dependents.has(variable);
    const isFirst = isListed[group] === 0;
    isListed[group] = 1;
    return isFirst;
  });
  const origins = leaders.map((variable) => (groupOf[variable] < 0 ? variable : ~groupOf[variable]));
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
  const pace = new Pace();
  for (let variable = 0; variable < origins.length; variable++) {
    builder.addVariable();
    if (pace.due(64)) yield;
  }
  const translator = new Translator(problem, builder);
  const { nodes } = translator;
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
  const pushes = new Set([...dependents.values()].flat().map(({ rule }) => rule));
  const readsDependent = new Uint8Array(problem.nodeCount);
  for (const variable of dependents.keys()) readsDependent[variable] = 1;
  for (const round of [0, 1]) {
    if (round === 1) yield* substitute(translator, dependents);
    for (let node = problem.variableCount; node < problem.nodeCount; node++) {
      const [from, to] = [problem.firstEdge[node], problem.firstEdge[node + 1]];
      for (let edge = from; round === 0 && edge < to; edge++)
        readsDependent[node] |= readsDependent[problem.inputs[edge]];
      const isDue = readsDependent[node] === round && !pushes.has(node);
      if (pace.due(isDue ? 32 + 8 * (to - from) : 0)) yield;
      if (!isDue) continue;
      const translated = yield* translator.translate(node);
      if (translated === undefined) return undefined;
      nodes[node] = translated;
    }
  }
  const { constraints, constraintRules } = problem;
  const kept = yield* select(constraints.length, (rule) => builder.fixedValue(nodes[constraints[rule]]) !== 1);
  const restated = yield* prune({
    ...builder.finish(),
    functions: problem.functions,
    labels: Array.from(origins, (origin) => (origin >= 0 ? problem.labels[origin] : labels[~origin])),
    constraints: kept.map((rule) => nodes[constraints[rule]]),
    constraintRules: kept.map((rule) => constraintRules[rule]),
    costs: { ...problem.costs, nodes: problem.costs.nodes.map((node) => nodes[node]) },
    intervals: new Int32Array(0),
  });
  return { problem: restated, origins };
}
