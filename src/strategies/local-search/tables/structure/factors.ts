// Turns any expression over a few small variables into a table, once for all expressions of the same shape.
import { KINDS } from '../../../../constraints/registry.js';
import { DirectEvaluator } from '../../../../engines/direct.js';
import type { Steps } from '../../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, type Problem } from '../../../../problem/problem.js';
import { Scopes } from '../../../../problem/scopes.js';

const LARGEST_CONE = 64;
const LARGEST_SCOPE = 5;
const LARGEST_PAIR_TABLE = 2 ** 20;
const LARGEST_WIDE_TABLE = 2 ** 16;
/** How many nodes may be evaluated for all the tables together. It bounds their memory too. */
const EVALUATION_BUDGET = 2 ** 23;

export interface Factor {
  /** Distinct variables. */
  readonly scope: Int32Array;
  /** By tuple of positions, the last variable's changing fastest. Factors share it, so it is never written to. */
  readonly table: Float64Array;
}

export function entryAt({ domains }: Problem, { scope, table }: Factor, positions: Int32Array): number {
  let tuple = 0;
  for (const variable of scope) tuple = tuple * domains[variable].size + positions[variable];
  return table[tuple];
}

/** Gives factors with every entry converted. Those that shared a table still do. */
export function converter(convert: (entry: number) => number): (factor: Factor) => Steps<Factor> {
  const converted = new Map<Float64Array, Float64Array>();
  return function* ({ scope, table }) {
    let result = converted.get(table);
    if (result === undefined) {
      converted.set(table, (result = new Float64Array(table.length)));
      for (let tuple = 0; tuple < table.length; tuple++) {
        result[tuple] = convert(table[tuple]);
        if (tuple % 4096 === 4095) yield;
      }
    }
    return { scope, table: result };
  };
}

export class FactorReader {
  readonly scopes: Scopes;
  readonly direct: DirectEvaluator;
  private readonly known = new Map<string, Float64Array>();
  private readonly domainIds = new Map<unknown, number>();
  private evaluationsLeft = EVALUATION_BUDGET;

  constructor(readonly problem: Problem) {
    this.scopes = new Scopes(problem);
    this.direct = new DirectEvaluator(problem, KINDS);
  }

  /** Gives nothing if the node's table would be too large. */
  measure(node: number, zeroed = -1): { cone: Int32Array; scope: Int32Array; tuples: number } | undefined {
    const cone = this.scopes.cone(node, LARGEST_CONE);
    if (cone === undefined) return undefined;
    const scope = this.scopes.variablesIn(cone).filter((variable) => variable !== zeroed);
    const tuples = scope.reduce((product, variable) => product * this.problem.domains[variable].size, 1);
    const mostTuples = scope.length > 2 ? LARGEST_WIDE_TABLE : LARGEST_PAIR_TABLE;
    return scope.length > LARGEST_SCOPE || tuples > mostTuples ? undefined : { cone, scope, tuples };
  }

  /** The node's table, if it is small. The variable `zeroed` counts as 0 and stays out of the scope. */
  *read(node: number, zeroed = -1): Steps<Factor | undefined> {
    const { problem } = this;
    const measured = this.measure(node, zeroed);
    if (measured === undefined) return undefined;
    const { cone, scope, tuples } = measured;
    if (zeroed < 0 && cone.length === scope.length + 1 && ['lookup', 'tabulated'].includes(kindOf(problem, node)))
      return { scope: inputsOf(problem, node), table: dataOf(problem, node) };

    const shape = this.shapeOf(cone, zeroed);
    let table = this.known.get(shape);
    if (table === undefined) {
      // The compiler has already tabulated every user's function that is worth it.
      if (cone.some((part) => kindOf(problem, part) === 'call')) return undefined;
      const evaluations = tuples * Math.max(1, cone.length - scope.length);
      if (evaluations > this.evaluationsLeft) return undefined;
      this.evaluationsLeft -= evaluations;
      if (zeroed >= 0) this.direct.values[zeroed] = 0;
      this.known.set(shape, (table = yield* this.direct.tabulate(cone, scope)));
    }
    return { scope, table };
  }

  /** The same for two cones only if they have the same table. */
  private shapeOf(cone: Int32Array, zeroed: number): string {
    const { kinds, tableOf, firstEdge, inputs, coefficients, positions, domains, variableCount, lower } = this.problem;
    let shape = '';
    for (const node of cone) {
      if (node === zeroed) shape += ';zero';
      else if (node < variableCount)
        shape += `;${lower[node]}+${domains[node].size}/${this.idOf(domains[node].values)}`;
      else shape += `;${kinds[node]}:${tableOf[node]}:${lower[node]}:${this.problem.upper[node]}`;
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++)
        shape += ` ${cone.indexOf(inputs[edge])},${coefficients[edge]},${positions[edge]}`;
    }
    return shape;
  }

  private idOf(values: unknown): number {
    if (!this.domainIds.has(values)) this.domainIds.set(values, this.domainIds.size);
    return this.domainIds.get(values) as number;
  }
}
