// What all moves share: the assignment, and the ways to change one variable of it.
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import type { Random } from '../../../engines/random.js';
import { positionFrom, positionOf, valueAt } from '../../../expressions/domain.js';
import type { Problem } from '../../../problem/problem.js';
import type { Menu } from './menu.js';
import type { Screen } from './screen.js';

export interface Move {
  readonly name: string;
  /** How much more than an ordinary move it tends to be worth. */
  readonly promise?: number;
  /** Puts changes on trial. Returns false, perhaps after some, if it finds nothing to try. */
  propose(): boolean;
}

/** Keeps some hard rules true by turning moves down, so that the evaluator need not hold them. */
export interface Guard {
  /** The evaluator has loaded an assignment in which the rules hold. */
  reset(): void;
  /** Whether the rules hold with the changes on trial. */
  admits(): boolean;
  /** The changes that it has just admitted are about to be committed. */
  accept(): void;
}

const OPEN_TRIES = 12;

export class Board {
  readonly positions: Int32Array;
  /** The heat of the search, for moves that choose among several changes. */
  temperature = 0.5;
  /** The rise that the move on trial may have and still be kept. */
  threshold = 0;
  /** Cells touched by moves that were too dear. */
  touched = 0;
  /** Steps that a move has taken beyond the one that it is counted as. */
  extraSteps = 0;
  /** Moves that it turned down itself, for breaking a hard count or for their cost. */
  screened = 0;

  constructor(
    readonly problem: Problem,
    readonly evaluator: Evaluator,
    readonly menu: Menu,
    readonly random: Random,
    readonly screen: Screen | undefined,
  ) {
    this.positions = evaluator.positions;
  }

  /** For a move that probably keeps the hard rules and mends none: its costs then turn it down sooner than they would. */
  isTooDear(): boolean {
    const { evaluator } = this;
    if (!evaluator.layout.areStagesApart || evaluator.settleSoft() <= this.threshold) return false;
    this.screened++;
    this.touched += evaluator.cells.logLength;
    return true;
  }

  anyVariable(): number {
    return this.menu.free[this.random.below(this.menu.free.length)];
  }

  /** For a small variable. */
  place(variable: number, position: number): void {
    if (this.positions[variable] !== position)
      this.evaluator.place(variable, position, this.menu.valueAt(variable, position));
  }

  /** A random option of a small variable; not its present one, if it has another. */
  otherOption(variable: number): number {
    const { menu } = this;
    const last = menu.optionCount(variable) - 1;
    const position = menu.option(variable, this.random.below(last));
    return position === this.positions[variable] ? menu.option(variable, last) : position;
  }

  /** Another option of a small variable: one that overfills no hard count, if a few tries find one. */
  openOption(variable: number): number {
    const { screen } = this;
    let position = this.otherOption(variable);
    for (let left = OPEN_TRIES; screen !== undefined && left > 0 && screen.fullAt(variable, position) !== 0; left--)
      position = this.otherOption(variable);
    return position;
  }

  /** The most promising of a few other options of a small variable. */
  goodOption(variable: number, tries: number): number {
    let best = this.otherOption(variable);
    let least = this.evaluator.appraise(variable, best);
    for (let left = Math.min(tries, this.menu.optionCount(variable) - 1) - 1; left > 0; left--) {
      const position = this.otherOption(variable);
      const rise = this.evaluator.appraise(variable, position);
      if (rise >= least) continue;
      best = position;
      least = rise;
    }
    return best;
  }

  labelOf(variable: number): number {
    return this.menu.optionCount(variable) > 0
      ? this.menu.labelAt(variable, this.positions[variable])
      : this.evaluator.values[variable];
  }

  /** Gives the variable its value with that label, if it has one. */
  give(variable: number, label: number): boolean {
    if (this.menu.optionCount(variable) === 0) return this.giveWide(variable, label);
    const position = this.menu.positionOf(variable, label);
    if (position < 0) return false;
    this.place(variable, position);
    return true;
  }

  /** Moves a variable by at least `step`, or as far that way as its domain goes. Returns whether it moved. */
  shift(variable: number, step: number): boolean {
    const domain = this.problem.domains[variable];
    const current = this.evaluator.values[variable];
    const position =
      step > 0 ? positionFrom(domain, current + step) : positionFrom(domain, Math.floor(current + step) + 1) - 1;
    const value = valueAt(domain, Math.max(0, Math.min(domain.size - 1, position)));
    this.evaluator.set(variable, value);
    return value !== current;
  }

  /** A step whose every order of magnitude is as likely, so that it suits any scale. */
  anyStep(variable: number): number {
    const { lower, upper } = this.problem.domains[variable];
    const size = Math.floor((upper - lower + 1) ** this.random.next());
    return this.random.bits() < 0 ? size : -size;
  }

  /** Gives the variable some other value. */
  change(variable: number): void {
    if (this.menu.optionCount(variable) > 0) this.place(variable, this.otherOption(variable));
    else if (!this.shift(variable, this.anyStep(variable))) this.shift(variable, this.anyStep(variable));
  }

  private giveWide(variable: number, value: number): boolean {
    const isPossible = positionOf(this.problem.domains[variable], value) >= 0;
    if (isPossible) this.evaluator.set(variable, value);
    return isPossible;
  }
}
