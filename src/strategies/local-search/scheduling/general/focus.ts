// Picks what the next move should be about: something that breaks a rule, or that may cost.
import type { Evaluator } from '../../../../engines/incremental/evaluator.js';
import type { Random } from '../../../../engines/random.js';
import { Scopes } from '../../../../problem/scopes.js';
import { NONE } from '../structure/sums.js';
import type { Arrangement } from './arrangement.js';
import type { Layout } from './layout.js';

/** A rule over more nodes than this points at nothing in particular. */
const WIDEST_RULE = 2048;

export class Focus {
  /** The activities whose starts the evaluator looks at, or else all. */
  private readonly watched: Int32Array;
  private readonly freeIndex: Map<number, number>;
  private readonly scopes: Scopes;
  private readonly variablesOf = new Map<number, Int32Array | undefined>();

  constructor(
    private readonly layout: Layout,
    private readonly evaluator: Evaluator,
    private readonly random: Random,
  ) {
    const { problem, reader, order } = layout.shop;
    const starts = layout.scored.filter((variable) => reader.isTimed[variable] === 1);
    const watched = starts.map((variable) => this.activityOf(variable)).filter((activity) => activity !== NONE);
    this.watched = watched.length > 0 ? watched : order;
    this.freeIndex = new Map(Array.from(layout.free, (variable, index) => [variable, index]));
    this.scopes = new Scopes(problem);
  }

  /** A variable of a broken side rule, or `NONE`. */
  suspect(): number {
    const { broken, layout } = this.evaluator;
    if (broken.size === 0) return NONE;
    const node =
      this.layout.shop.problem.constraints[layout.constraintOf[broken.items[this.random.below(broken.size)]]];
    if (!this.variablesOf.has(node)) this.variablesOf.set(node, this.scopes.variables(node, WIDEST_RULE));
    const variables = this.variablesOf.get(node);
    return variables?.[this.random.below(variables.length)] ?? NONE;
  }

  /** Its index among the free variables, if it is one. */
  settingOf(variable: number): number | undefined {
    return variable === NONE ? undefined : this.freeIndex.get(variable);
  }

  activity({ excesses, ends }: Arrangement, suspect: number, hasFaults: boolean): number {
    const { random, watched } = this;
    if (hasFaults && random.next() < 0.8) {
      let chosen = suspect === NONE ? NONE : this.activityOf(suspect);
      for (let activity = 0, seen = +(chosen !== NONE); activity < excesses.length; activity++) {
        if (excesses[activity] > 0 && random.below(++seen) === 0) chosen = activity;
      }
      if (chosen !== NONE) return chosen;
    }
    const draw = random.next();
    if (draw < 0.1) return random.below(ends.length);
    const first = random.below(watched.length);
    let chosen = watched[first];
    for (let index = 1; draw < 0.4 && index < watched.length; index++) {
      const other = watched[(first + index) % watched.length];
      if (ends[other] > ends[chosen]) chosen = other;
    }
    return chosen;
  }

  private activityOf(variable: number): number {
    const { reader, activityOf } = this.layout.shop;
    return reader.intervalOf[variable] === NONE ? NONE : activityOf[reader.intervalOf[variable]];
  }
}
