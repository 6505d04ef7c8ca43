// The phases of annealing: repairing until every hard rule holds, and cooling from one temperature to another.
import type { Steps } from '../../../expressions/steps.js';
import type { SearchContext } from '../../search.js';
import { GridWalk } from '../grid/grid-walk.js';
import { buildNeighbourhood } from './neighbourhood.js';
import { weighCosts, type Scale } from './scale.js';
import { Walk } from './walk.js';
import { Weights } from './weights.js';

export type Phase = Generator<number | void, void, void>;

/** How far a phase has got, from 0 to 1, given the steps that it has taken. */
export type Schedule = (steps: number) => number;

/** Cooling runs from so many large changes in cost to so many least ones. */
const HEAT = 0.5;
const RIGID_HEAT = 0.8;
const COLD = 0.17;
/** Little is found below that, so the way on to a standstill, at this part of it, takes only the last of a phase. */
const FROZEN = 0.5;
const QUENCH_FROM = 0.96;
/** While repairing, a hard unit weighs this many large changes, and gains this part of that each time that it is broken. */
const REPAIR_WEIGHT = 4;
const REPAIR_RISE = 0.2;
/** While cooling, it starts at so many large changes, and stays above so many times the temperature. */
const FIRST_WEIGHT = 2;
const LEAST_WEIGHT = 5;
const HEAVIEST = 1e7;
/** The logarithm of what a weight would gain if it were broken throughout. In the last phase it gains faster. */
const GROWTH = 40;
const LAST_PHASE = 0.9;
/** Weights fall at this part of that rate, until `SETTLING`. If they went on, some rule or other would always be broken. */
const DECAY = 0.2;
const SETTLING = 0.5;
/** A grid bends no rule, so only heat gets it past a dear wish. This first part of its phase falls from so many times the heat. */
const MELTING = 0.15;
const MOLTEN = 5;
const GRID_EPOCH = 4096;
/** The grid's best goes through the evaluator to be reported, at most once in so many steps for each variable. */
const STEPS_PER_SHOWN = 24;

export class Annealer {
  readonly hot: number;
  readonly cold: number;
  readonly weights: Weights;
  /** Steps between changes of weight and temperature, which visit every hard cell and every cost. */
  private readonly epoch: number;
  /** Above 1, cooling starts slowly. */
  private readonly lingering: number;
  /** It is looked for only once there is a solution, so as not to delay that. */
  private grid: GridWalk | undefined | 'unknown' = 'unknown';

  static *create(context: SearchContext, start: Float64Array, strategy: string): Steps<Annealer> {
    const neighbourhood = yield* buildNeighbourhood(context.problem, context.random);
    yield* neighbourhood.load(start);
    const walk = new Walk(context, neighbourhood, strategy);
    walk.record.restart();
    return new Annealer(walk, yield* weighCosts(neighbourhood.board));
  }

  private constructor(
    readonly walk: Walk,
    readonly scale: Scale,
  ) {
    const { evaluator } = walk.neighbourhood.board;
    const { hardCells, costCells } = evaluator.layout;
    // Rules that cannot be bent on the way leave heat as the only means to get anywhere.
    const isRigid = walk.neighbourhood.hunches !== undefined;
    this.hot = (isRigid ? RIGID_HEAT : HEAT) * scale.large;
    this.lingering = isRigid ? 2 : 1;
    this.cold = COLD * scale.least;
    this.weights = new Weights(walk.neighbourhood.board, HEAVIEST * scale.large);
    this.epoch = Math.max(32, Math.ceil((hardCells.length + costCells.length) / 2));
  }

  /** Whether `cool` walks on a grid that may do worse than `coolFreely`. */
  get isGridInDoubt(): boolean {
    return typeof this.grid === 'object' && this.grid.hasBarriers;
  }

  *restart(values: Float64Array): Steps {
    yield* this.walk.neighbourhood.load(values);
    this.walk.record.restart();
  }

  /** Weighs broken rules ever more, and warms slowly, so that a start that is nearly right changes little. */
  *repair(steps: number): Phase {
    const { walk, weights } = this;
    const { board, aim } = walk.neighbourhood;
    const unit = REPAIR_WEIGHT * this.scale.large;
    weights.fill(unit);
    board.temperature = this.cold;
    for (let taken = 0, sinceDecay = 0; taken < steps && walk.record.broken > 0;) {
      const spent = yield* walk.run(Math.min(steps - taken, 64 + 16 * board.evaluator.broken.size), true);
      weights.raise(1, REPAIR_RISE * unit);
      taken += spent;
      if ((sinceDecay += spent) < Math.max(2000, 4 * this.epoch)) continue;
      sinceDecay = 0;
      weights.lower(0.9, unit);
      board.temperature = Math.min(0.15 * unit, 1.3 * board.temperature);
      walk.mix.review();
      aim.survey();
    }
  }

  /** From a solution it walks on a grid, if the problem is one. `expectedSteps` only sizes the epochs. */
  *cool(hot: number, schedule: Schedule, expectedSteps: number): Phase {
    const { board, tuples, aim } = this.walk.neighbourhood;
    const { record } = this.walk;
    if (tuples !== undefined && record.broken === 0) {
      if (this.grid === 'unknown') this.grid = yield* GridWalk.create(board, tuples, aim.sources, this.scale.large);
      if (this.grid !== undefined) return yield* this.coolGrid(this.grid, hot, schedule, expectedSteps);
    }
    yield* this.coolFreely(hot, schedule, expectedSteps);
  }

  /** As `cool`, but hard rules may always be broken on the way. */
  *coolFreely(hot: number, schedule: Schedule, expectedSteps: number): Phase {
    const { walk, weights, scale } = this;
    const { board, aim } = walk.neighbourhood;
    const epoch = Math.ceil(Math.max(Math.min(this.epoch, expectedSteps / 20), Math.min(2000, expectedSteps / 200)));
    weights.fill(Math.max(FIRST_WEIGHT * scale.large, LEAST_WEIGHT * hot));
    for (
      let taken = 0, reviewed = 0, before = 0, progress = 0;
      progress < 1;
      before = progress, progress = schedule(taken)
    ) {
      const temperature = (board.temperature = this.temperatureAt(progress, hot));
      const rate = Math.min(0.7, (progress - before) * (progress > LAST_PHASE ? 5 * GROWTH : GROWTH));
      const decay = progress < SETTLING ? rate * DECAY : 0;
      weights.raise(Math.exp(rate + decay));
      weights.lower(Math.exp(-decay), LEAST_WEIGHT * temperature);
      aim.survey();
      taken += yield* walk.run(epoch);
      if (taken - reviewed >= Math.min(20_000, expectedSteps / 40)) {
        walk.mix.review();
        reviewed = taken;
      }
    }
    walk.report();
  }

  private temperatureAt(progress: number, hot: number): number {
    const cooled = Math.min(1, progress / QUENCH_FROM) ** this.lingering;
    const quenched = Math.max(0, progress - QUENCH_FROM) / (1 - QUENCH_FROM);
    return hot * (this.cold / hot) ** cooled * FROZEN ** quenched;
  }

  private *coolGrid(grid: GridWalk, hot: number, schedule: Schedule, expectedSteps: number): Phase {
    const { walk } = this;
    const epoch = Math.ceil(Math.min(GRID_EPOCH, expectedSteps / 50));
    if (walk.neighbourhood.board.evaluator.broken.size > 0) yield* this.restart(walk.record.values);
    grid.load();
    let shown = grid.bestCost;
    for (let taken = 0, shownAt = 0, progress = 0; progress < 1;) {
      const melting = hot < this.hot ? 0 : MELTING;
      const cooled = Math.max(0, progress - melting) / (1 - melting);
      const molten = progress < melting ? MOLTEN ** (1 - progress / melting) : 1;
      taken += yield* grid.run(walk.context, epoch, molten * this.temperatureAt(cooled, hot));
      progress = schedule(taken);
      if (grid.bestCost >= shown || (taken - shownAt < STEPS_PER_SHOWN * walk.record.values.length && progress < 1))
        continue;
      [shown, shownAt] = [grid.bestCost, taken];
      grid.show('best');
      walk.record.commit();
      walk.report();
    }
    grid.show('present');
    walk.record.commit();
    walk.neighbourhood.board.screen?.reset();
    for (const guard of walk.neighbourhood.guards) guard.reset();
  }
}
