// One ant's walk over the CSAA graph: at each variable it picks the next variable, and then a value that breaks nothing.
import { Agenda } from '../../../engines/construction/agenda.js';
import type { Candidates } from '../../../engines/construction/candidates.js';
import type { Construction } from '../../../engines/construction/construction.js';
import { MOST_LISTED } from '../../../engines/construction/pairs.js';
import type { Random } from '../../../engines/random.js';
import type { Adjacency } from '../../../problem/adjacency.js';
import { CostScale, draw, power } from '../choice.js';
import type { Counted, Scored } from '../finishing.js';
import { END, strength, type GraphTrails } from './graph-trails.js';
import type { CsaaSettings } from './options.js';

/** With more variables open than this, an ant weighs a random sample of them. */
const MOST_WEIGHED = 32;

/** `values` has NaN for what is unassigned, and `score` counts what is undecided at its bound. */
export interface Ant extends Scored {
  /** The variables that it set on this walk, in order. */
  readonly path: number[];
  /** The variable that had no permitted value, or -1. */
  readonly failed: number;
  /** Whether the values that it arrived with broke a rule already. It has then failed at one of those. */
  readonly isRefused: boolean;
}

export interface Advice {
  /** Values to take where they are permitted; NaN for none. */
  readonly guide?: Float64Array;
  /** Values that did well, for wide variables to look near. */
  readonly reference?: Float64Array;
  /** Where no value is permitted, take one that breaks least and go on. */
  readonly isLenient?: boolean;
}

export class Walker {
  readonly scale: CostScale;
  /** By candidate, after `weigh`. */
  readonly weights = new Float64Array(MOST_LISTED);
  private readonly sample = new Int32Array(MOST_LISTED);
  private readonly agenda: Agenda;

  constructor(
    readonly construction: Construction,
    readonly candidates: Candidates,
    private readonly trails: GraphTrails,
    private readonly partners: Adjacency,
    private readonly settings: CsaaSettings,
    private readonly random: Random,
  ) {
    this.scale = new CostScale(construction.problem);
    this.agenda = new Agenda(construction.ordering);
  }

  /** Takes over the arrived values, and sets those of `variables` that are left. */
  *walk(variables: Int32Array, arrived: Float64Array | undefined, advice: Advice): Counted<Ant> {
    const { construction, candidates, agenda } = this;
    const { meter, score, values } = construction;
    const path: number[] = [];
    let failed = yield* this.replay(arrived, advice.isLenient === true);
    const isRefused = failed >= 0;
    agenda.begin(variables.filter((variable) => !isRefused && !construction.isAssigned(variable)));
    meter.work += variables.length >> 1;
    const { items, size } = agenda.next;
    for (let variable = size > 0 ? items[this.random.below(size)] : END; variable !== END;) {
      agenda.take(variable);
      const next = this.select(variable);
      const wanted = advice.guide?.[variable] ?? NaN;
      let choice = -1;
      if (!Number.isNaN(wanted)) {
        candidates.openWith(variable, wanted);
        while (!candidates.score()) yield meter.take();
        if (candidates.added[0] <= 0) choice = 0;
      }
      if (choice < 0) {
        candidates.open(variable, advice.reference?.[variable] ?? NaN);
        while (!candidates.score()) yield meter.take();
        const safest = this.weigh(variable, next);
        choice = draw(this.weights, candidates.count, this.random, safest);
      }
      if (candidates.added[choice] > 0 && !advice.isLenient) {
        failed = variable;
        break;
      }
      construction.assign(variable, candidates.values[choice]);
      path.push(variable);
      variable = next;
      if (meter.isDue) yield meter.take();
    }
    return { values: values.slice(), score: score.slice(), path, failed, isRefused };
  }

  /** Sets `weights` for the scored candidates, 0 for any that breaks more than another, and returns one that does not. */
  weigh(variable: number, next: number): number {
    const { candidates, weights, trails } = this;
    const { levels, slots } = trails;
    const safest = this.scale.weigh(candidates, this.settings.beta, weights);
    for (let candidate = 0; candidate < candidates.count; candidate++) {
      const slot = slots.of(variable, candidates.values[candidate]);
      const trail = strength(levels[trails.valueEdge(slot, next)]) * strength(levels[trails.sharedValue(slot)]);
      weights[candidate] *=
        candidates.added[candidate] > candidates.added[safest] ? 0 : power(trail, this.settings.alpha);
    }
    this.construction.meter.work += 2 * candidates.count;
    return safest;
  }

  /** The open variables together have a pull of 1, and the k-th open partner one of `locality` / k². Trails scale both. */
  private select(variable: number): number {
    const { trails, weights, sample, random, partners } = this;
    const { locality, alpha } = this.settings;
    const open = this.agenda.next;
    if (open.size <= 1) return open.size === 0 ? END : open.items[0];
    const drawn = Math.min(open.size, MOST_WEIGHED);
    let count = 0;
    for (; count < drawn; count++) {
      sample[count] = open.items[open.size > drawn ? random.below(open.size) : count];
      weights[count] = 1 / drawn;
    }
    // Starts are best taken by time, not by resource.
    const end = locality === 0 || this.construction.ordering.isStart[variable] === 1 ? 0 : partners.first[variable + 1];
    for (let at = partners.first[variable]; at < end; at++) {
      if (!open.has(partners.items[at])) continue;
      sample[count] = partners.items[at];
      weights[count] = locality / power(count + 1 - drawn, 2);
      count++;
    }
    for (let index = 0; index < count; index++) {
      const edge = strength(trails.levels[trails.selectionEdge(variable, sample[index])]);
      weights[index] *= power(edge * strength(trails.levels[trails.sharedSelection(sample[index])]), alpha);
    }
    this.construction.meter.work += 2 * count;
    return sample[draw(weights, count, random)];
  }

  /** Returns the variable at which a rule broke, or -1. */
  private *replay(arrived: Float64Array | undefined, isLenient: boolean): Counted<number> {
    const { construction } = this;
    const { meter, free, score } = construction;
    construction.reset();
    let failed = score[0] > 0 && !isLenient ? 0 : -1;
    for (let at = 0; arrived !== undefined && at < free.length && failed < 0; at++) {
      if (!Number.isNaN(arrived[free[at]])) construction.assign(free[at], arrived[free[at]]);
      if (score[0] > 0 && !isLenient) failed = free[at];
      if (meter.isDue) yield meter.take();
    }
    if (meter.isDue) yield meter.take();
    return failed;
  }
}
