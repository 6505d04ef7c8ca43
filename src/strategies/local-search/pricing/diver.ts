// Column generation, and a dive from its blend to one plan for each row.
//
// The dive fixes nothing. It makes each choice cheaper by the weight that the blend gives it, ever more strongly, so a
// row can still change its mind while the others settle.
import { valueAt } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Budget } from '../../search.js';
import type { Schedule } from '../annealing/annealer.js';
import type { Scale } from '../annealing/scale.js';
import type { Board } from '../moves/move.js';
import { Blend } from './blend.js';
import type { Ledger } from './ledger.js';
import { Pricer } from './pricer.js';
import type { Restated } from './restate.js';

const WORK_PER_STEP = 150;
/** In large changes. */
const STIFFNESS = 0.1;
/** This first part of a dive only generates columns. */
const ROOT_SHARE = 0.3;
/** The pull on the favoured choices grows from so many least changes to so many large ones. */
const FIRST_PULL = 0.05;
const LAST_PULL = 0.03;
/** A blend can resist that, and rounding it would cost much. So the end of a dive raises the pull to this. */
const FORCED_PULL = 0.5;
const FORCING_FROM = 0.8;
/** A dive ends early once each row has kept to one plan for so many rounds. */
const SETTLED_ROUNDS = 4;
const WHOLE = 0.999;
/** The blend's work for each unit of the pricer's. */
const BLENDING = 0.5;
/** A walk through a row takes far more work for each plan, so it counts for less. */
const RAMBLED_BLENDING = 0.2;
/** How far the multipliers may move towards the prices at once. */
const MOST_LEARNING = 0.5;

export class Diver {
  private readonly ledger: Ledger;
  private readonly blend: Blend;
  private readonly pricer: Pricer;
  private readonly order: number[];
  private owed = 0;
  private pricedRows = 0;
  private nextRow = 0;

  constructor(
    private readonly board: Board,
    restated: Restated,
    private readonly scale: Scale,
    private readonly budget: Budget,
  ) {
    const ledger = (this.ledger = restated.ledger);
    this.blend = new Blend(ledger, STIFFNESS * scale.large);
    this.pricer = new Pricer(restated, this.blend, scale);
    this.order = [...ledger.totals.keys()];
  }

  /** Gives each row a first plan. Returns false if a row is too large to price, or has no way through. */
  *start(): Generator<number | void, boolean, void> {
    const { blend, pricer } = this;
    for (const row of this.board.random.shuffle(this.order)) {
      if (!(yield* pricer.prepare(row))) return false;
      pricer.takePresent(row);
      yield* pricer.price(row);
      if (blend.plans[row].length === 0) return false;
      blend.settle(row);
      yield this.spent();
    }
    return true;
  }

  /** Rows that users' functions bear on get the board's assignment as a plan. */
  *takePresent(): Steps {
    for (const row of this.order) {
      this.pricer.takePresent(row);
      yield;
    }
  }

  /** Writes each row's heaviest plan. Wide variables are left as they are. */
  writeTo(values: Float64Array): Float64Array {
    const { rows, firstChoice } = this.ledger;
    for (let row = 0; row < rows.count; row++) {
      this.blend.heaviest(row).choices.forEach((choice, offset) => {
        const place = rows.first[row] + offset;
        const domain = this.board.problem.domains[rows.variables[place]];
        values[rows.variables[place]] = valueAt(domain, (choice - firstChoice[place]) % domain.size);
      });
    }
    return values;
  }

  /** The schedule is told rounds, in each of which every row is priced once. Returns the steps that it took. */
  *dive(schedule: Schedule): Generator<number | void, number, void> {
    const { blend, pricer, order } = this;
    const [first, last] = [FIRST_PULL * this.scale.least, LAST_PULL * this.scale.large];
    let [taken, visits, settled] = [0, 0, 0];
    for (let progress = 0; progress < 1; progress = schedule(visits / order.length)) {
      if (visits % order.length === 0) this.board.random.shuffle(order);
      const row = order[visits++ % order.length];
      const depth = (progress - ROOT_SHARE) / (1 - ROOT_SHARE);
      const forcing = Math.max(0, depth - FORCING_FROM) / (1 - FORCING_FROM);
      const pull = first * (last / first) ** Math.min(1, depth / FORCING_FROM) * (FORCED_PULL / LAST_PULL) ** forcing;
      pricer.favour(row, depth < 0 ? 0 : pull);
      const gain = yield* pricer.price(row);
      blend.balance(row);
      yield* this.blendFor(BLENDING * (pricer.work + RAMBLED_BLENDING * pricer.rambled));
      const steps = this.spent();
      taken += steps;
      yield steps;
      settled = depth > 0 && gain === 0 && blend.heaviest(row).weight > WHOLE ? settled + 1 : 0;
      if (settled > SETTLED_ROUNDS * order.length) break;
    }
    const weights = blend.plans.map((_, row) => blend.heaviest(row).weight);
    for (const row of order.sort((a, b) => weights[b] - weights[a])) {
      blend.balance(row);
      blend.settle(row);
      yield this.spent();
    }
    return taken;
  }

  /** Balances the rows by turns. Multipliers that outran the pricing would swing between their extremes. */
  private *blendFor(work: number): Steps {
    const { blend, order } = this;
    const pace = new Pace();
    this.pricedRows++;
    for (this.owed += work; blend.work < this.owed; blend.balance(order[this.nextRow])) {
      if (pace.due(blend.plans[order[this.nextRow]][0].choices.length)) yield;
      if (++this.nextRow < order.length) continue;
      blend.learn(Math.min(MOST_LEARNING, this.pricedRows / order.length));
      this.nextRow = this.pricedRows = 0;
    }
    this.owed -= blend.work;
  }

  private spent(): number {
    const steps = Math.ceil((this.blend.work + this.pricer.work + this.pricer.rambled) / WORK_PER_STEP);
    this.blend.work = this.pricer.work = this.pricer.rambled = 0;
    return Math.min(steps, Math.max(1, this.budget.stepsLeft()));
  }
}
