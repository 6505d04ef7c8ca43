// A rule on two wide integers, such as two starts, as a range that their difference must lie in, or out of.
import { addComparison } from '../../../compile/comparisons.js';
import { addConnective } from '../../../compile/connectives.js';
import type { DirectEvaluator } from '../../../engines/direct.js';
import type { Random } from '../../../engines/random.js';
import { CALL_WORK, type Pace, type Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import { isFixed, kindOf, type Problem } from '../../../problem/problem.js';
import type { Scopes } from '../../../problem/scopes.js';
import type { Part } from '../restating/draft.js';
import type { Portrait, Word } from './sitter.js';

const LARGEST_CONE = 16;
const PROBES = 12;

/** Its words are the two values. */
export class PairSitter {
  /** The least and the greatest difference, of the second less the first. */
  readonly least: number;
  readonly most: number;

  /** Gives nothing unless the node is a call that follows from two variables without gaps. */
  static create(
    problem: Problem,
    node: number,
    scopes: Scopes,
    direct: DirectEvaluator,
    pace: Pace,
  ): PairSitter | undefined {
    const cone = kindOf(problem, node) === 'call' ? scopes.cone(node, LARGEST_CONE) : undefined;
    const pair = cone && [...scopes.variablesIn(cone)].filter((variable) => !isFixed(problem, variable));
    const fits =
      pair?.length === 2 && pair.every((variable) => !problem.domains[variable].values && !problem.labels[variable]);
    return cone && fits ? new PairSitter(problem, cone, pair, direct, pace) : undefined;
  }

  private constructor(
    private readonly problem: Problem,
    private readonly cone: Int32Array,
    readonly pair: readonly number[],
    private readonly direct: DirectEvaluator,
    private readonly pace: Pace,
  ) {
    this.least = problem.lower[pair[1]] - problem.upper[pair[0]];
    this.most = problem.upper[pair[1]] - problem.lower[pair[0]];
  }

  *call(word: Word): Steps<number> {
    if (this.pace.due(CALL_WORK)) yield;
    this.direct.values[this.pair[0]] = word[0];
    this.direct.values[this.pair[1]] = word[1];
    return this.direct.updateAll(this.cone);
  }

  wordOf(values: Float64Array): Word {
    return [values[this.pair[0]], values[this.pair[1]]];
  }

  /** A random word with about that difference. */
  draw(wanted: number, random: Random): Word {
    const { lower, upper } = this.problem;
    const [first, second] = this.pair;
    const difference = Math.max(this.least, Math.min(this.most, wanted));
    const from = Math.max(lower[first], lower[second] - difference);
    const value = from + Math.floor(random.next() * (Math.min(upper[first], upper[second] - difference) - from + 1));
    return [value, value + difference];
  }
}

class Gap implements Portrait {
  constructor(
    private readonly pair: readonly number[],
    private readonly low: number,
    private readonly high: number,
    /** The rule's value from `low` to `high`. */
    private readonly inside: number,
  ) {}

  valueOf([first, second]: Word): number {
    return second - first >= this.low && second - first <= this.high ? this.inside : 1 - this.inside;
  }

  *paint(builder: ProblemBuilder): Steps<Part[]> {
    const { pair, low, high } = this;
    const [least, most] = this.inside === 1 ? [low, high] : [high + 1, low - 1];
    const sides: number[] = [];
    if (least < Infinity) sides.push((yield* addComparison(builder, pair[1], pair[0], least, Infinity)) as number);
    if (most > -Infinity) sides.push((yield* addComparison(builder, pair[1], pair[0], -Infinity, most)) as number);
    return (this.inside === 1 ? sides : [addConnective(builder, 'any', sides)]).map((node) => ({ node, factor: 1 }));
  }
}

/** Gives nothing if the rule has another form. */
export function* portrayGap(sitter: PairSitter, random: Random): Steps<Portrait | undefined> {
  const { least, most } = sitter;
  const ask = (difference: number): Steps<number> => sitter.call(sitter.draw(difference, random));
  const [atLeast, atMost] = [yield* ask(least), yield* ask(most)];
  const inside = atLeast === atMost ? 1 - atLeast : 1;
  let middle = atLeast === atMost ? 0 : atLeast === inside ? least : most;
  for (; (yield* ask(middle)) !== inside; middle = middle > 0 ? -middle : 1 + Math.ceil(-1.5 * middle))
    if (middle > most - least) return undefined;

  function* findEnd(far: number, answer: number): Steps<number> {
    if (answer === inside) return far === least ? -Infinity : Infinity;
    let [near, beyond] = [Math.max(least, Math.min(most, middle)), far];
    // Ends tend to lie close, so the stride starts short.
    for (let stride = 8; Math.abs(beyond - near) > 1; stride *= 8) {
      const tried = near + Math.sign(beyond - near) * Math.min(stride, Math.floor(Math.abs(beyond - near) / 2));
      if ((yield* ask(tried)) === inside) near = tried;
      else beyond = tried;
    }
    return near;
  }
  const [low, high] = [yield* findEnd(least, atLeast), yield* findEnd(most, atMost)];
  const gap = new Gap(sitter.pair, low, high, inside);
  for (let probe = 0; probe < PROBES; probe++) {
    const anywhere = (random.bits() < 0 ? 1 : -1) * Math.floor((most - least) ** random.next());
    const word = sitter.draw([low - 1, low, high, high + 1][probe] ?? anywhere, random);
    if (gap.valueOf(word) !== (yield* sitter.call(word))) return undefined;
  }
  return gap;
}
