// Equal costs for each value that some variable takes become one `countDistinct`, which has a search of its own.
import { addCountDistinct } from '../../../constraints/count-distinct/definition.js';
import { Pace } from '../../../expressions/steps.js';
import { inputsOf, kindOf, valuesOf } from '../../../problem/problem.js';
import { viewedVariable } from '../sequences/find.js';
import { Draft } from './draft.js';
import { withSameVariables, type Restater } from './restatement.js';

const FEWEST_VALUES = 3;
/** Stands for the values that cost nothing. */
const FREE = -1;

export const countValuesInUse: Restater = function* (problem) {
  const { nodes, weights, levels } = problem.costs;
  const top = levels.reduce((highest, level) => Math.min(highest, level), Infinity);
  const terms = [...nodes.keys()].filter((term) => levels[term] === top);
  const isAlike = (term: number): boolean =>
    weights[term] > 0 && weights[term] === weights[terms[0]] && kindOf(problem, nodes[term]) === 'any';
  if (terms.length < FEWEST_VALUES || !terms.every(isAlike)) return undefined;
  /** By variable and position: the term that it sets off. */
  const tables = new Map<number, number[]>();
  const pace = new Pace();
  for (const term of terms) {
    for (const input of inputsOf(problem, nodes[term])) {
      const variable = viewedVariable(problem, input);
      if (variable < 0) return undefined;
      const holds = valuesOf(problem, input);
      const table = tables.get(variable) ?? new Array<number>(holds.length).fill(FREE);
      tables.set(variable, table);
      for (let position = 0; position < holds.length; position++) {
        if (holds[position] === 0) continue;
        if (table[position] !== FREE && table[position] !== term) return undefined;
        table[position] = term;
      }
      if (pace.due(holds.length)) yield;
    }
  }
  // With few values for each variable it is a covering problem, which its terms state better.
  const sizes = [...tables.values()].map((table) => new Set(table).size);
  if (
    2 * sizes.reduce((all, size) => all + size, 0) < tables.size * terms.length ||
    sizes.some((size) => size < FEWEST_VALUES)
  )
    return undefined;
  const draft = yield* Draft.create(problem);
  const { builder } = draft;
  const inputs = [...tables].map(([variable, table]) =>
    builder.lookup({ variable, table: builder.pool.intern(table) }),
  );
  const hasFree = [...tables.values()].some((table) => table.includes(FREE));
  if (hasFree) inputs.push(builder.constant(FREE));
  for (const term of terms) draft.terms.set(term, []);
  draft.terms.set(terms[0], [
    { node: addCountDistinct(builder, inputs), factor: 1 },
    { node: builder.constant(hasFree ? -1 : 0), factor: 1 },
  ]);
  return withSameVariables(yield* draft.finish());
};
