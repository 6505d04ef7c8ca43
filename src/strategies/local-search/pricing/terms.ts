// Reads nodes as sums of terms, each of which depends on one place, or on two neighbours in a row.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { valueAt } from '../../../expressions/domain.js';
import { floatColumn, intColumn, type Column } from '../../../problem/columns.js';
import { dataOf, isFixed, kindOf, SMALL_DOMAIN, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import { classify } from '../sequences/readers.js';
import type { Rows } from './rows.js';

const LARGEST_PAIR_TERM = 16;
const MOST_PAIR_CLASSES = 1024;
const DEEPEST = 4;

/** A term on a place and the one before it, by the classes of their positions. */
export interface PairTerm {
  readonly sum: number;
  readonly place: number;
  readonly earlierClasses: readonly number[];
  readonly classes: readonly number[];
  readonly width: number;
  readonly table: readonly number[];
}

/** No amount is negative, so a sum only grows along a row. */
export class Terms {
  /** The terms on one place, in parallel. */
  readonly sums: Column<Int32Array>;
  readonly places: Column<Int32Array>;
  readonly positions: Column<Int32Array>;
  readonly amounts: Column<Float64Array>;
  readonly pairs: PairTerm[] = [];
  /** Of the last node that was read: its constant, its terms' mean amount, and their rows' range. */
  constant = 0;
  unit = 1;
  firstRow = 0;
  lastRow = 0;
  private sum = 0;
  private total = 0;
  private count = 0;
  private readonly table = new Float64Array(SMALL_DOMAIN);
  private readonly scopes: Scopes;
  private readonly direct: DirectEvaluator;

  constructor(
    private readonly problem: Problem,
    private readonly rows: Rows,
  ) {
    // Growing them would take long copies.
    const capacity = 2 * problem.inputs.length;
    [this.sums, this.places, this.positions] = [intColumn(capacity), intColumn(capacity), intColumn(capacity)];
    this.amounts = floatColumn(capacity);
    this.scopes = new Scopes(problem);
    this.direct = new DirectEvaluator(problem, KINDS);
  }

  /** Adds the terms of `factor` times the node to a sum. If it has another form, adds nothing and returns false. */
  read(sum: number, node: number, factor: number): boolean {
    const [singleCount, pairCount] = [this.sums.length, this.pairs.length];
    this.sum = sum;
    this.constant = this.total = this.count = 0;
    this.firstRow = Infinity;
    this.lastRow = -1;
    const isRead = this.add(node, factor, 0);
    this.unit = this.total / this.count || 1;
    if (isRead) return true;
    this.sums.length = this.places.length = this.positions.length = this.amounts.length = singleCount;
    this.pairs.length = pairCount;
    return false;
  }

  private add(node: number, factor: number, depth: number): boolean {
    const { problem, table } = this;
    if (isFixed(problem, node)) {
      this.constant += factor * problem.lower[node];
      return true;
    }
    const kind = kindOf(problem, node);
    const input = problem.inputs[problem.firstEdge[node]];
    if (kind === 'linear') return depth < DEEPEST && this.addLinear(node, factor, depth);
    if (kind !== 'variable' && kind !== 'lookup') return this.addPair(node, factor);
    const variable = kind === 'lookup' ? input : node;
    const domain = problem.domains[variable];
    if (this.rows.placeOf[variable] < 0) return false;
    for (let position = 0; position < domain.size; position++)
      table[position] = factor * (kind === 'lookup' ? dataOf(problem, node)[position] : valueAt(domain, position));
    this.addTable(variable);
    return true;
  }

  private addLinear(node: number, factor: number, depth: number): boolean {
    const { firstEdge, inputs, positions, coefficients, domains } = this.problem;
    this.constant += factor * dataOf(this.problem, node)[0];
    for (let edge = firstEdge[node], end = firstEdge[node + 1]; edge < end; edge++) {
      const input = inputs[edge];
      const amount = factor * coefficients[edge];
      if (positions[edge] === WHOLE_VALUE) {
        if (!this.add(input, amount, depth + 1)) return false;
      } else if (amount > 0) this.addEntry(input, positions[edge], amount);
      else {
        this.table.fill(0, 0, domains[input].size);
        for (; edge < end && inputs[edge] === input; edge++) this.table[positions[edge]] = factor * coefficients[edge];
        edge--;
        this.addTable(input);
      }
    }
    return true;
  }

  private addTable(variable: number): void {
    const { table } = this;
    const { size } = this.problem.domains[variable];
    let least = Infinity;
    for (let position = 0; position < size; position++) least = Math.min(least, table[position]);
    this.constant += least;
    for (let position = 0; position < size; position++)
      if (table[position] > least) this.addEntry(variable, position, table[position] - least);
  }

  private addEntry(variable: number, position: number, amount: number): void {
    const place = this.rows.placeOf[variable];
    this.sums.push(this.sum);
    this.places.push(place);
    this.positions.push(position);
    this.amounts.push(amount);
    this.note(place, amount);
  }

  private note(place: number, amount: number): void {
    this.total += amount;
    this.count++;
    this.firstRow = Math.min(this.firstRow, this.rows.rowAt[place]);
    this.lastRow = Math.max(this.lastRow, this.rows.rowAt[place]);
  }

  private addPair(node: number, factor: number): boolean {
    const { problem, direct } = this;
    const { placeOf, rowAt, variables } = this.rows;
    const cone = this.scopes.cone(node, LARGEST_PAIR_TERM);
    if (cone === undefined || cone.some((part) => kindOf(problem, part) === 'call')) return false;
    const [before, place, ...others] = this.scopes
      .variablesIn(cone)
      .map((variable) => placeOf[variable])
      .sort();
    if (others.length > 0 || before < 0 || place !== before + 1 || rowAt[before] !== rowAt[place]) return false;
    const [earlier, later] = [variables[before], variables[place]];
    const [earlierClasses, classes] = [classify(problem, cone, earlier), classify(problem, cone, later)];
    const [height, width] = [Math.max(...earlierClasses) + 1, Math.max(...classes) + 1];
    if (height * width > MOST_PAIR_CLASSES) return false;
    const values = Array.from({ length: height * width }, (_, tuple) => {
      direct.values[earlier] = valueAt(problem.domains[earlier], earlierClasses.indexOf(Math.floor(tuple / width)));
      direct.values[later] = valueAt(problem.domains[later], classes.indexOf(tuple % width));
      return factor * direct.updateAll(cone);
    });
    const least = Math.min(...values);
    const table = values.map((value) => value - least);
    this.constant += least;
    this.pairs.push({ sum: this.sum, place, earlierClasses, classes, width, table });
    this.note(place, Math.max(...table));
    return true;
  }
}
