// Measures how much a change moves the costs, to set the range of temperatures and to weigh the levels.
import { CALL_WORK, Pace, type Steps } from '../../../expressions/steps.js';
import type { Board } from '../moves/move.js';

const SAMPLES = 400;
/** The least step of a level outweighs the largest seen at the next by this much. */
const LEVEL_GAP = 8;
/** Past this ratio, sums of weighted changes would drown the lowest level in rounding. */
const LARGEST_FACTOR = 1e12;

export interface Scale {
  /** The least change in the weighted costs that matters, and a large one. */
  readonly least: number;
  readonly large: number;
  /** By level: what its costs are multiplied by. */
  readonly factors: readonly number[];
}

/** By level: the sizes of the changes that random moves made, rising. */
function* sampleChanges(board: Board): Steps<number[][]> {
  const { evaluator, problem } = board;
  const costs = new Float64Array(evaluator.costs.length);
  const changes = Array.from(costs, (): number[] => []);
  const pace = new Pace();
  for (let sample = Math.min(SAMPLES, 20 * board.menu.free.length); sample > 0 && costs.length > 0; sample--) {
    board.change(board.anyVariable());
    evaluator.preview(costs);
    const work = 16 * evaluator.cells.logLength + (problem.functions.length > 0 ? CALL_WORK : 0);
    evaluator.undo();
    costs.forEach(
      (cost, level) => cost !== evaluator.costs[level] && changes[level].push(Math.abs(cost - evaluator.costs[level])),
    );
    if (pace.due(work)) yield;
  }
  return changes.map((sizes) => sizes.sort((first, second) => first - second));
}

/** Sets the cost cells' weights. */
export function* weighCosts(board: Board): Steps<Scale> {
  const { evaluator, problem } = board;
  const changes = yield* sampleChanges(board);
  const cheapest = changes.map(() => Infinity);
  const dearest = changes.map(() => 0);
  problem.costs.weights.forEach((weight, term) => {
    const level = problem.costs.levels[term];
    cheapest[level] = Math.min(cheapest[level], Math.abs(weight));
    dearest[level] = Math.max(dearest[level], Math.abs(weight));
  });
  const factors = changes.map(() => 1);
  let [least, large, largest] = [Infinity, 0, 0];
  for (let level = changes.length - 1; level >= 0; level--) {
    if (dearest[level] === 0) continue;
    const sizes = changes[level];
    // Two sizes may differ by less than either, so the gaps between them count too.
    const step = sizes.reduce(
      (gap, size, index) => Math.min(gap, size - (sizes[index - 1] ?? 0) || gap),
      sizes.length > 8 ? Infinity : cheapest[level],
    );
    const leastStep = Math.min(step, Math.max(cheapest[level], step / 4));
    factors[level] = largest === 0 ? 1 : Math.min(LARGEST_FACTOR, Math.max(1, (LEVEL_GAP * largest) / leastStep));
    least = Math.min(least, factors[level] * leastStep);
    large = factors[level] * Math.max(dearest[level], sizes[Math.floor(0.5 * sizes.length)] ?? 0);
    largest = factors[level] * Math.max(dearest[level], sizes.at(-1) ?? 0);
  }
  const { costCells, levelOf } = evaluator.layout;
  for (const cell of costCells) evaluator.setWeight(cell, factors[levelOf[cell]] * evaluator.priceOf(cell));
  return large === 0 ? { least: 1, large: 1, factors } : { least, large, factors };
}
