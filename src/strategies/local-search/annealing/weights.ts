// The weights of the hard cells. Each rises while it is broken: one shared weight gives a stuck rule no reason to move.
import type { Steps } from '../../../expressions/steps.js';
import { inChunks } from '../../../problem/adjacency.js';
import { inputsOf, kindOf } from '../../../problem/problem.js';
import type { SearchContext } from '../../search.js';
import { isBlind } from '../sequences/find.js';
import type { Board } from '../moves/move.js';

/** A function of many variables gives no way back once it is broken, so it counts as this many units. */
const BLIND_UNITS = 5000;
const MOST_HEFT = 16;
const MEMORY_KEY = 'hard weights';

/** Weights are in cost for each unit of the cell. */
export class Weights {
  private readonly cells: Int32Array;
  /** By cell. */
  private readonly units: Float64Array;
  /** By cell: how many times the usual weight it starts with. */
  private readonly heft: Float64Array;

  constructor(
    private readonly board: Board,
    private readonly ceiling: number,
  ) {
    const { problem } = board;
    const { hardCells, units, constraintOf } = board.evaluator.layout;
    this.cells = hardCells;
    this.units = units.slice();
    this.heft = new Float64Array(units.length).fill(1);
    for (const cell of hardCells) {
      const node = problem.constraints[constraintOf[cell]];
      if (isBlind(problem, node)) this.units[cell] /= BLIND_UNITS;
    }
  }

  fill(weight: number): void {
    const { cells, units, heft } = this;
    for (let index = 0; index < cells.length; index++)
      this.board.evaluator.setWeight(cells[index], (weight * heft[cells[index]]) / units[cells[index]]);
  }

  /** Multiplies the weights of the broken cells, and then adds to them. */
  raise(factor: number, amount = 0): void {
    const { evaluator } = this.board;
    const { broken } = evaluator;
    for (let index = 0; index < broken.size; index++) {
      const cell = broken.items[index];
      const unit = this.units[cell];
      evaluator.setWeight(cell, Math.min(this.ceiling, evaluator.weightOf(cell) * unit * factor + amount) / unit);
    }
  }

  /** Multiplies every weight, keeping it at or above `floor`. */
  lower(factor: number, floor: number): void {
    const { cells, units } = this;
    const { evaluator } = this.board;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      evaluator.setWeight(cell, Math.max(floor / units[cell], evaluator.weightOf(cell) * factor));
    }
  }

  /** Notes, for the next revision of a plan, which rules have needed more than `usual`. */
  *remember(context: SearchContext, usual: number): Steps {
    const hefts = new Map<string, number>();
    yield* this.visit((cell) => {
      const heft = (this.board.evaluator.weightOf(cell) * this.units[cell]) / usual;
      if (heft > 2) hefts.set(this.nameOf(context, cell), Math.min(MOST_HEFT, heft));
    });
    context.memory.set(MEMORY_KEY, hefts);
  }

  *recall(context: SearchContext): Steps {
    const hefts = context.memory.get(MEMORY_KEY) as Map<string, number> | undefined;
    if (hefts?.size) yield* this.visit((cell) => (this.heft[cell] = hefts.get(this.nameOf(context, cell)) ?? 1));
  }

  private *visit(work: (cell: number) => void): Steps {
    yield* inChunks(this.cells.length, (from, to) => this.cells.subarray(from, to).forEach(work));
  }

  /** A constraint is known by its kind, its limits, and the first and last variable below it. */
  private nameOf({ nameOf }: SearchContext, cell: number): string {
    const { problem, evaluator } = this.board;
    const root = problem.constraints[evaluator.layout.constraintOf[cell]];
    const ends = [0, -1].map((side) => {
      let node = root;
      while (inputsOf(problem, node).length > 0) node = inputsOf(problem, node).at(side) as number;
      return node < problem.variableCount ? nameOf(node) : '';
    });
    return JSON.stringify([
      kindOf(problem, root),
      problem.tables[problem.tableOf[root]].subarray(0, 2).join(),
      ...ends,
    ]);
  }
}
