// Lets a search treat 0/1 variables that exclude each other as one variable, and do without variables that follow from
// others, as if the model had been stated so.
import { countUses } from '../../../problem/scopes.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import type { Restatement } from '../restating/restatement.js';
import { dependentWriter, findDependents } from './dependents.js';
import { findGroups, isBit, type Group } from './groups.js';
import { labelMembers } from './labels.js';
import { recode, type Recoded } from './recode.js';

/** Restating is worth it when the groups hold this share of the variables. */
const LEAST_COVER = 0.5;
const LARGEST_COEFFICIENT = 2 ** 24;

export class Choices implements Restatement {
  /** Gives nothing unless restating would leave fewer variables. */
  static *find(problem: Problem): Steps<Choices | undefined> {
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
    private readonly recoded: Recoded,
    private readonly variableCount: number,
  ) {}

  get problem(): Problem {
    return this.recoded.problem;
  }

  originOf(variable: number): number {
    const origin = this.recoded.origins[variable];
    return origin >= 0 ? origin : this.groups[~origin].members[0];
  }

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
