// Sums over a function's cells, as nodes of a problem.
import { valueAt } from '../../../expressions/domain.js';
import type { Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import { LinearSum } from '../../../problem/linear-sum.js';
import type { Cell } from './sitter.js';

export function addSum(
  builder: ProblemBuilder,
  cells: readonly Cell[],
  amountOf: (cell: Cell, symbol: number, at: number) => number,
): Steps<number> {
  const sum = new LinearSum(builder);
  cells.forEach((cell, at) => {
    cell.symbolOf.forEach((symbol, position) => {
      const amount = amountOf(cell, symbol, at);
      if (amount !== 0) sum.addWhenEqual(cell.variable, valueAt(builder.domains[cell.variable], position), amount);
    });
  });
  return sum.build();
}
