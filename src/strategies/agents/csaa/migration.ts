// Decides when one of a host's variables should move to the host that it keeps breaking rules with.
import type { Steps } from '../../../expressions/steps.js';
import type { Port } from '../../../messaging/agent.js';
import type { Problem } from '../../../problem/problem.js';
import type { Ant } from '../../ants/csaa/swarm.js';
import { RangeEvaluator } from '../terms/range-evaluator.js';
import { HARD, type Term, type Terms } from '../terms/terms.js';
import type { Ownership } from './ownership.js';

const EVAPORATION = 0.1;
/** Without a cap, the fewest rules between hosts would come from putting every variable on one. */
const MOST_LOAD = 1.25;
/** A wider rule spans the hosts wherever one of its variables lives. */
const WIDEST_RULE = 32;

export class Migration {
  /** By variable and then host. The trace for its own host is what holds it back. */
  private readonly traces = new Map<number, number[]>();
  private readonly evaluator: RangeEvaluator;
  private readonly meanPriority: number;
  private readonly intervalParts: Set<number>;

  constructor(
    private readonly problem: Problem,
    private readonly terms: Terms,
    private readonly host: number,
    private readonly ownership: Ownership,
    private readonly threshold: number,
  ) {
    const { weights } = problem.costs;
    this.evaluator = new RangeEvaluator(problem);
    this.meanPriority = weights.reduce((total, weight) => total + Math.abs(weight), 0) / Math.max(1, weights.length);
    this.intervalParts = new Set(problem.intervals);
  }

  /** Evaporates, and lays one swarm's traces. Each of the ants has values from other hosts. */
  *observe(ants: readonly Ant[], port: Port<never>): Steps {
    if (ants.length === 0) return;
    for (const traces of this.traces.values())
      traces.forEach((trace, host) => (traces[host] = (1 - EVAPORATION) * trace));
    for (const ant of ants) {
      if (ant.failed < 0) yield* this.observeCosts(ant, 1 / ants.length, port);
      else if (!ant.isRefused) this.observeFailure(ant, 1 / ants.length);
    }
  }

  /** The variable that is drawn away most strongly, if any is past the threshold. Its traces are forgotten. */
  nextMove(): { variable: number; host: number } | undefined {
    const { loads } = this.ownership;
    const capacity = Math.ceil((MOST_LOAD * this.problem.variableCount) / loads.length);
    let move: { variable: number; host: number } | undefined;
    let strongest = this.threshold;
    for (const [variable, traces] of loads[this.host] > 1 ? this.traces : []) {
      traces.forEach((trace, host) => {
        const pull = trace - traces[this.host];
        if (pull > strongest && loads[host] < capacity) [move, strongest] = [{ variable, host }, pull];
      });
    }
    if (move !== undefined) this.traces.delete(move.variable);
    return move;
  }

  private *observeCosts({ values, path }: Ant, share: number, port: Port<never>): Steps {
    const { evaluator } = this;
    const { lower, upper } = this.problem;
    values.forEach((value, variable) => evaluator.assign(variable, value));
    for (const variable of path) {
      for (const term of this.terms.byVariable[variable]) {
        if (term.level === HARD || term.scope.length > WIDEST_RULE) continue;
        const isViolated = evaluator.leastCost(term) > term.weight * (term.weight > 0 ? lower : upper)[term.root];
        if (isViolated) this.lay(variable, term, values, (share * Math.abs(term.weight)) / this.meanPriority);
        port.countChecks(1);
        if (evaluator.isPauseDue()) yield;
      }
    }
  }

  /** Each value of a failed variable broke a constraint. Its constraints share the blame. */
  private observeFailure({ values, failed }: Ant, share: number): void {
    const blamed = this.terms.byVariable[failed].filter(
      ({ level, scope }) => level === HARD && scope.length <= WIDEST_RULE,
    );
    const amount = share * Math.min(1, this.problem.domains[failed].size / blamed.length);
    for (const term of blamed) this.lay(failed, term, values, amount);
  }

  private lay(variable: number, { scope }: Term, values: Float64Array, amount: number): void {
    if (this.intervalParts.has(variable)) return;
    const traces = this.traces.get(variable) ?? this.ownership.loads.map(() => 0);
    this.traces.set(variable, traces);
    for (const other of scope) {
      if (other !== variable && !Number.isNaN(values[other]))
        traces[this.ownership.hostOf(other)] += amount / (scope.length - 1);
    }
  }
}
