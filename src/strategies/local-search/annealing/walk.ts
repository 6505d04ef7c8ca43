// A Metropolis walk: proposes moves, and keeps those whose rise is below a random threshold.
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import { exponential, type Random } from '../../../engines/random.js';
import type { SearchContext } from '../../search.js';
import { Mix } from './mix.js';
import type { Neighbourhood } from './neighbourhood.js';
import { WalkRecord } from './record.js';

/** Steps between pauses, and for one move before the next gets its turn. */
const BATCH = 512;
const TURN = 64;
/** With users' functions, which may be slow. */
const SHORT_BATCH = 4;
const RESCUE_SHARE = 0.7;
const HOPE_FADE = 0.99;
/** Touching one cell is a unit of work. */
const WORK_PER_STEP = 12;

export class Walk {
  readonly record: WalkRecord;
  readonly mix: Mix;
  private evaluated = 0;
  private readonly evaluator: Evaluator;
  private readonly random: Random;
  /** By move: more than it has lately saved in costs. A rise in violation beyond that is not worth costing. */
  private readonly hopes: Float64Array;
  private unreported = 0;
  private hope = 0.5;
  private gain = 0.5;

  constructor(
    readonly context: SearchContext,
    readonly neighbourhood: Neighbourhood,
    private readonly strategy: string,
  ) {
    this.evaluator = neighbourhood.board.evaluator;
    this.random = neighbourhood.board.random;
    this.record = new WalkRecord(this.evaluator);
    this.mix = new Mix(neighbourhood.promises);
    this.hopes = new Float64Array(neighbourhood.moves.length);
  }

  /** Takes about so many steps at the board's temperature. With `untilFeasible`, it stops at a solution. */
  *run(steps: number, untilFeasible = false): Generator<number | void, number, void> {
    const { context, record, evaluator } = this;
    const longest = context.problem.functions.length > 0 ? SHORT_BATCH : BATCH;
    let taken = 0;
    while (taken < steps && !(untilFeasible && record.broken === 0)) {
      const stepsLeft = context.budget.stepsLeft();
      // A part of a step would count as none, and the batch would never end.
      const batch = Math.max(1, Math.ceil(Math.min(longest, steps - taken, stepsLeft)));
      let spent = 0;
      while (spent < batch) spent += this.repeat(this.nextMove(), Math.min(TURN, batch - spent));
      taken += spent;
      // Offering copies every value, so on a large model it waits for a few batches.
      this.unreported += spent;
      if (
        record.isFresh &&
        (4 * this.unreported >= evaluator.values.length ||
          spent >= stepsLeft ||
          untilFeasible === (record.broken === 0))
      )
        this.report();
      context.count('moves', this.evaluated);
      this.evaluated = 0;
      yield Math.min(spent, Math.max(1, stepsLeft));
    }
    return taken;
  }

  report(): void {
    const { record, strategy } = this;
    const { incumbent } = this.context;
    if (record.broken > 0) incumbent.offerClosest(record.values, record.broken, strategy);
    else incumbent.offer(record.values, record.costs, strategy);
    record.isFresh = false;
    this.unreported = 0;
  }

  private nextMove(): number {
    const { rescue } = this.neighbourhood;
    return rescue >= 0 && this.evaluator.broken.size > 0 && this.random.next() < RESCUE_SHARE
      ? rescue
      : this.mix.next();
  }

  private repeat(kind: number, steps: number): number {
    const { evaluator } = this;
    const { board, moves } = this.neighbourhood;
    const move = moves[kind];
    this.hope = this.hopes[kind] * HOPE_FADE;
    this.gain = 0;
    let work = 0;
    while (work + WORK_PER_STEP * board.extraSteps < WORK_PER_STEP * steps) {
      const bits = this.random.bits();
      board.threshold = board.temperature * exponential(bits, this.random);
      // Now and then a move is costed whatever its violation, so that the hope can learn.
      if (move.propose() && evaluator.changeCount > 0) work += this.judge(((bits >>> 22) & 127) === 1);
      work += 4 + board.touched;
      board.touched = 0;
      if (evaluator.changeCount > 0) evaluator.undo();
    }
    const spent = Math.floor((work + 2 * board.screened) / WORK_PER_STEP) + board.extraSteps;
    this.evaluated += board.screened;
    board.extraSteps = board.screened = 0;
    this.hopes[kind] = this.hope;
    this.mix.charge(kind, spent, this.gain);
    return spent;
  }

  /** Commits the move on trial if it passes, trying the cheapest objections first. Returns the work done. */
  private judge(isAlwaysCosted: boolean): number {
    const { evaluator } = this;
    const { temperature, threshold } = this.neighbourhood.board;
    const limit = isAlwaysCosted ? Infinity : threshold + this.hope;
    this.evaluated++;
    if (!this.isAdmitted()) return 2;
    const hunches = evaluator.broken.size === 0 ? this.neighbourhood.hunches : undefined;
    if (hunches?.doubts()) return 2;
    const hardRise = evaluator.settleHard(limit);
    hunches?.learn(hardRise <= 0);
    if (hardRise > limit) return 4 + evaluator.cells.logLength;
    const rise = evaluator.settle();
    const work = 6 + evaluator.cells.logLength;
    if (hardRise - rise > this.hope) this.hope += 0.25 * (hardRise - rise - this.hope);
    if (rise > threshold) return work;
    this.gain += this.accept(rise, temperature);
    return 2 * work;
  }

  private isAdmitted(): boolean {
    const { guards } = this.neighbourhood;
    for (let index = 0; index < guards.length; index++) if (!guards[index].admits()) return false;
    return true;
  }

  /** Returns what the move earns for its kind. */
  private accept(rise: number, temperature: number): number {
    const { guards } = this.neighbourhood;
    for (let index = 0; index < guards.length; index++) guards[index].accept();
    this.neighbourhood.board.screen?.accept();
    const reach = this.evaluator.cells.changedSums();
    this.record.commit();
    return rise < -1e-9 ? Math.min(-rise / temperature, 10) : 0.05 * Math.sign(reach);
  }
}
