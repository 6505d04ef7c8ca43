// The cells of a network and their connections, as lists in the order that they were made.
import { floatColumn, intColumn, type Column } from '../../problem/columns.js';
import type { Problem } from '../../problem/problem.js';
import { TablePool } from '../../problem/table-pool.js';
import type { Shape, Tracker } from './form.js';
import { Response } from './layout.js';

export class Connections {
  readonly sources: Column<Int32Array>;
  readonly targets: Column<Int32Array>;
  readonly amounts: Column<Float64Array>;

  constructor(capacity?: number) {
    this.sources = intColumn(capacity);
    this.targets = intColumn(capacity);
    this.amounts = floatColumn(capacity);
  }

  add(source: number, target: number, amount: number): void {
    this.sources.push(source);
    this.targets.push(target);
    this.amounts.push(amount);
  }
}

export class Wiring {
  /** By cell. */
  readonly constants = floatColumn();
  readonly cellResponses = intColumn();
  readonly responses = floatColumn();
  readonly firstSlot: Int32Array;
  slotCount = 0;
  /** From slots. */
  readonly entries: Connections;
  /** From variables; beside each, what a unit of position adds. */
  readonly slopes = new Connections();
  readonly perPosition = floatColumn();
  /** From variables; the amount is the input's index, and beside each is the offset of its lookup, or -1. */
  readonly watchers = new Connections();
  readonly watcherTables = intColumn();
  /** From cells; for a tracker's input the target is `~cell`, and the amount its index. */
  readonly links = new Connections();
  readonly trackers: Tracker[] = [];
  readonly trackerInputs: Float64Array[] = [];
  private readonly offsets = new Map<Float64Array, number>();
  private readonly shapes = new TablePool();

  constructor(readonly problem: Problem) {
    this.firstSlot = new Int32Array(problem.variableCount).fill(-1);
    this.entries = new Connections(2 * problem.inputs.length);
  }

  get cellCount(): number {
    return this.constants.length;
  }

  addCell(): number {
    this.cellResponses.push(0);
    return this.constants.push(0);
  }

  setShape(cell: number, { low, high, below, above, jump, inside }: Shape): void {
    const fields = [low, high, below, above, jump, inside];
    this.cellResponses.items[cell] =
      (this.offsetOf(this.shapes.tables[this.shapes.intern(fields)]) << 2) | Response.Shape;
  }

  setTable(cell: number, table: Float64Array): void {
    this.cellResponses.items[cell] = (this.offsetOf(table) << 2) | Response.Table;
  }

  setTracker(cell: number, inputCount: number, create: (inputs: Float64Array) => Tracker): void {
    const inputs = new Float64Array(inputCount);
    this.cellResponses.items[cell] = (this.trackers.length << 2) | Response.Tracker;
    this.trackerInputs.push(inputs);
    this.trackers.push(create(inputs));
  }

  addConstant(cell: number, amount: number): void {
    this.constants.items[cell] += amount;
  }

  /** Adds `amount` to the cell while a small variable has `position`. */
  addEntry(cell: number, variable: number, position: number, amount: number): void {
    if (this.firstSlot[variable] < 0) {
      this.firstSlot[variable] = this.slotCount;
      this.slotCount += this.problem.domains[variable].size;
    }
    this.entries.add(this.firstSlot[variable] + position, cell, amount);
  }

  /** Adds a multiple of a variable's value and a multiple of its position to the cell. */
  addSlope(cell: number, variable: number, perValue: number, perPosition = 0): void {
    const domain = this.problem.domains[variable];
    if (domain.size === 1) this.addConstant(cell, perValue * domain.lower);
    else {
      this.slopes.add(variable, cell, perValue);
      this.perPosition.push(perPosition);
    }
  }

  addWatcher(cell: number, index: number, variable: number, lookup?: Float64Array): void {
    this.watchers.add(variable, cell, index);
    this.watcherTables.push(lookup === undefined ? -1 : this.offsetOf(lookup));
  }

  private offsetOf(numbers: Float64Array): number {
    let offset = this.offsets.get(numbers);
    if (offset === undefined) {
      this.offsets.set(numbers, (offset = this.responses.length));
      for (const number of numbers) this.responses.push(number);
    }
    return offset;
  }
}
