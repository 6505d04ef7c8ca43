// A rule that only counts, as limits on how often each label occurs and on one weighted total of those counts.
// It is learnt along rays: from an accepted word, ever more cells get one label, until the function refuses.
import { addWithin } from '../../../compile/connectives.js';
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import type { Part } from '../restating/draft.js';
import type { Portrait, Sitter, Word } from './sitter.js';
import { addSum } from './sums.js';

/** It is taken as right after so many rays in a row without a surprise. */
const QUIET_RAYS = { least: 16, perLabel: 6 };
const MOST_RAYS_PER_LABEL = 80;
const MOST_LABELS = 64;
/** The lightest label's weight is sought up to this. */
const FINEST_WEIGHT = 24;

interface Limit {
  /** By label. */
  readonly weights: readonly number[];
  readonly low: number;
  readonly high: number;
}

function totalOf(weights: readonly number[], counts: readonly number[]): number {
  let total = 0;
  for (let label = 0; label < counts.length; label++) total += weights[label] * counts[label];
  return total;
}

function breaks({ weights, low, high }: Limit, counts: readonly number[]): boolean {
  const total = totalOf(weights, counts);
  return total < low || total > high;
}

export class Tally implements Portrait {
  private limits: Limit[] = [];
  /** What a limit may weigh. */
  private readonly directions: (readonly number[])[];
  private readonly examples: Word[] = [];
  /** Counts by label. */
  private readonly accepted: number[][] = [];
  private readonly refused: number[][] = [];
  /** By ground: about how each label's weight compares with the lightest. */
  private readonly ratios = new Map<number, number[] | undefined>();

  /** `example` is a word that the function accepts. */
  static *learn(sitter: Sitter, example: Word, random: Random): Steps<Tally | undefined> {
    if (sitter.labelCount > MOST_LABELS) return undefined;
    const tally = new Tally(sitter, random);
    return (yield* tally.correct(example)) ? tally : undefined;
  }

  private constructor(
    private readonly sitter: Sitter,
    private readonly random: Random,
  ) {
    const labels = [...new Array<unknown>(sitter.labelCount).keys()];
    this.directions = labels.map((label) => labels.map((other) => +(other === label)));
  }

  valueOf(word: Word): number {
    const counts = this.sitter.countsIn(word);
    return +!this.limits.some((limit) => breaks(limit, counts));
  }

  *paint(builder: ProblemBuilder): Steps<Part[]> {
    const parts: Part[] = [];
    for (const { weights, low, high } of this.limits) {
      const total = yield* addSum(builder, this.sitter.cells, ({ labels }, symbol) => weights[labels[symbol]]);
      parts.push({ node: addWithin(builder, total, low, high), factor: 1 });
    }
    return parts;
  }

  *correct(word: Word): Steps<boolean> {
    const { labelCount } = this.sitter;
    const enough = QUIET_RAYS.least + QUIET_RAYS.perLabel * labelCount;
    let found: [Word, number][] = [[word, yield* this.sitter.call(word)]];
    for (let ray = 0, quiet = 0; quiet < enough; found = yield* this.castRay(ray++ % labelCount)) {
      if (ray > MOST_RAYS_PER_LABEL * labelCount) return false;
      // Rays end in words of few labels, which would miss a rule about order.
      const drawn = this.sitter.draw(this.random);
      found.push([drawn, yield* this.sitter.call(drawn)]);
      for (const [sample, holds] of found) {
        if ((yield* this.sitter.call(this.shuffled(sample))) !== holds) return false;
        (holds === 1 ? this.accepted : this.refused).push(this.sitter.countsIn(sample));
        if (holds === 1) this.examples.push(sample);
      }
      if (found.every(([sample, holds]) => this.valueOf(sample) === holds)) quiet++;
      else if ((yield* this.fit()) || (yield* this.weigh())) quiet = 0;
      else return false;
    }
    return true;
  }

  /** The last word on it that is accepted, and the first that is refused. */
  private *castRay(label: number): Steps<[Word, number][]> {
    const { random, sitter, examples } = this;
    const { cells } = sitter;
    const start = examples[random.below(examples.length)];
    const chosen = random.below(cells.length);
    const source = random.bits() < 0 ? cells[chosen].labels[start[chosen]] : undefined;
    const movable = [...cells.keys()].filter((at) => {
      const own = cells[at].labels[start[at]];
      return own !== label && own === (source ?? own) && cells[at].labels.includes(label);
    });
    // Neighbours together would show up a rule about runs.
    if (random.bits() < 0) random.shuffle(movable);
    else movable.push(...movable.splice(0, random.below(movable.length)));
    const after = (count: number): Word => {
      const word = start.slice();
      for (const at of movable.slice(0, count)) word[at] = cells[at].labels.indexOf(label);
      return word;
    };
    if ((yield* sitter.call(after(movable.length))) === 1) return [[after(movable.length), 1]];
    let [inside, outside] = [0, movable.length];
    while (outside - inside > 1) {
      const middle = (inside + outside) >> 1;
      if ((yield* sitter.call(after(middle))) === 1) inside = middle;
      else outside = middle;
    }
    return [
      [after(inside), 1],
      [after(outside), 0],
    ];
  }

  /** The same labels in other cells. */
  private shuffled(word: Word): Word {
    const { cells } = this.sitter;
    const shuffled = word.slice();
    for (let at = 1; at < cells.length; at++) {
      const other = this.random.below(at + 1);
      const given = cells[at].labels.indexOf(cells[other].labels[shuffled[other]]);
      const taken = cells[other].labels.indexOf(cells[at].labels[shuffled[at]]);
      if (given >= 0 && taken >= 0) [shuffled[at], shuffled[other]] = [given, taken];
    }
    return shuffled;
  }

  /** The tightest that all the accepted counts keep. */
  private limitOn(weights: readonly number[]): Limit {
    const totals = this.accepted.map((counts) => totalOf(weights, counts));
    return { weights, low: Math.min(...totals), high: Math.max(...totals) };
  }

  /** Takes the limits that explain the most refusals first. Returns whether all are explained. */
  private *fit(): Steps<boolean> {
    const sides: Limit[] = [];
    for (const weights of this.directions) {
      const limit = this.limitOn(weights);
      sides.push({ ...limit, low: -Infinity }, { ...limit, high: Infinity });
    }
    const limits = new Map<readonly number[], Limit>();
    for (let left = this.refused; left.length > 0;) {
      yield;
      const explained = sides.map((side) => left.filter((counts) => breaks(side, counts)).length);
      const most = Math.max(...explained);
      if (most === 0) return false;
      const side = sides[explained.lastIndexOf(most)];
      limits.set(side.weights, limits.has(side.weights) ? this.limitOn(side.weights) : side);
      left = left.filter((counts) => !breaks(side, counts));
    }
    this.limits = [...limits.values()];
    return true;
  }

  /** Looks for weights under which one total explains every refusal. */
  private *weigh(): Steps<boolean> {
    for (const ground of this.sitter.grounds) {
      if (!this.ratios.has(ground)) this.ratios.set(ground, yield* this.measure(ground));
      const ratios = this.ratios.get(ground);
      for (let lightest = 1; ratios !== undefined && lightest <= FINEST_WEIGHT; lightest++) {
        yield;
        const limit = this.limitOn(ratios.map((ratio) => Math.round(lightest * ratio)));
        if (!this.refused.every((counts) => breaks(limit, counts))) continue;
        this.directions.push(limit.weights);
        return yield* this.fit();
      }
    }
    return false;
  }

  /** The heavier a label, the fewer cells may have it when the others have a ground that weighs nothing. */
  private *measure(ground: number): Steps<number[] | undefined> {
    const { sitter } = this;
    const middles: number[] = [];
    for (let label = 0; label < sitter.labelCount; label++) {
      const word = sitter.uniform(ground);
      const open = [...sitter.cells.keys()].filter((at) => label !== ground && sitter.cells[at].labels.includes(label));
      const held: number[] = [];
      for (const [before, at] of open.entries()) {
        word[at] = sitter.cells[at].labels.indexOf(label);
        if ((yield* sitter.call(word)) === 1) held.push(before + 1);
      }
      if (label !== ground && held.length === 0) return undefined;
      const [first, last] = [held[0], held[held.length - 1]];
      // The middle of the stretch tells most, unless only one of its ends is a limit.
      middles.push(
        label === ground ? Infinity : last === open.length ? first : first === 1 ? last : (first + last) / 2,
      );
    }
    const most = Math.max(...middles.filter(Number.isFinite));
    return middles.map((middle) => most / middle);
  }
}
