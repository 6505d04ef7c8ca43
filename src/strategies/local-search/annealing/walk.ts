// A Metropolis walk: proposes moves, and keeps those whose rise is below a random threshold.
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import type { Random } from '../../../engines/random.js';
import type { SearchContext } from '../../search.js';
import { Mix } from './mix.js';
import type { Neighbourhood } from './neighbourhood.js';
import { WalkRecord } from './record.js';
import { tune } from './tune.js';

/** Steps between pauses, and for one move before the next gets its turn. */
const BATCH = 512;
const TURN = 64;
/** With users' functions, which may be slow. */
const SHORT_BATCH = 4;
const THRESHOLDS = 1024;

export class Walk {
  readonly record: WalkRecord;
  readonly mix: Mix;
  /** Moves that were kept and changed the weighted total. */
  accepted = 0;
  private evaluated = 0;
  private readonly evaluator: Evaluator;
  private readonly random: Random;
  /** Quantiles of the exponential distribution, which save a logarithm for each move. */
  private readonly thresholds: Float64Array;
  /** By move: more than it has lately saved in costs. A rise in violation beyond that is not worth costing. */
  private readonly hopes: Float64Array;
  private unreported = 0;
  private readonly rewardMode = tune('reward', 0);
  private readonly hopeDecay = tune('hope', 0.99);

  constructor(
    private readonly context: SearchContext,
    readonly neighbourhood: Neighbourhood,
    private readonly strategy: string,
  ) {
    this.evaluator = neighbourhood.board.evaluator;
    this.random = neighbourhood.board.random;
    this.record = new WalkRecord(this.evaluator);
    this.mix = new Mix(neighbourhood.moves.length);
    this.hopes = new Float64Array(neighbourhood.moves.length);
    this.thresholds = Float64Array.from({ length: THRESHOLDS }, (_, index) => -Math.log((index + 0.5) / THRESHOLDS));
  }

  /** Takes about so many steps at the board's temperature. With `untilFeasible`, it stops at a solution. */
  *run(steps: number, untilFeasible = false): Generator<number, number, void> {
    const { context, record, mix, evaluator } = this;
    const longest = context.problem.functions.length > 0 ? SHORT_BATCH : BATCH;
    let taken = 0;
    while (taken < steps && !(untilFeasible && record.broken === 0)) {
      const stepsLeft = context.budget.stepsLeft();
      const batch = Math.max(1, Math.min(longest, steps - taken, stepsLeft));
      let spent = 0;
      while (spent < batch) spent += this.repeat(mix.next(), Math.min(TURN, batch - spent));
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
    this.record.offerTo(this.context.incumbent, this.strategy);
    this.unreported = 0;
  }

  private repeat(kind: number, steps: number): number {
    const { evaluator, random, hopes } = this;
    const { board, moves } = this.neighbourhood;
    const move = moves[kind];
    const { temperature } = board;
    let hope = hopes[kind] * this.hopeDecay;
    let gain = 0;
    // In eighths of a step.
    let work = 0;
    while (work < 8 * steps) {
      work += 2;
      if (move.propose() && evaluator.changeCount > 0 && this.isAdmitted()) {
        const bits = random.bits() >>> 22;
        const threshold =
          temperature * (bits === 0 ? this.thresholds[0] - Math.log(1 - random.next()) - 0.7 : this.thresholds[bits]);
        const hardRise = evaluator.settleHard();
        const rise = hardRise > threshold + hope && (bits & 127) !== 1 ? Infinity : evaluator.settle();
        work += 2 + (evaluator.cells.logLength >> 1);
        if (hardRise - rise > hope) hope += 0.25 * (hardRise - rise - hope);
        if (rise <= threshold) {
          work += 2 + (evaluator.cells.logLength >> 2);
          gain += this.accept(rise, hardRise, temperature);
        }
      }
      evaluator.undo();
      work += 8 * board.extraSteps;
      board.extraSteps = 0;
    }
    hopes[kind] = hope;
    this.mix.charge(kind, work / 8, gain);
    return work >> 3;
  }

  private isAdmitted(): boolean {
    const { guards } = this.neighbourhood;
    this.evaluated++;
    for (let index = 0; index < guards.length; index++) if (!guards[index].admits()) return false;
    return true;
  }

  /** Returns what the move earns for its kind. */
  private accept(rise: number, hardRise: number, temperature: number): number {
    const { guards } = this.neighbourhood;
    for (let index = 0; index < guards.length; index++) guards[index].accept();
    this.record.commit();
    if (Math.abs(rise) < 1e-9 * temperature) return 0.01;
    this.accepted++;
    const size = Math.abs(rise) / temperature;
    if (this.rewardMode === 1) return Math.min(size, 10);
    if (this.rewardMode === 2) return rise < 0 ? Math.min(size, 10) ** 2 : 0;
    return rise < 0 ? Math.min(size, 10) : 0;
  }
}
