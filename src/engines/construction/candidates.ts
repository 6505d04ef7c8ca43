// The values that one variable is offered next, with what each would add to the violation and to each level's cost.
import { positionFrom, positionOf, valueAt, type Domain } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import type { Random } from '../random.js';
import { Breakpoints } from './breakpoints.js';
import type { Construction } from './construction.js';
import { findDirections, GAINS_BY_RISING } from './directions.js';
import { MOST_LISTED } from './pairs.js';

const DRAWN_BREAKPOINTS = 12;
const DRAWN_VALUES = 4;

/**
 * A small variable is offered all its values. A wide one is offered its bounds, breakpoints, values near a reference
 * and random ones. A start is offered the earliest time that fits, and the others only if a cost could gain by delay;
 * now and then it gets only the others, so that every schedule can be built.
 */
export class Candidates {
  static *create(construction: Construction, random: Random): Steps<Candidates> {
    const { problem } = construction;
    const gains = problem.intervals.length > 0 ? yield* findDirections(problem) : new Uint8Array(problem.variableCount);
    return new Candidates(construction, random, gains);
  }

  count = 0;
  readonly values = new Float64Array(MOST_LISTED);
  /** At `total * MOST_LISTED + candidate`, with the totals of `Construction.score`. */
  readonly added: Float64Array;
  private variable = 0;
  private twin = -1;
  private probed = 0;
  /** The rising times that are still to be tried for the earliest fit, which is candidate 0. */
  private times: Float64Array = new Float64Array(0);
  private nextTime = 0;
  private readonly breakpoints: Breakpoints;
  private readonly strayChance: number;

  private constructor(
    private readonly construction: Construction,
    private readonly random: Random,
    private readonly gains: Uint8Array,
  ) {
    this.added = new Float64Array(construction.score.length * MOST_LISTED);
    this.breakpoints = new Breakpoints(construction.network, random);
    this.strayChance = 1 / (3 + construction.problem.intervals.length);
  }

  /** Whether a variable is a start that no cost wants later. */
  isEager(variable: number): boolean {
    return this.construction.ordering.isStart[variable] === 1 && (this.gains[variable] & GAINS_BY_RISING) === 0;
  }

  /** Lists the candidates; `score` must follow. `reference` is a value that did well before, or NaN. */
  open(variable: number, reference: number): void {
    const { construction, values, added } = this;
    const domain = construction.problem.domains[variable];
    const isListed = construction.isListed[variable] === 1;
    this.variable = variable;
    this.twin = -1;
    this.nextTime = this.times.length;
    this.probed = 0;
    if (isListed) {
      this.count = domain.size;
      for (let position = 0; position < domain.size; position++) values[position] = valueAt(domain, position);
    } else this.listWide(domain, reference);
    for (let from = 0; from < added.length; from += MOST_LISTED) {
      for (let candidate = 0; candidate < this.count; candidate++) added[from + candidate] = 0;
    }
    if (isListed) construction.scoreTables(variable, added);
    if (!construction.needsProbes(variable)) this.probed = this.count;
    construction.meter.work += 2 + this.count;
  }

  /** Offers one value alone. */
  openWith(variable: number, value: number): void {
    const { construction, added } = this;
    if (construction.isListed[variable] === 1) {
      this.open(variable, NaN);
      const position = positionFrom(construction.problem.domains[variable], value);
      for (let from = 0; from < added.length; from += MOST_LISTED) added[from] = added[from + position];
    } else this.clear(0);
    this.variable = variable;
    this.twin = this.twinOf(variable);
    this.nextTime = this.times.length;
    this.probed = 0;
    this.count = 1;
    this.values[0] = value;
  }

  /** Fills in `added`. It returns false if it had to pause first: yield, and call it again. */
  score(): boolean {
    const { meter } = this.construction;
    while (this.nextTime < this.times.length) {
      this.values[0] = this.times[this.nextTime++];
      this.clear(0);
      this.probe(0);
      this.probed = 1;
      if (this.added[0] <= 0) this.nextTime = this.times.length;
      if (meter.isDue) return false;
    }
    while (this.probed < this.count) {
      this.probe(this.probed++);
      if (meter.isDue) return false;
    }
    return true;
  }

  private clear(candidate: number): void {
    for (let at = candidate; at < this.added.length; at += MOST_LISTED) this.added[at] = 0;
  }

  private probe(candidate: number): void {
    const { construction, twin } = this;
    const value = this.values[candidate];
    const isTwinned = twin >= 0 && positionOf(construction.problem.domains[twin], value) >= 0;
    construction.probe(this.variable, value, this.added, candidate, isTwinned ? twin : -1);
  }

  /** The start of a task's chosen option, which will have to equal the task's own. */
  private twinOf(start: number): number {
    const { construction } = this;
    const options = construction.ordering.options.get(start) ?? [];
    for (let at = 0; at < options.length; at += 2) {
      const isChosen = construction.network.bounds.lower(options[at + 1]) === 1;
      if (isChosen && options[at] !== start && !construction.isAssigned(options[at])) return options[at];
    }
    return -1;
  }

  private listWide(domain: Domain, reference: number): void {
    const { breakpoints, variable, random } = this;
    const { ordering } = this.construction;
    breakpoints.clear();
    breakpoints.collect(variable);
    this.twin = this.twinOf(variable);
    if (this.twin >= 0) breakpoints.collect(this.twin);
    this.count = 0;
    if (ordering.isStart[variable] === 1 && random.next() >= this.strayChance) {
      this.listTimes(domain);
      this.values[this.count++] = this.times[0];
      if (this.isEager(variable)) return;
    } else this.offer(domain, domain.lower);
    const { points } = breakpoints;
    for (let drawn = 0; drawn < Math.min(points.length, DRAWN_BREAKPOINTS); drawn++)
      this.offer(domain, points.items[points.length <= DRAWN_BREAKPOINTS ? drawn : random.below(points.length)]);
    this.offer(domain, domain.upper);
    this.offer(domain, reference);
    for (let drawn = 0; drawn < DRAWN_VALUES; drawn++) {
      this.offer(domain, valueAt(domain, Math.floor(random.next() * domain.size)));
      const distance = Math.floor((domain.upper - domain.lower + 1) ** random.next());
      this.offer(domain, drawn % 2 === 0 ? reference + distance : reference - distance);
    }
  }

  private listTimes(domain: Domain): void {
    const { points, floor } = this.breakpoints;
    const earliest = Math.min(domain.upper, Math.max(domain.lower, floor));
    const sorted = points.items.subarray(0, points.length);
    let kept = 0;
    for (const time of sorted) if (time > earliest && time <= domain.upper) points.items[kept++] = time;
    points.length = kept;
    points.push(earliest);
    const times = points.view().sort();
    let distinct = 0;
    for (const time of times) if (distinct === 0 || time !== times[distinct - 1]) times[distinct++] = time + 0;
    this.times = times.subarray(0, distinct);
    this.nextTime = 0;
  }

  /** Adds the least value from `wanted` on, unless it is there already or `wanted` is out of range. */
  private offer(domain: Domain, wanted: number): void {
    if (!(wanted >= domain.lower && wanted <= domain.upper)) return;
    const value = valueAt(domain, positionFrom(domain, wanted));
    for (let candidate = 0; candidate < this.count; candidate++) if (this.values[candidate] === value) return;
    this.values[this.count++] = value;
  }
}
