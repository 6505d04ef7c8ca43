// States tables and users' functions to the solver.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { nextTuple, positionOf, valueAt, type Domain } from '../../expressions/domain.js';
import { dataOf, inputsOf, type Problem } from '../../problem/problem.js';
import { axisOf } from './definition.js';
import { Cones, postFunctional } from './propagator.js';

export const lookupPropagation: PropagationForm = {
  readsCases: () => true,
  size: (problem, node) => 2 * dataOf(problem, node).length,
  encode: (encoder, node) => encoder.gates.lookup(encoder.inputViews(node)[0], dataOf(encoder.problem, node)),
};

/** A table whose clauses could have more literals than this gets a propagator. */
const MOST_LITERALS = 6000;
const MOST_TUPLES = 1024;
/** A user's function may be slow, and one run of its propagator cannot pause. */
const MOST_CALLS = 32;
const CALL_WORK = 400;

function clauseSize(problem: Problem, node: number): number {
  const levels = problem.upper[node] - problem.lower[node];
  const { length } = dataOf(problem, node);
  return inputsOf(problem, node).length * length * Math.min(levels, length);
}

/** For each line through the table: if the view is at least a level, the line's input has a value that reaches it. */
function postSupports(encoder: Encoder, cases: readonly number[][], entries: readonly number[], view: number): void {
  const { solver } = encoder;
  const sizes = cases.map(({ length }) => length);
  const floor = solver.trail.rootLower[view];
  for (let axis = sizes.length - 1, stride = 1; axis >= 0; stride *= sizes[axis--]) {
    const tuple = sizes.map(() => 0);
    for (let first = 0; first < entries.length; first++, nextTuple(tuple, sizes)) {
      if (tuple[axis] > 0) continue;
      const line = cases[axis].map((_, position) => entries[first + position * stride]);
      const elsewhere = tuple.flatMap((position, other) => (other === axis ? [] : cases[other][position] ^ 1));
      for (const level of new Set(line.map((entry) => Math.max(entry, floor - 1)))) {
        const short = cases[axis].filter((_, position) => line[position] <= level);
        // A lone forbidden tuple gives the same clause on every axis, and it is shorter than the list of supports.
        const choices =
          short.length === 1 ? [short[0] ^ 1] : cases[axis].filter((_, position) => line[position] > level);
        solver.addClause([solver.literals.atMost(view, level), ...elsewhere, ...choices]);
      }
    }
  }
}

function entryOf(table: Float64Array, axes: readonly Domain[], values: Float64Array): number {
  let tuple = 0;
  for (let index = 0; index < axes.length; index++)
    tuple = tuple * axes[index].size + positionOf(axes[index], values[index]);
  return table[tuple];
}

export const tabulatedPropagation: PropagationForm = {
  readsCases: () => true,
  size: (problem, node) => (clauseSize(problem, node) <= MOST_LITERALS ? clauseSize(problem, node) / 2 : 200),
  encode(encoder, node, need) {
    const { problem, gates } = encoder;
    const table = dataOf(problem, node);
    const axes = Array.from(inputsOf(problem, node), (input) => axisOf(problem, input));
    const views = encoder.inputViews(node);
    const valueOf = (values: Float64Array): number => entryOf(table, axes, values);
    if (views.length === 1 && gates.isSmall(views[0])) {
      const { domain, conditions } = gates.casesOf(views[0]);
      return gates.lookup(
        views[0],
        Array.from(conditions, (_, position) => table[positionOf(axes[0], valueAt(domain, position))]),
      );
    }
    if (clauseSize(problem, node) > MOST_LITERALS)
      return postFunctional(encoder, node, views, {
        valueOf,
        work: 4 * views.length,
        mostTuples: MOST_TUPLES,
        mostOpen: 3,
      });
    const cases = axes.map((axis, index) =>
      Array.from({ length: axis.size }, (_, position) => gates.equals(views[index], valueAt(axis, position))),
    );
    const result = encoder.resultOf(node);
    if (need & AT_MOST) postSupports(encoder, cases, [...table], result);
    if (need & AT_LEAST)
      postSupports(
        encoder,
        cases,
        Array.from(table, (entry) => 1 - entry),
        result ^ 1,
      );
    return result;
  },
};

/** It works from the variables, as a function must never see inputs that no assignment gives. */
export const callPropagation: PropagationForm = {
  readsVariables: true,
  readsCases: () => true,
  size: () => 200,
  encode(encoder, node) {
    const { scopes, evaluator } = encoder.share(Cones);
    const cone = scopes.cone(node) as Int32Array;
    const variables = scopes.variablesIn(cone);
    const valueOf = (values: Float64Array): number => {
      for (let index = 0; index < variables.length; index++) evaluator.values[variables[index]] = values[index];
      return evaluator.updateAll(cone);
    };
    encoder.solver.trail.work += 40 * cone.length;
    const views = Array.from(variables, (variable) => encoder.views[variable]);
    return postFunctional(encoder, node, views, {
      valueOf,
      work: CALL_WORK + 10 * cone.length,
      mostTuples: MOST_CALLS,
      mostOpen: 1,
    });
  },
};
