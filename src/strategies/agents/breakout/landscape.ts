// What one breakout agent's terms cost as its value varies, under weights that it raises to leave a local minimum.
import type { Random } from '../../../engines/random.js';
import { positionOf, valueAt } from '../../../expressions/domain.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Port } from '../../../messaging/agent.js';
import type { Problem } from '../../../problem/problem.js';
import type { RangeEvaluator } from '../terms/range-evaluator.js';
import { HARD, type Term } from '../terms/terms.js';

/** A larger domain is sampled: this many values a round. */
const MOST_TRIED = 128;
/** Keeps weighted sums finite, whatever the number of levels. */
const LARGEST_SCALE = 1e200;

/** By level + 1: a unit there outweighs all the levels below it together. The constraints come first. */
export function scalesOf({ costs, lower, upper }: Problem): number[] {
  const spans = new Float64Array(costs.offsets.length);
  costs.nodes.forEach(
    (node, term) => (spans[costs.levels[term]] += Math.abs(costs.weights[term]) * (upper[node] - lower[node])),
  );
  const scales = [1];
  for (const span of spans.reverse()) scales.unshift(Math.min(LARGEST_SCALE, scales[0] * (span + 1)));
  return scales;
}

export class Landscape {
  /** At the present values: whether every constraint holds, and the costs as one number, 0 at their least. */
  isFeasible = true;
  cost = 0;
  /** The same, exactly, for the terms that this agent answers for. */
  share: { broken: number; costs: number[] } = { broken: 0, costs: [] };
  bestValue = 0;
  /** Whether `seekGain` tries every value. */
  readonly isExhaustive: boolean;
  private readonly weights: number[];
  /** By term: how far it is from its least, at the present values. */
  private readonly excesses: number[];

  constructor(
    private readonly evaluator: RangeEvaluator,
    private readonly variable: number,
    private readonly terms: readonly Term[],
    private readonly scales: readonly number[],
    private readonly random: Random,
  ) {
    this.weights = terms.map(({ level }) => scales[level + 1]);
    this.excesses = terms.map(() => 0);
    this.isExhaustive = evaluator.problem.domains[variable].size <= MOST_TRIED;
  }

  /** Must come before `measure` and `seekGain`, in the same turn. */
  load(neighbours: Int32Array, view: readonly number[]): void {
    for (let index = 0; index < neighbours.length; index++) this.evaluator.assign(neighbours[index], view[index]);
  }

  *measure(value: number, port: Port<never>): Steps {
    const { evaluator, terms, variable } = this;
    const share = (this.share = { broken: 0, costs: this.scales.slice(1).fill(0) });
    evaluator.assign(variable, value);
    this.isFeasible = true;
    this.cost = 0;
    for (let index = 0; index < terms.length; index++) {
      const term = terms[index];
      const excess = (this.excesses[index] = this.excessOf(term));
      if (term.level === HARD) this.isFeasible &&= excess === 0;
      else this.cost += this.scales[term.level + 1] * excess;
      if (term.scope[0] === variable) {
        if (term.level === HARD) share.broken += Math.sign(excess);
        else share.costs[term.level] += term.weight * evaluator.low[term.root];
      }
      port.countChecks(1);
      if (evaluator.isPauseDue()) yield;
    }
  }

  /** How much the best other value would save. That value is left in `bestValue`; ties fall at random. */
  *seekGain(value: number, port: Port<never>): Steps<number> {
    const { evaluator, terms, variable, weights, excesses } = this;
    const domain = evaluator.problem.domains[variable];
    const present = positionOf(domain, value);
    let best = 0;
    let ties = 0;
    for (let trial = 0; trial < Math.min(domain.size, MOST_TRIED); trial++) {
      const position = this.isExhaustive ? trial : this.sample(present, domain.size);
      if (position === present) continue;
      evaluator.assign(variable, valueAt(domain, position));
      let gain = 0;
      for (let index = 0; index < terms.length; index++) {
        gain += weights[index] * (excesses[index] - this.excessOf(terms[index]));
        if (evaluator.isPauseDue()) yield;
      }
      port.countChecks(terms.length);
      if (gain <= 0 || gain < best) continue;
      ties = gain > best ? 1 : ties + 1;
      best = gain;
      if (this.random.below(ties) === 0) this.bestValue = valueAt(domain, position);
    }
    return best;
  }

  /** While a constraint is broken, only constraints gain weight. */
  breakOut(): void {
    this.terms.forEach(({ level }, index) => {
      if (this.excesses[index] > 0 && (level === HARD || this.isFeasible))
        this.weights[index] += this.scales[level + 1];
    });
  }

  private excessOf(term: Term): number {
    const { evaluator } = this;
    if (term.level === HARD) return evaluator.distance(term);
    const { lower, upper } = evaluator.problem;
    return evaluator.leastCost(term) - term.weight * (term.weight > 0 ? lower : upper)[term.root];
  }

  /** Steps of every order of size are equally likely. */
  private sample(position: number, size: number): number {
    const step = Math.floor(size ** this.random.next());
    return Math.max(0, Math.min(size - 1, this.random.below(2) === 0 ? position - step : position + step));
  }
}
