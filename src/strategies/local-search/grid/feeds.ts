// What each column and seat of an item adds to the cells.
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Board } from '../moves/move.js';
import type { Seating } from './seating.js';

/** By cell: the least and the most that the variables can give it, even while some have no value. */
export interface Reach {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

/** Visits the amounts that a variable adds at a position. A cell may come up more than once. */
export function visitFeeds(
  { evaluator, menu }: Board,
  variable: number,
  position: number,
  visit: (cell: number, amount: number) => void,
): void {
  const { firstSlot, entries, slopes } = evaluator.layout;
  const key = 2 * (firstSlot[variable] + position);
  if (firstSlot[variable] >= 0)
    for (let at = entries.first[key]; at < entries.first[key + 2]; at++)
      visit(entries.targets[at] >> 2, entries.amounts[at]);
  for (let at = slopes.first[2 * variable]; at < slopes.first[2 * variable + 2]; at++)
    visit(
      slopes.targets[at] >> 2,
      slopes.amounts[at] * menu.valueAt(variable, position) + slopes.perPosition[at] * position,
    );
}

export function* measureReach(board: Board, { columns, seats }: Seating): Steps<Reach> {
  const { menu, evaluator } = board;
  const { cellCount } = evaluator.layout;
  const [least, most] = [0, 1].map(() => new Float64Array(cellCount));
  // By cell and sign: the most that the latest variable gives, and what its latest position does.
  const [ofVariable, ofPosition] = [0, 1].map(() => new Float64Array(2 * cellCount));
  const [lastVariable, lastPosition] = [0, 1].map(() => new Int32Array(2 * cellCount).fill(-1));
  const pace = new Pace();
  let [variable, stamp, work] = [0, 0, 0];
  const visit = (cell: number, amount: number): void => {
    const at = 2 * cell + +(amount > 0);
    if (lastVariable[at] !== variable) ofVariable[at] = 0;
    if (lastPosition[at] !== stamp) ofPosition[at] = 0;
    lastVariable[at] = variable;
    lastPosition[at] = stamp;
    const gain = Math.max(0, (ofPosition[at] += Math.abs(amount)) - ofVariable[at]);
    ofVariable[at] += gain;
    if (amount > 0) most[cell] += gain;
    else least[cell] -= gain;
    work += 8;
  };
  for (variable of [...columns.variables, ...seats.variables]) {
    work = 0;
    for (let option = 0; option < menu.optionCount(variable); option++, stamp++)
      visitFeeds(board, variable, menu.option(variable, option), visit);
    if (pace.due(work)) yield;
  }
  return { least, most };
}
