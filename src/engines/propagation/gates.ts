// Builds conditions out of clauses. A *condition* is a 0/1 view; clauses also take literals on bounds.
import { listDomain, positionOf, rangeDomain, valueAt, type Domain } from '../../expressions/domain.js';
import { SMALL_DOMAIN } from '../../problem/problem.js';
import { AT_LEAST, AT_MOST, EXACT } from './form.js';
import type { Solver } from './solver.js';
import { FALSE, TRUE } from './trail.js';

/** A condition for each value of a view, by position. */
export interface Cases {
  readonly domain: Domain;
  readonly conditions: Int32Array;
}

export function caseOf({ domain, conditions }: Cases, value: number): number {
  const position = domain.values === undefined ? value - domain.lower : positionOf(domain, value);
  return position < 0 || position >= conditions.length ? FALSE : conditions[position];
}

export const negated = (literals: readonly number[]): number[] => literals.map((literal) => literal ^ 1);

export class Gates {
  private readonly constants = new Map<number, number>([
    [1, TRUE],
    [0, FALSE],
  ]);
  /** By view. */
  private readonly domains = new Map<number, Domain>();
  private readonly cases = new Map<number, Cases>();
  private readonly looseCases = new Map<number, Map<number, number>>();
  private readonly disjunctions = new Map<string, number>();

  constructor(readonly solver: Solver) {}

  constant(value: number): number {
    if (!this.constants.has(value)) this.constants.set(value, this.solver.addVariable(value, value));
    return this.constants.get(value) as number;
  }

  condition(): number {
    return this.solver.addVariable(0, 1);
  }

  variable({ lower, upper, size, values }: Domain): number {
    if (size === 1) return this.constant(lower);
    const { solver } = this;
    const view = solver.addVariable(lower, upper);
    if (values === undefined) return view;
    this.domains.set(view, { lower, upper, size, values });
    for (let at = 1; at < size; at++) {
      if (values[at] > values[at - 1] + 1)
        solver.addClause([solver.literals.atMost(view, values[at - 1]), solver.literals.atLeast(view, values[at])]);
    }
    return view;
  }

  domainOf(view: number): Domain {
    const { rootLower } = this.solver.trail;
    return this.domains.get(view) ?? rangeDomain(rootLower[view], 1 - rootLower[view ^ 1]);
  }

  isSmall(view: number): boolean {
    return this.domainOf(view).size <= SMALL_DOMAIN;
  }

  /** The condition `view == value`. */
  equals(view: number, value: number): number {
    const cases = this.cases.get(view);
    if (cases !== undefined) return caseOf(cases, value);
    const known = this.looseCases.get(view) ?? new Map<number, number>();
    this.looseCases.set(view, known);
    if (!known.has(value)) known.set(value, this.addCase(view, this.domainOf(view), value));
    return known.get(value) as number;
  }

  casesOf(view: number): Cases {
    let cases = this.cases.get(view);
    if (cases === undefined) {
      const domain = this.domainOf(view);
      const known = this.looseCases.get(view);
      const conditions = new Int32Array(domain.size);
      for (let position = 0; position < domain.size; position++) {
        const value = valueAt(domain, position);
        conditions[position] = known?.get(value) ?? this.addCase(view, domain, value);
      }
      this.cases.set(view, (cases = { domain, conditions }));
    }
    return cases;
  }

  /** The cases of a view, if anything has asked for them. */
  knownCases(view: number): Cases | undefined {
    return this.cases.get(view);
  }

  /** The condition that some literal holds. */
  any(literals: readonly number[]): number {
    const { solver } = this;
    if (literals.some((literal) => solver.literals.isTrue(literal))) return TRUE;
    const open = literals.filter((literal) => !solver.literals.isTrue(literal ^ 1));
    if (open.length === 0) return FALSE;
    if (open.length === 1 && solver.literals.views[open[0]] === open[0]) return open[0];
    const result = this.condition();
    this.defineAll(
      result ^ 1,
      EXACT,
      negated(open).map((literal) => [literal]),
    );
    return result;
  }

  all(literals: readonly number[]): number {
    return this.any(negated(literals)) ^ 1;
  }

  /** Ties a condition to a list of clauses all holding, as far as `need` asks. Returns the condition. */
  defineAll(holds: number, need: number, clauses: readonly (readonly number[])[]): number {
    const { solver } = this;
    if (need & AT_MOST) for (const clause of clauses) solver.addClause([holds ^ 1, ...clause]);
    if (!(need & AT_LEAST)) return holds;
    if (clauses.length === 1) for (const literal of clauses[0]) solver.addClause([holds, literal ^ 1]);
    else
      solver.addClause([holds, ...clauses.map((clause) => (clause.length === 1 ? clause[0] : this.any(clause)) ^ 1)]);
    return holds;
  }

  /** The condition that a view has one of the positions that `isChosen` picks. */
  among(view: number, isChosen: (position: number) => boolean): number {
    const sides: [number[], number[]] = [[], []];
    this.casesOf(view).conditions.forEach((condition, position) => sides[+isChosen(position)].push(condition));
    const side = +(sides[1].length < sides[0].length || (sides[1].length === sides[0].length && isChosen(0)));
    const [fewer, more] = [sides[side], sides[1 - side]];
    if (fewer.length <= 1) return (fewer[0] ?? FALSE) ^ side ^ 1;
    const key = fewer.join();
    let result = this.disjunctions.get(key);
    if (result === undefined) {
      this.disjunctions.set(key, (result = this.any(fewer)));
      this.defineAll(result ^ 1, EXACT, [more]);
    }
    return result ^ side ^ 1;
  }

  /** A view whose value is the table's entry at the position of another view. */
  lookup(view: number, table: ArrayLike<number>): number {
    const { solver } = this;
    const { conditions } = this.casesOf(view);
    const groups = new Map<number, number[]>();
    conditions.forEach((condition, position) => {
      if (groups.get(table[position])?.push(condition) === undefined) groups.set(table[position], [condition]);
    });
    const values = [...groups.keys()].sort((first, second) => first - second);
    const [least, most] = [values[0], values[values.length - 1]];
    if (least === most) return this.constant(least);
    if (least === 0 && most === 1) return this.among(view, (position) => table[position] === 1);
    const result = solver.addVariable(least, most);
    if (least >= -(2 ** 31) && most < 2 ** 31) this.domains.set(result, listDomain(values));
    const known = new Map<number, number>();
    this.looseCases.set(result, known);
    values.forEach((value, index) => {
      const condition = this.any(groups.get(value) as number[]);
      known.set(value, condition);
      this.tieCase(condition, result, value, values[index + 1] ?? value + 1);
      if (index > 0)
        solver.addClause([solver.literals.atMost(result, values[index - 1]), solver.literals.atLeast(result, value)]);
    });
    return result;
  }

  private addCase(view: number, domain: Domain, value: number): number {
    const position = positionOf(domain, value);
    if (position < 0 || domain.size === 1) return position < 0 ? FALSE : TRUE;
    if (domain.lower === 0 && domain.upper === 1) return view ^ value ^ 1;
    const next = position + 1 < domain.size ? valueAt(domain, position + 1) : value + 1;
    return this.tieCase(this.condition(), view, value, next);
  }

  private tieCase(condition: number, view: number, value: number, next: number): number {
    const { solver } = this;
    const [reached, passed] = [solver.literals.atLeast(view, value), solver.literals.atLeast(view, next)];
    solver.addClause([condition ^ 1, reached]);
    solver.addClause([condition ^ 1, passed ^ 1]);
    solver.addClause([condition, reached ^ 1, passed]);
    return condition;
  }
}
