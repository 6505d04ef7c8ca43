// Sorts a problem's constraints by the cheapest way to keep their conflicts counted.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { groupByKey, type Adjacency } from '../../../../problem/adjacency.js';
import { intColumn } from '../../../../problem/columns.js';
import { inputsOf, isFixed, kindOf, type Problem } from '../../../../problem/problem.js';
import { converter, type Factor, type FactorReader } from './factors.js';
import { linkFactors, MOST_LINKS, type Links } from './links.js';
import { followColumns, sizeOf, viewOf, type Slots, type View } from './slots.js';

export interface SideRule {
  readonly node: number;
  readonly scope: Int32Array;
}

export interface Rules {
  readonly slots: Slots;
  /** By slot: 0 if a rule on its variable alone forbids it. */
  readonly allowed: Uint8Array;
  /** By variable: those that must be in another column, each listed once. */
  readonly rivals: Adjacency;
  /** The other small rules, as tables in which 1 is a conflict. */
  readonly links: Links;
  /** What is too large for a table. */
  readonly side: readonly SideRule[];
  /** Whether nearly every rule that joins variables only asks them to differ, whatever the values. */
  readonly isPartition: boolean;
}

/** Whether, as far as the tables go, one value is about as good as another. */
export function hasInterchangeableValues({ isPartition, slots, allowed }: Rules): boolean {
  return isPartition && slots.count === slots.variableCount * slots.width && !allowed.includes(0);
}

/** Leaves out the constraints in `skipped`. Gives nothing if tables would not hold most of the rules. */
export function* readRules(
  reader: FactorReader,
  slots: Slots,
  skipped?: ReadonlySet<number>,
): Steps<Rules | undefined> {
  const sorter = new RuleSorter(reader, slots);
  const pace = new Pace();
  const seen = new Set(skipped);
  for (const node of reader.problem.constraints) {
    if (seen.has(node)) continue;
    seen.add(node);
    if (reader.problem.upper[node] === 0) return undefined;
    if (!sorter.addPlainPair(node)) yield* sorter.add(node);
    if (sorter.entries > MOST_LINKS) return undefined;
    if (pace.due(32)) yield;
  }
  return yield* sorter.finish();
}

class RuleSorter {
  /** About how many numbers the rules so far will take. */
  entries = 0;
  private readonly problem: Problem;
  private readonly allowed: Uint8Array;
  /** Two variables for each pair that must differ. */
  private readonly ends = intColumn();
  private readonly factors: Factor[] = [];
  private readonly groups: View[][] = [];
  private readonly side: SideRule[] = [];
  private readonly toConflicts = converter((holds) => 1 - holds);
  private readonly differTables = new Map<Float64Array, Map<string, boolean>>();
  /** By variable: the same for those whose slots have the same values and columns. */
  private readonly rowIds: Int32Array;
  private readonly rowIdOf = new Map<string, number>();
  private readonly pace = new Pace();

  constructor(
    private readonly reader: FactorReader,
    private readonly slots: Slots,
  ) {
    this.problem = reader.problem;
    this.allowed = new Uint8Array(slots.count).fill(1);
    this.rowIds = new Int32Array(slots.variableCount).fill(-1);
  }

  /** The commonest rule of all, `x.ne(y)` over equal domains, needs no table. */
  addPlainPair(node: number): boolean {
    const { problem } = this;
    const edge = problem.firstEdge[node];
    if (problem.firstEdge[node + 1] !== edge + 2 || kindOf(problem, node) !== 'allDifferent') return false;
    const one = problem.inputs[edge];
    const other = problem.inputs[edge + 1];
    if (Math.max(one, other) >= problem.variableCount || this.rowId(one) !== this.rowId(other)) return false;
    this.addPair(one, other);
    return true;
  }

  *add(node: number): Steps {
    if (kindOf(this.problem, node) === 'allDifferent' && (yield* this.addGroup(inputsOf(this.problem, node)))) return;
    const factor = yield* this.reader.read(node);
    if (factor === undefined || factor.scope.length === 0) {
      const scope = this.reader.scopes.variables(node) as Int32Array;
      this.side.push({ node, scope });
      this.entries += 8 * scope.length;
      yield;
    } else if (factor.scope.length === 1) {
      factor.table.forEach((holds, position) => (this.allowed[this.slots.first[factor.scope[0]] + position] &= holds));
    } else if (factor.scope.length === 2 && this.meansDiffer(factor)) this.addPair(factor.scope[0], factor.scope[1]);
    else this.factors.push(yield* this.toConflicts(factor));
    if (this.pace.due(this.slots.width + 200)) yield;
  }

  *finish(): Steps<Rules | undefined> {
    const { slots, allowed, side, factors, groups, ends } = this;
    const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size, 0);
    const tableEnds =
      total(factors.map(({ scope }) => scope.length)) +
      total(groups.map(({ length }) => length * Math.min(length - 1, slots.width)));
    const sideEnds = total(side.map(({ scope }) => scope.length));
    if (sideEnds > ends.length + tableEnds / 2) return undefined;
    for (let variable = 0; variable < slots.variableCount; variable++) {
      if (!allowed.subarray(slots.first[variable], slots.first[variable + 1]).includes(1)) return undefined;
      if (this.pace.due(16)) yield;
    }
    const links = yield* linkFactors(slots, factors, groups);
    if (links === undefined) return undefined;
    return { slots, allowed, side, links, rivals: yield* this.listRivals(), isPartition: ends.length > 10 * tableEnds };
  }

  private addPair(one: number, other: number): void {
    this.ends.push(one);
    this.ends.push(other);
    this.entries += 2;
  }

  /** Takes an `allDifferent` whose inputs are constants, or views of distinct variables. */
  private *addGroup(inputs: Int32Array): Steps<boolean> {
    const { problem, slots } = this;
    const taken = new Set<number>();
    const views: View[] = [];
    for (const input of inputs) {
      const view = viewOf(problem, input);
      if (isFixed(problem, input)) taken.add(problem.lower[input]);
      else if (view !== undefined) views.push(view);
      if (this.pace.due(2 * slots.width)) yield;
    }
    if (taken.size + new Set(views.map(({ variable }) => variable)).size < inputs.length) return false;
    for (const { variable, values } of taken.size > 0 ? views : []) {
      for (let position = 0; position < values.length; position++)
        if (taken.has(values[position])) this.allowed[slots.first[variable] + position] = 0;
      if (this.pace.due(2 * slots.width)) yield;
    }
    if (!followColumns(slots, views)) {
      this.groups.push(views);
      for (const { values } of views) this.entries += 2 * values.length;
      return true;
    }
    for (let one = 1; one < views.length; one++) {
      for (let other = 0; other < one; other++) this.addPair(views[one].variable, views[other].variable);
      if (this.entries > MOST_LINKS) break;
      if (this.pace.due(4 * one)) yield;
    }
    return true;
  }

  private meansDiffer({ scope: [one, other], table }: Factor): boolean {
    const known = this.differTables.get(table) ?? new Map<string, boolean>();
    this.differTables.set(table, known);
    const rows = `${this.rowId(one)} ${this.rowId(other)}`;
    if (!known.has(rows)) {
      const { first, columns } = this.slots;
      const size = sizeOf(this.slots, other);
      const differ = (tuple: number): boolean =>
        columns[first[one] + Math.floor(tuple / size)] !== columns[first[other] + (tuple % size)];
      known.set(
        rows,
        table.every((holds, tuple) => holds === +differ(tuple)),
      );
    }
    return known.get(rows) as boolean;
  }

  private rowId(variable: number): number {
    if (this.rowIds[variable] < 0) {
      const { first, columns } = this.slots;
      const { lower, values } = this.problem.domains[variable];
      const row = `${values?.join() ?? lower}|${columns.subarray(first[variable], first[variable + 1]).join()}`;
      if (!this.rowIdOf.has(row)) this.rowIdOf.set(row, this.rowIdOf.size);
      this.rowIds[variable] = this.rowIdOf.get(row) as number;
    }
    return this.rowIds[variable];
  }

  private *listRivals(): Steps<Adjacency> {
    const { variableCount } = this.slots;
    const ends = this.ends.view();
    const byVariable = yield* groupByKey(ends, variableCount);
    const first = new Int32Array(variableCount + 1);
    const items = intColumn(ends.length);
    const listedFor = new Int32Array(variableCount).fill(-1);
    for (let variable = 0; variable < variableCount; variable++) {
      for (let at = byVariable.first[variable]; at < byVariable.first[variable + 1]; at++) {
        const rival = ends[byVariable.items[at] ^ 1];
        if (listedFor[rival] !== variable) items.push(rival);
        listedFor[rival] = variable;
      }
      first[variable + 1] = items.length;
      if (this.pace.due(first[variable + 1] - first[variable])) yield;
    }
    return { first, items: items.view() };
  }
}
