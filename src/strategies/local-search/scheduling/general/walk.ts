// Simulated annealing over arrangements. It suits any shop: what the decoder does not keep true is scored.
import { KINDS } from '../../../../constraints/registry.js';
import { Evaluator } from '../../../../engines/incremental/evaluator.js';
import type { Steps } from '../../../../expressions/steps.js';
import type { Found } from '../../../incumbent.js';
import type { Search, SearchContext } from '../../../search.js';
import { startingValues } from '../../../start.js';
import { Reporter } from '../report.js';
import { Rounds } from '../rounds.js';
import type { Shop } from '../structure/shop.js';
import { NONE, presenceOf } from '../structure/sums.js';
import { Arrangement } from './arrangement.js';
import { Decoder } from './decoder.js';
import { Focus } from './focus.js';
import { Judge } from './judge.js';
import { layOut, type Layout } from './layout.js';
import { Moves } from './moves.js';
import { arrangeAs, dispatchKeys } from './openings.js';
import { Reorderer } from './reorder.js';

/** Temperatures, in typical rises. */
const HOT = 0.8;
const COLD = 0.06;
/** The start is cooler if there are fewer moves than this for each activity. */
const MOVES_TO_MELT = 2000;
/** From this much progress on, the walk goes on from its best schedule, and freezes. */
const FINALE = 0.92;
const MOVES_PER_ADAPTATION = 32;
const MOVES_PER_REPAIR_CYCLE = 4096;
const FIRST_ROUND_PER_ACTIVITY = 20_000;

/** Where another search leaves an assignment for the walk to consider. */
export interface Mailbox {
  suggestion: Float64Array | undefined;
}

interface Parts {
  readonly layout: Layout;
  readonly reporter: Reporter;
  readonly decoder: Decoder;
  readonly evaluator: Evaluator;
  readonly reorderer: Reorderer;
  readonly rounds: Rounds;
}

export function* walk(context: SearchContext, shop: Shop, mailbox: Mailbox): Search {
  const layout = yield* layOut(shop);
  const reporter = yield* Reporter.create(shop, context.incumbent);
  const decoder = yield* Decoder.create(layout, reporter.direct);
  const evaluator = yield* Evaluator.create(shop.problem, KINDS, layout.isDecoded);
  const reorderer = yield* Reorderer.create(layout);
  const rounds = new Rounds(context.budget, FIRST_ROUND_PER_ACTIVITY * shop.activities.length);
  yield* rounds.count(new Walk(context, { layout, reporter, decoder, evaluator, reorderer, rounds }).run(mailbox));
}

class Walk {
  private current: Arrangement;
  private trial: Arrangement;
  private readonly best: Arrangement;
  private readonly judge: Judge;
  private readonly moves: Moves;
  private readonly focus: Focus;
  private faults = Infinity;
  private fewestFaults = Infinity;
  private known: Found | undefined = undefined;
  private isInFinale = false;
  private steps = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly parts: Parts,
  ) {
    const { layout, evaluator, reorderer } = parts;
    this.current = new Arrangement(layout);
    this.trial = new Arrangement(layout);
    this.best = new Arrangement(layout);
    this.judge = new Judge(evaluator, layout.scored, layout.shop.activities.length);
    this.moves = new Moves(layout, reorderer, context.random);
    this.focus = new Focus(layout, evaluator, context.random);
  }

  *run(mailbox: Mailbox): Search {
    const { judge, moves, focus } = this;
    const { random, incumbent } = this.context;
    yield* this.open();
    for (let count = 0, temperature = 0; ; count++) {
      if (count % MOVES_PER_ADAPTATION === 0) {
        yield* this.catchUp(mailbox);
        judge.adapt(this.current);
        temperature = this.temperature(count);
      }
      this.trial.copy(this.current);
      const suspect = focus.suspect();
      const setting = focus.settingOf(suspect);
      if (setting !== undefined && random.bits() < 0) moves.resetOne(this.trial, setting);
      else moves.change(this.trial, focus.activity(this.current, suspect, this.faults > 0));
      yield* this.score();
      this.conclude(judge.rise(incumbent.best !== undefined) <= -temperature * Math.log(random.next()));
      yield this.steps;
      this.steps = 0;
    }
  }

  /** Until there is a solution it cools in short cycles, and then once over the round. */
  private temperature(count: number): number {
    const { rounds, layout } = this.parts;
    if (this.context.incumbent.best === undefined) return HOT * (COLD / HOT) ** ((count / MOVES_PER_REPAIR_CYCLE) % 1);
    const { progress } = rounds;
    const size = layout.shop.activities.length;
    const hot = HOT * Math.min(1, Math.sqrt(rounds.expectedSteps / (size * size * MOVES_TO_MELT)));
    const cold = hot * (COLD / HOT);
    return progress < FINALE ? hot * (cold / hot) ** (progress / FINALE) : (cold * (1 - progress)) / (1 - FINALE);
  }

  /** Starts from the best that the warm start and the dispatching rules give. */
  private *open(): Steps {
    const { layout, evaluator, reorderer, decoder } = this.parts;
    const { problem, hints, incumbent } = this.context;
    const { intervalOf } = layout.shop.reader;
    const filled = startingValues(this.context);
    yield* evaluator.load(filled);
    const values = hints.slice();
    const isOptional = (variable: number): boolean => intervalOf[variable] !== NONE;
    for (const variable of layout.free) {
      if (Number.isNaN(values[variable])) values[variable] = isOptional(variable) ? 0 : filled[variable];
    }
    const isChoosing = layout.shop.activities.every(({ choices }) =>
      choices.every(
        ({ open }) => open.length === 1 || open.every((option) => hints[presenceOf(problem, option)] !== 1),
      ),
    );
    for (const keys of dispatchKeys(layout)) {
      yield;
      if (keys === undefined) continue;
      arrangeAs(layout, reorderer, values, keys, this.trial);
      if (isChoosing) yield* decoder.decode(this.trial, true);
      yield* this.score();
      this.conclude(this.faults === Infinity || this.judge.isBetter());
      if (incumbent.isOptimal) return;
    }
  }

  /** Takes up what other searches have found, and goes back to the best for the finale. */
  private *catchUp(mailbox: Mailbox): Steps {
    const { layout, reorderer, reporter, rounds } = this.parts;
    const { best } = this.context.incumbent;
    const isNews = best !== this.known && best !== reporter.own;
    const values = isNews ? best?.values : mailbox.suggestion;
    this.known = best;
    if (!isNews) mailbox.suggestion = undefined;
    if (values !== undefined) {
      arrangeAs(layout, reorderer, values, this.current.starts, this.trial);
      yield* this.score();
      if (isNews) this.best.copy(this.trial);
      this.conclude(isNews || this.judge.isBetter());
    }
    rounds.turn();
    const wasInFinale = this.isInFinale;
    this.isInFinale = best !== undefined && rounds.progress >= FINALE;
    if (wasInFinale || !this.isInFinale) return;
    this.trial.copy(this.best);
    yield* this.score();
    this.conclude(true);
  }

  /** Decodes and scores the trial, and offers it if it is a record. */
  private *score(): Steps {
    const { decoder, reporter, layout } = this.parts;
    const { judge, trial } = this;
    const { incumbent } = this.context;
    const placements = yield* decoder.decode(trial);
    if (layout.shop.followers.length > 0) yield* reporter.follow();
    judge.score(reporter.direct.values, trial, this.current);
    this.steps +=
      8 +
      (placements >> 1) +
      (trial.order.length >> 3) +
      (this.parts.evaluator.changeCount >> 1) +
      (layout.free.length >> 5);
    if (judge.faults === 0 ? !incumbent.improves(judge.costs) : judge.faults >= this.fewestFaults) return;
    this.fewestFaults = judge.faults;
    yield* reporter.offer();
    if (judge.faults === 0 || incumbent.best === undefined) this.best.copy(trial);
  }

  private conclude(isAccepted: boolean): void {
    if (!isAccepted) return this.parts.evaluator.undo();
    this.parts.evaluator.commit();
    [this.current, this.trial] = [this.trial, this.current];
    this.faults = this.judge.faults;
  }
}
