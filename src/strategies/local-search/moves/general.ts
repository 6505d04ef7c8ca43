// Moves that suit any model: change one variable, swap two that share a rule, or change one and mend what broke.
import { CellDetail, CellNumber, Stride } from '../../../engines/incremental/layout.js';
import { SourceKind } from '../../../engines/incremental/sources.js';
import { labelOf } from '../../../problem/problem.js';
import { ANY_POSITION, type Aim } from './aim.js';
import type { Board, Move } from './move.js';

const LONGEST_CHAIN = 6;
/** A variable with this many values, in a sum, also gets small steps. */
const FEWEST_STEPPED = 8;

class Change implements Move {
  readonly name = 'change';

  constructor(private readonly board: Board) {}

  propose(): boolean {
    this.board.change(this.board.anyVariable());
    return true;
  }
}

class Step implements Move {
  readonly name = 'step';

  constructor(
    private readonly board: Board,
    private readonly variables: Int32Array,
  ) {}

  propose(): boolean {
    const { board, variables } = this;
    const variable = variables[board.random.below(variables.length)];
    return board.shift(variable, board.anyStep(variable));
  }
}

class Aimed implements Move {
  readonly name = 'aimed';
  readonly promise = 2;

  constructor(private readonly aim: Aim) {}

  propose(): boolean {
    if (!this.aim.atTrouble(0.7)) return false;
    this.aim.apply();
    return true;
  }
}

/** Finds a variable that feeds one of the cells that a given variable feeds, or a cell just after. */
class Neighbours {
  constructor(
    private readonly board: Board,
    private readonly aim: Aim,
  ) {}

  of(variable: number): number {
    const { random, evaluator } = this.board;
    const { first, items, variableOfSlot } = this.aim.sources;
    const { details, links } = evaluator.layout;
    let at = this.cellFedBy(variable);
    if (at < 0) return this.board.anyVariable();
    const linkCount = details[at + Stride.Cell + CellDetail.FirstLink] - details[at + CellDetail.FirstLink];
    if (linkCount > 0 && random.bits() < 0) {
      const target = links.targets[details[at + CellDetail.FirstLink] + random.below(linkCount)];
      at = target < 0 ? ~target : target;
    }
    for (let cell = at >> 2, depth = 0; depth < 4 && first[cell] < first[cell + 1]; depth++) {
      const source = items[first[cell] + random.below(first[cell + 1] - first[cell])];
      if ((source & 3) !== SourceKind.Cell)
        return (source & 3) === SourceKind.Slot ? variableOfSlot[source >> 2] : source >> 2;
      cell = source >> 2;
    }
    return variable;
  }

  private cellFedBy(variable: number): number {
    const { random, evaluator, positions } = this.board;
    const { firstSlot, entries, slopes, watchers } = evaluator.layout;
    const key = 2 * (firstSlot[variable] + positions[variable]);
    const entryCount = firstSlot[variable] < 0 ? 0 : entries.first[key + 2] - entries.first[key];
    const slopeCount = slopes.first[2 * variable + 2] - slopes.first[2 * variable];
    const count = entryCount + slopeCount + watchers.first[2 * variable + 2] - watchers.first[2 * variable];
    if (count === 0) return -1;
    const pick = random.below(count);
    if (pick < entryCount) return entries.targets[entries.first[key] + pick];
    if (pick < entryCount + slopeCount) return slopes.targets[slopes.first[2 * variable] + pick - entryCount];
    return watchers.items[Stride.Watcher * (watchers.first[2 * variable] + pick - entryCount - slopeCount)];
  }
}

class Swap implements Move {
  readonly name = 'swap';

  constructor(
    private readonly board: Board,
    private readonly aim: Aim,
    private readonly neighbours: Neighbours,
  ) {}

  propose(): boolean {
    const { board, aim } = this;
    const first = board.random.next() < 0.3 && aim.atTrouble(0.8) ? aim.variable : board.anyVariable();
    const second = this.neighbours.of(first);
    const label = board.labelOf(first);
    return board.give(first, board.labelOf(second)) && board.give(second, label);
  }
}

/** Moves two neighbours by the same step, together or against each other: that keeps their sum or their difference. */
class PairStep implements Move {
  readonly name = 'pair step';

  constructor(
    private readonly board: Board,
    private readonly variables: Int32Array,
    private readonly neighbours: Neighbours,
  ) {}

  propose(): boolean {
    const { board, variables } = this;
    const { values } = board.evaluator;
    const first = variables[board.random.below(variables.length)];
    const second = this.neighbours.of(first);
    const before = values[first];
    if (first === second || !board.shift(first, board.anyStep(first))) return false;
    return board.shift(second, board.random.bits() < 0 ? values[first] - before : before - values[first]);
  }
}

class Mend implements Move {
  readonly name = 'mend';

  constructor(
    private readonly board: Board,
    private readonly aim: Aim,
  ) {}

  propose(): boolean {
    const { board, aim } = this;
    const { evaluator, random, problem } = board;
    if (random.bits() < 0 && aim.atTrouble(0.7)) aim.apply();
    else board.change(board.anyVariable());
    if (evaluator.changeCount === 0) return false;
    const first = evaluator.changedVariable(0);
    const vacated = labelOf(problem, first, evaluator.formerValue(0));
    const taken = board.labelOf(first);
    // Passing the same two values back and forth is a Kempe chain.
    const isExchange = random.bits() < 0;
    for (let left = 1 + random.below(LONGEST_CHAIN); left > 0; left--) {
      evaluator.settleHard();
      const cell = this.worsenedCell();
      if (cell < 0 || !aim.atBroken(cell)) break;
      board.extraSteps++;
      const isOpen = isExchange && aim.position === ANY_POSITION && aim.step === 0;
      if (!(isOpen && board.give(aim.variable, board.labelOf(aim.variable) === vacated ? taken : vacated))) aim.apply();
    }
    return true;
  }

  private worsenedCell(): number {
    const { cells, layout } = this.board.evaluator;
    let chosen = -1;
    for (let entry = 0, seen = 0; entry < cells.logLength; entry++) {
      const at = cells.log[entry];
      const isWorse =
        layout.numbers[at + CellNumber.Output] > cells.saved[2 * entry + 1] && layout.constraintOf[at >> 2] >= 0;
      if (isWorse && this.board.random.below(++seen) === 0) chosen = at >> 2;
    }
    return chosen;
  }
}

/** A few changes at once, for what no rule gives a lead on. With it, any assignment can follow any other. */
class Scatter implements Move {
  readonly name = 'scatter';
  readonly promise = 0.3;

  constructor(
    private readonly board: Board,
    private readonly neighbours: Neighbours,
  ) {}

  propose(): boolean {
    const { board } = this;
    let variable = board.anyVariable();
    board.change(variable);
    do board.change((variable = board.random.next() < 0.8 ? this.neighbours.of(variable) : board.anyVariable()));
    while (board.random.next() < 0.4);
    return true;
  }
}

export function generalMoves(board: Board, aim: Aim): Move[] {
  const { problem, menu, evaluator } = board;
  const { slopes, watchers, hardCells } = evaluator.layout;
  const neighbours = new Neighbours(board, aim);
  const isQuantity = (variable: number): boolean =>
    problem.labels[variable] === undefined &&
    problem.domains[variable].size >= FEWEST_STEPPED &&
    [slopes, watchers].some(({ first }) => first[2 * variable] < first[2 * variable + 2]);
  const quantities = menu.free.filter(isQuantity);
  const moves: Move[] = [
    new Change(board),
    new Aimed(aim),
    new Swap(board, aim, neighbours),
    new Scatter(board, neighbours),
  ];
  if (hardCells.length > 0) moves.push(new Mend(board, aim));
  if (quantities.length > 0) moves.push(new Step(board, quantities), new PairStep(board, quantities, neighbours));
  return moves;
}
