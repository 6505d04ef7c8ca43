// What is known of each node under a partial assignment. All of it lies in one array, so that a trial is undone from
// one log and a fresh start is one copy.

import type { Problem } from '../../problem/problem.js';
import type { Meter } from './meter.js';

/** A node's cells. Its users see `LOWER` and `UPPER`; its own rule writes the next two, which wait to be published. */
export const LOWER = 0;
export const UPPER = 1;
export const NEXT_LOWER = 2;
export const NEXT_UPPER = 3;
/** For a constraint: how badly it is already broken. */
export const FAULT = 4;
/** How many of its inputs are not fixed. */
export const OPEN = 5;
export const CELLS_PER_NODE = 6;

/** How a kind of node narrows as its inputs do. Its bounds must hold for every completion of the assignment. */
export interface Rule {
  /** Whether it fixes the node once the inputs are fixed. If not, the kind's plain value does. */
  readonly isExact: boolean;
  /** Whether it reads `OPEN` although it is exact. */
  readonly readsOpen?: boolean;
  /** Sets the node up, from its inputs' first bounds. */
  start(node: number): void;
  /** The input on `edge` has narrowed from the given bounds. */
  change(node: number, edge: number, oldLower: number, oldUpper: number): void;
}

export class Bounds {
  cells: Float64Array;
  /** The cell of the summed faults. Each level's cost follows it. */
  readonly totals: number;
  /** By node: how many constraints it stands for. */
  readonly hardness: Int32Array;
  /** Nodes with something to publish, in a ring. */
  private readonly queue: Int32Array;
  private head = 0;
  private tail = 0;
  readonly isQueued: Uint8Array;
  private size: number;
  private isOnTrial = false;
  /** A cell and its old value, for each write of the trial. */
  private log = new Float64Array(1024);
  private logLength = 0;

  constructor(
    readonly problem: Problem,
    readonly meter: Meter,
  ) {
    this.totals = CELLS_PER_NODE * problem.nodeCount;
    this.size = this.totals + 1 + problem.costs.offsets.length;
    this.cells = new Float64Array(this.size);
    this.hardness = new Int32Array(problem.nodeCount);
    this.isQueued = new Uint8Array(problem.nodeCount);
    this.queue = new Int32Array(problem.nodeCount + 1);
  }

  /** Gives a rule `count` cells of its own, all 0, and returns the first. Only while setting up. */
  allocate(count: number): number {
    if (this.size + count > this.cells.length) {
      const larger = new Float64Array(Math.ceil(1.5 * (this.size + count)));
      larger.set(this.cells);
      this.cells = larger;
    }
    this.size += count;
    return this.size - count;
  }

  snapshot(): Float64Array {
    return this.cells.slice(0, this.size);
  }

  lower(node: number): number {
    return this.cells[CELLS_PER_NODE * node + LOWER];
  }

  upper(node: number): number {
    return this.cells[CELLS_PER_NODE * node + UPPER];
  }

  isFixed(node: number): boolean {
    return this.lower(node) === this.upper(node);
  }

  write(cell: number, value: number): void {
    if (this.isOnTrial) {
      if (this.logLength === this.log.length) this.growLog();
      const { log, logLength } = this;
      log[logLength] = cell;
      log[logLength + 1] = this.cells[cell];
      this.logLength = logLength + 2;
    }
    this.cells[cell] = value;
  }

  /** Returns the cell's new value. */
  add(cell: number, amount: number): number {
    if (amount !== 0) this.write(cell, this.cells[cell] + amount);
    return this.cells[cell];
  }

  narrow(node: number, lower: number, upper: number): void {
    const at = CELLS_PER_NODE * node;
    const { cells } = this;
    if (lower <= cells[at + NEXT_LOWER] && upper >= cells[at + NEXT_UPPER]) return;
    if (lower > cells[at + NEXT_LOWER]) this.write(at + NEXT_LOWER, lower);
    if (upper < cells[at + NEXT_UPPER]) this.write(at + NEXT_UPPER, upper);
    this.enqueue(node);
  }

  enqueue(node: number): void {
    if (this.isQueued[node] === 1) return;
    this.isQueued[node] = 1;
    this.queue[this.tail] = node;
    this.tail = this.tail + 1 === this.queue.length ? 0 : this.tail + 1;
  }

  /** The node that has waited longest, or -1. */
  dequeue(): number {
    if (this.head === this.tail) return -1;
    const node = this.queue[this.head];
    this.head = this.head + 1 === this.queue.length ? 0 : this.head + 1;
    this.isQueued[node] = 0;
    return node;
  }

  fault(node: number): number {
    return this.cells[CELLS_PER_NODE * node + FAULT];
  }

  /** The condition can no longer hold, and is so far from holding. */
  setFault(node: number, fault: number): void {
    if (this.hardness[node] > 0) this.add(this.totals, this.hardness[node] * (fault - this.fault(node)));
    this.write(CELLS_PER_NODE * node + FAULT, fault);
    this.narrow(node, 0, 0);
  }

  addFault(node: number, amount: number): void {
    if (amount > 0) this.setFault(node, this.fault(node) + amount);
  }

  beginTrial(): void {
    this.isOnTrial = true;
  }

  undoTrial(): void {
    const { cells, log } = this;
    for (let at = this.logLength - 2; at >= 0; at -= 2) cells[log[at] | 0] = log[at + 1];
    this.logLength = 0;
    this.isOnTrial = false;
  }

  private growLog(): void {
    const larger = new Float64Array(2 * this.log.length);
    larger.set(this.log);
    this.log = larger;
  }
}

/** A rule that keeps nothing, and looks at its inputs afresh at each change. */
export function stateless(update: (node: number) => void, isExact = false): Rule {
  return { isExact, start: update, change: update };
}

/** A rule that hears of each input once it is fixed. `prepare` may allocate the node's cells. */
export function whenFixed(bounds: Bounds, fixed: (node: number, edge: number) => void, prepare?: Rule['start']): Rule {
  const { firstEdge, inputs } = bounds.problem;
  const change = (node: number, edge: number): void => {
    if (bounds.isFixed(inputs[edge])) fixed(node, edge);
  };
  const start = (node: number): void => {
    prepare?.(node);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) change(node, edge);
  };
  return { isExact: false, start, change };
}
