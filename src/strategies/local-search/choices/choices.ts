// Lets a search treat 0/1 variables that exclude each other as one variable, and do without variables that follow from
// others, as if the model had been stated so.
import { countUses } from '../../../problem/scopes.js';
import type { Steps } from '../../../expressions/steps.js';
import { Incumbent } from '../../incumbent.js';
import type { Search, SearchContext } from '../../search.js';
import { dependentWriter, findDependents } from './dependents.js';
import { findGroups, isBit, type Group } from './groups.js';
import { labelMembers } from './labels.js';
import { recode, type Recoded } from './recode.js';

/** Restating is worth it when the groups hold this share of the variables. */
const LEAST_COVER = 0.5;
const LARGEST_COEFFICIENT = 2 ** 24;

export class Choices {
  /** Gives nothing unless restating would leave fewer variables. */
  static *find({ problem }: SearchContext): Steps<Choices | undefined> {
    if (problem.intervals.length > 0 || problem.labels.every((labels) => labels !== undefined)) return undefined;
    // Restated sums must stay exact.
    const isLarge = (factor: number): boolean => Math.abs(factor) > LARGEST_COEFFICIENT;
    if (problem.coefficients.some(isLarge) || problem.costs.weights.some(isLarge)) return undefined;
    const uses = yield* countUses(problem);
    const bits = [...problem.domains.keys()].filter((variable) => isBit(problem, variable));
    const isMostlyBits = bits.length >= LEAST_COVER * problem.variableCount;
    const dependents = yield* findDependents(problem, uses);
    const stated = isMostlyBits ? yield* findGroups(problem, uses, (bit) => !!dependents.get(bit)?.length) : [];
    const grouped = new Set(stated.flatMap(({ members, witness }) => (witness < 0 ? members : [...members, witness])));
    for (const bit of grouped) dependents.delete(bit);
    if (grouped.size < LEAST_COVER * problem.variableCount && dependents.size === 0) return undefined;
    // A bit on its own is a choice too, and needs a label like the others'.
    const lone = isMostlyBits ? bits.filter((bit) => !grouped.has(bit) && !dependents.has(bit)) : [];
    const groups = [...stated, ...lone.map((bit) => ({ members: [bit], allowsNone: true, witness: -1 }))];
    const recoded = yield* recode(problem, groups, dependents, yield* labelMembers(problem, groups));
    return recoded && new Choices(groups, yield* dependentWriter(problem, dependents), recoded, problem.variableCount);
  }

  private constructor(
    private readonly groups: readonly Group[],
    private readonly writeDependents: (values: Float64Array) => void,
    readonly recoded: Recoded,
    private readonly variableCount: number,
  ) {}

  /** Runs a search on the restated problem, passing solutions both ways. */
  *run(outer: SearchContext, search: (context: SearchContext) => Search): Search {
    const { problem, origins } = this.recoded;
    const incumbent = new Incumbent(outer.incumbent.bounds);
    const nameOf = (variable: number): string =>
      outer.nameOf(origins[variable] >= 0 ? origins[variable] : this.groups[~origins[variable]].members[0]);
    const inner = search({ ...outer, problem, incumbent, hints: this.encode(outer.hints), nameOf });
    try {
      for (;;) {
        const known = outer.incumbent.best;
        // With its dependents at their least a solution may cost less than it says, never more.
        if (known && incumbent.improves(known.costs))
          incumbent.offer(this.encode(known.values), known.costs, known.strategy);
        const step = inner.next();
        const { best, closest, bounds } = incumbent;
        if (best && outer.incumbent.improves(best.costs))
          outer.incumbent.offer(this.decode(best.values), best.costs, best.strategy);
        if (closest && outer.incumbent.isCloser(closest.broken))
          outer.incumbent.offerClosest(this.decode(closest.values), closest.broken, closest.strategy);
        bounds.forEach((bound, level) => outer.incumbent.raiseBound(level, bound));
        if (step.done) return step.value;
        yield step.value;
      }
    } finally {
      inner.return();
    }
  }

  /** NaN stands for no value, in and out. */
  encode(values: Float64Array): Float64Array {
    return Float64Array.from(this.recoded.origins, (origin) => {
      if (origin >= 0) return values[origin];
      const { members, allowsNone } = this.groups[~origin];
      const rank = members.findIndex((member) => values[member] === 1);
      return rank >= 0 || (allowsNone && members.some((member) => values[member] === 0)) ? rank + 1 : NaN;
    });
  }

  decode(values: Float64Array): Float64Array {
    const decoded = new Float64Array(this.variableCount);
    this.recoded.origins.forEach((origin, variable) => {
      if (origin >= 0) decoded[origin] = values[variable];
      else if (values[variable] > 0) {
        const { members, witness } = this.groups[~origin];
        decoded[members[values[variable] - 1]] = 1;
        if (witness >= 0) decoded[witness] = 1;
      }
    });
    this.writeDependents(decoded);
    return decoded;
  }
}
