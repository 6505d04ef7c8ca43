// Gives a problem's nodes their cells, on demand. This is what a kind's incremental form builds with.
import { magnitude, rangeOfValues } from '../../expressions/arithmetic.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import { dataOf, inputsOf, isFixed, kindOf, SMALL_DOMAIN, valuesOf, type Problem } from '../../problem/problem.js';
import { commonValue } from '../../problem/table-pool.js';
import type { Kind, NodeFunction } from '../kind.js';
import { flagShape, IDENTITY, type Shape, type Tracker } from './form.js';
import { Wiring } from './wiring.js';

/** Distances are capped here, so that sums of them stay exact. */
export const FARTHEST = 2 ** 40;
/** The changes of a value up to this size are exact. */
const LARGEST_SUMMED = 2 ** 52;
const DEEPEST_FEED = 4;

const enum Aspect {
  Value,
  DistanceToTrue,
  DistanceToFalse,
}

/** A table as one value, and the positions at which it differs. */
interface Outline {
  readonly base: number;
  readonly positions: readonly number[];
  readonly magnitude: number;
}

function outlineOf(table: ArrayLike<number>, base = commonValue(table)): Outline {
  const positions: number[] = [];
  for (let position = 0; position < table.length; position++) if (table[position] !== base) positions.push(position);
  return { base, positions, magnitude: magnitude(rangeOfValues(table)) };
}

export class Network {
  readonly wiring: Wiring;
  /** By `3 * node + aspect`. */
  private readonly cells: Int32Array;
  private readonly undefinedCells: number[] = [];
  private readonly outlines = new Map<ArrayLike<number>, Outline>();
  private feedDepth = 0;

  /** `uses` says, by node, how many nodes and rules read it. */
  constructor(
    readonly problem: Problem,
    private readonly kinds: readonly Kind[],
    readonly uses: Int32Array,
  ) {
    this.wiring = new Wiring(problem);
    this.cells = new Int32Array(3 * problem.nodeCount).fill(-1);
  }

  kindOf(node: number): Kind {
    return this.kinds[this.problem.kinds[node]];
  }

  /** A new cell with an empty sum. */
  addCell(shape: Shape = IDENTITY): number {
    const cell = this.wiring.addCell();
    this.wiring.setShape(cell, shape);
    return cell;
  }

  /** The cell whose output is the node's value. */
  valueCell(node: number): number {
    return this.cellOf(node, Aspect.Value);
  }

  /** The cell whose output is 0 exactly when the condition is as `wanted`. */
  distanceCell(node: number, wanted: boolean): number {
    if (kindOf(this.problem, node) === 'not') return this.distanceCell(inputsOf(this.problem, node)[0], !wanted);
    return this.cellOf(node, wanted ? Aspect.DistanceToTrue : Aspect.DistanceToFalse);
  }

  /** Whether the node's changes are too large to be added up exactly, so that it must be watched instead. */
  isHuge(node: number): boolean {
    return Math.max(-this.problem.lower[node], this.problem.upper[node]) > LARGEST_SUMMED;
  }

  /** Adds `factor` times the node's value to a cell's sum. */
  feed(cell: number, node: number, factor: number): void {
    const { problem, wiring } = this;
    if (isFixed(problem, node)) return wiring.addConstant(cell, factor * problem.lower[node]);
    if (node < problem.variableCount) return wiring.addSlope(cell, node, factor);
    const isFed = ++this.feedDepth <= DEEPEST_FEED && this.kindOf(node).incremental?.feed?.(this, node, cell, factor);
    this.feedDepth--;
    if (!isFed) this.link(cell, this.valueCell(node), factor);
  }

  /** Adds `factor` times another cell's output to a cell's sum. */
  link(cell: number, source: number, factor: number): void {
    this.wiring.links.add(source, cell, factor);
  }

  /** Adds `factor` times the table's entry at a small variable's position to a cell's sum. */
  feedTable(cell: number, variable: number, table: ArrayLike<number>, factor: number): void {
    let outline = this.outlines.get(table);
    if (outline === undefined) this.outlines.set(table, (outline = outlineOf(table)));
    const { base, positions } = Math.abs(factor) * outline.magnitude > FARTHEST ? outlineOf(table, 0) : outline;
    this.wiring.addConstant(cell, factor * base);
    for (const position of positions) this.wiring.addEntry(cell, variable, position, factor * (table[position] - base));
  }

  /** For a small variable or a lookup: the variable, and the node's value at each of its positions. */
  viewOf(node: number): { variable: number; table: ArrayLike<number> } | undefined {
    const { problem } = this;
    const variable = kindOf(problem, node) === 'lookup' ? inputsOf(problem, node)[0] : node;
    return problem.domains[variable]?.size <= SMALL_DOMAIN ? { variable, table: valuesOf(problem, node) } : undefined;
  }

  /** Makes the cell's output that of a tracker over these nodes' values. */
  track(cell: number, nodes: ArrayLike<number>, create: (inputs: Float64Array) => Tracker): void {
    const { problem, wiring } = this;
    wiring.setTracker(cell, nodes.length, (inputs) => {
      for (let index = 0; index < nodes.length; index++) inputs[index] = problem.lower[nodes[index]];
      return create(inputs);
    });
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (isFixed(problem, node)) continue;
      if (node < problem.variableCount) wiring.addWatcher(cell, index, node);
      else if (kindOf(problem, node) === 'lookup')
        wiring.addWatcher(cell, index, inputsOf(problem, node)[0], dataOf(problem, node));
      else wiring.links.add(this.valueCell(node), ~cell, index);
    }
  }

  /** Makes the cell's output that of a tracker over other cells' outputs. */
  trackCells(cell: number, sources: readonly number[], create: (inputs: Float64Array) => Tracker): void {
    this.wiring.setTracker(cell, sources.length, create);
    sources.forEach((source, index) => this.wiring.links.add(source, ~cell, index));
  }

  /** Defines the cells asked for so far, and those that they ask for. */
  *complete(): Steps {
    const { firstEdge } = this.problem;
    const pace = new Pace();
    for (let key = this.undefinedCells.pop(); key !== undefined; key = this.undefinedCells.pop()) {
      const node = Math.floor(key / 3);
      const entriesBefore = this.wiring.entries.sources.length;
      if (key % 3 === Aspect.Value) this.defineValue(node, this.cells[key]);
      else this.defineDistance(node, this.cells[key], key % 3 === Aspect.DistanceToTrue);
      if (pace.due(64 + firstEdge[node + 1] - firstEdge[node] + this.wiring.entries.sources.length - entriesBefore))
        yield;
    }
  }

  private cellOf(node: number, aspect: Aspect): number {
    const key = 3 * node + aspect;
    if (this.cells[key] < 0) {
      this.cells[key] = this.wiring.addCell();
      this.undefinedCells.push(key);
    }
    return this.cells[key];
  }

  private defineValue(node: number, cell: number): void {
    const { incremental, value } = this.kindOf(node);
    if (incremental?.value?.(this, node, cell)) return;
    if (node < this.problem.variableCount || isFixed(this.problem, node)) {
      this.wiring.setShape(cell, IDENTITY);
      this.feed(cell, node, 1);
    } else if (incremental?.distance !== undefined && incremental.value === undefined) this.flagDistance(node, cell);
    else this.recompute(node, cell, value);
  }

  /** Makes the cell's output the value of a condition, from its distance. */
  flagDistance(node: number, cell: number): void {
    this.wiring.setShape(cell, flagShape(0, 0));
    this.link(cell, this.distanceCell(node, true), 1);
  }

  private defineDistance(node: number, cell: number, wanted: boolean): void {
    const { incremental, distance } = this.kindOf(node);
    if (incremental?.distance?.(this, node, cell, wanted)) return;
    if (wanted && distance !== undefined)
      return this.recompute(node, cell, (...site) => Math.min(FARTHEST, distance(...site)));
    this.wiring.setShape(cell, flagShape(+wanted, +wanted, false));
    this.feed(cell, node, 1);
  }

  private recompute(node: number, cell: number, compute: NodeFunction): void {
    const { problem } = this;
    const data = dataOf(problem, node);
    this.track(cell, inputsOf(problem, node), (inputs) => ({ output: () => compute(inputs, data, problem, node) }));
  }
}
