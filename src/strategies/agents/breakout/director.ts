// Watches distributed breakout, and keeps the best assignment of any round. It never steers the agents.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Director, Port } from '../../../messaging/agent.js';
import { compareCosts, type Problem } from '../../../problem/problem.js';
import type { Incumbent } from '../../incumbent.js';
import type { Component } from './components.js';
import type { BreakoutMessage } from './messages.js';

export const BREAKOUT = 'breakout';

/** One round of one component, while its agents' reports come in. */
interface Snapshot {
  readonly variables: number[];
  readonly values: number[];
  /** The broken constraints, and then each level's cost. */
  readonly score: number[];
}

interface History {
  readonly rounds: Map<number, Snapshot>;
  best: readonly number[] | undefined;
}

export class BreakoutDirector implements Director<BreakoutMessage> {
  readonly isDone = false;
  private readonly histories = new Map<Component, History>();
  /** Components share no term, so the best of each, whatever its round, combine. */
  private readonly values: Float64Array;
  private missing: number;
  private isImproved = true;
  private reportsSinceOffer = 0;
  private readonly evaluator: DirectEvaluator;

  constructor(
    problem: Problem,
    private readonly components: readonly Component[],
    private readonly incumbent: Incumbent,
  ) {
    this.values = new Float64Array(problem.variableCount);
    this.missing = problem.variableCount;
    this.evaluator = new DirectEvaluator(problem, KINDS);
  }

  receive(message: BreakoutMessage, from: number, port: Port<BreakoutMessage>): void {
    if (message.type !== 'standing') return;
    const { round, value, broken, costs } = message;
    const component = this.components[from];
    const history = this.historyOf(component);
    let snapshot = history.rounds.get(round);
    if (snapshot === undefined)
      history.rounds.set(round, (snapshot = { variables: [], values: [], score: [0, ...costs].fill(0) }));
    snapshot.variables.push(from);
    snapshot.values.push(value);
    snapshot.score[0] += broken;
    for (let level = 0; level < costs.length; level++) snapshot.score[level + 1] += costs[level];
    if (snapshot.values.length === component.variables.length) {
      history.rounds.delete(round);
      this.keepIfBest(history, snapshot);
      port.countPeak('rounds', round + 1);
    }
    // An offer reads the whole problem, so it waits for about a round's worth of reports.
    if (++this.reportsSinceOffer >= this.values.length && this.isImproved && this.missing === 0) port.wake();
  }

  *act(): Steps {
    if (!this.isImproved || this.missing > 0) return;
    this.isImproved = false;
    this.reportsSinceOffer = 0;
    const { broken, costs } = yield* this.evaluator.score(this.values);
    if (broken === 0) this.incumbent.offer(this.values, costs, BREAKOUT);
    else this.incumbent.offerClosest(this.values, broken, BREAKOUT);
  }

  onQuiet(): Steps {
    return this.act();
  }

  private historyOf(component: Component): History {
    let history = this.histories.get(component);
    if (history === undefined) this.histories.set(component, (history = { rounds: new Map(), best: undefined }));
    return history;
  }

  private keepIfBest(history: History, { variables, values, score }: Snapshot): void {
    if (history.best === undefined) this.missing -= variables.length;
    else if (compareCosts(score, history.best) >= 0) return;
    history.best = score;
    variables.forEach((variable, index) => (this.values[variable] = values[index]));
    this.isImproved = true;
  }
}
