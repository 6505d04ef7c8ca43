// The weights of the hard cells. Each rises while it is broken: one shared weight gives a stuck rule no reason to move.
import type { Evaluator } from '../../../engines/incremental/evaluator.js';

/** Weights are in cost for each unit of the cell. */
export class Weights {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly ceiling: number,
  ) {}

  fill(weight: number): void {
    const { evaluator } = this;
    const { hardCells, units } = evaluator.layout;
    for (const cell of hardCells) evaluator.setWeight(cell, weight / units[cell]);
  }

  /** Multiplies the weights of the broken cells, and then adds to them. */
  raise(factor: number, amount = 0): void {
    const { evaluator } = this;
    const { broken, layout } = evaluator;
    for (let index = 0; index < broken.size; index++) {
      const cell = broken.items[index];
      const unit = layout.units[cell];
      evaluator.setWeight(cell, Math.min(this.ceiling, evaluator.weightOf(cell) * unit * factor + amount) / unit);
    }
  }

  /** Multiplies every weight, keeping it at or above `floor`. */
  lower(factor: number, floor: number): void {
    const { evaluator } = this;
    const { hardCells, units } = evaluator.layout;
    for (let index = 0; index < hardCells.length; index++) {
      const cell = hardCells[index];
      evaluator.setWeight(cell, Math.max(floor / units[cell], evaluator.weightOf(cell) * factor));
    }
  }
}
