// The rules and costs that call a user's function on one row alone. Pricing can only try them on whole plans.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { mix } from '../../../problem/hash-index.js';
import { kindOf, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import type { Menu } from '../moves/menu.js';
import type { Rows } from './rows.js';
import type { Weighting } from './sums.js';

/** A cone may have so many nodes for each place of the longest row. */
const NODES_PER_PLACE = 4;
const CACHE_LINES = 2 ** 17;

/** Its cone lacks the variables. A rule has no weight. */
interface Term {
  readonly cone: Int32Array;
  readonly weight: number | undefined;
}

export class RowFunctions {
  /** How many terms it has worked out. */
  calls = 0;
  private readonly direct: DirectEvaluator;
  /** A line is a second hash of a plan, and its cost. A collision would only mislead the search. */
  private readonly cache = new Float64Array(2 * CACHE_LINES).fill(NaN);

  /** Marks what it takes over in `isKept` and `granted`. Gives nothing if that is nothing. */
  static *find(
    problem: Problem,
    menu: Menu,
    rows: Rows,
    { isKept, granted, factors }: Weighting,
  ): Steps<RowFunctions | undefined> {
    if (problem.functions.length === 0) return undefined;
    const { constraints, costs, firstEdge, inputs } = problem;
    const pace = new Pace();
    const isCalling = new Uint8Array(problem.nodeCount);
    for (let node = problem.variableCount; node < problem.nodeCount; node++) {
      isCalling[node] = +(kindOf(problem, node) === 'call');
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) isCalling[node] |= isCalling[inputs[edge]];
      if (pace.due(firstEdge[node + 1] - firstEdge[node])) yield;
    }
    const longest = rows.first.reduce((most, first, row) => Math.max(most, first - (rows.first[row - 1] ?? 0)));
    const scopes = new Scopes(problem);
    const terms = new Map<number, Term[]>();
    const take = (node: number, weight?: number): boolean => {
      const cone = isCalling[node] === 1 ? scopes.cone(node, NODES_PER_PLACE * longest) : undefined;
      if (cone === undefined) return false;
      const owners = scopes.variablesIn(cone).map((variable) => rows.rowAt[rows.placeOf[variable]] ?? -1);
      const [row] = owners;
      if (!(row >= 0 && row < rows.sequenceCount) || owners.some((owner) => owner !== row)) return false;
      terms.set(row, [...(terms.get(row) ?? []), { cone: cone.subarray(owners.length), weight }]);
      return true;
    };
    for (const [constraint, node] of constraints.entries()) {
      if (isKept[constraint] === 0 && take(node)) isKept[constraint] = 1;
      if (pace.due(32 * longest * isCalling[node])) yield;
    }
    for (const [term, node] of costs.nodes.entries()) {
      if (!granted.has(term) && take(node, costs.weights[term] * factors[costs.levels[term]])) granted.add(term);
      if (pace.due(32 * longest * isCalling[node])) yield;
    }
    return terms.size > 0 ? new RowFunctions(problem, menu, rows, terms) : undefined;
  }

  private constructor(
    problem: Problem,
    private readonly menu: Menu,
    private readonly rows: Rows,
    /** By row; the rules come first. */
    private readonly terms: ReadonlyMap<number, readonly Term[]>,
  ) {
    this.direct = new DirectEvaluator(problem, KINDS);
  }

  get hasRules(): boolean {
    return [...this.terms.values()].some(([first]) => first.weight === undefined);
  }

  bearsOn(row: number): boolean {
    return this.terms.has(row);
  }

  /** For a position at each of the row's places. It is infinite if a rule is broken. */
  costOf(row: number, positions: Int32Array): number {
    const { cache, direct } = this;
    const { first, variables } = this.rows;
    const length = first[row + 1] - first[row];
    // A bare row number would cancel against the first position.
    let hash = mix(1, row);
    let check = mix(hash, row);
    for (let offset = 0; offset < length; offset++) {
      hash = mix(hash, positions[offset]);
      check = mix(check, positions[offset] + offset);
    }
    const line = 2 * (hash & (CACHE_LINES - 1));
    if (cache[line] === check) return cache[line + 1];
    for (let offset = 0; offset < length; offset++) {
      const variable = variables[first[row] + offset];
      direct.values[variable] = this.menu.valueAt(variable, positions[offset]);
    }
    let cost = 0;
    for (const { cone, weight } of this.terms.get(row) ?? []) {
      this.calls++;
      const value = direct.updateAll(cone);
      cost += weight !== undefined ? weight * value : value === 1 ? 0 : Infinity;
      if (cost === Infinity) break;
    }
    cache[line] = check;
    return (cache[line + 1] = cost);
  }
}
