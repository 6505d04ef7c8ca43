// A cost that is lowered by forbidding whatever reaches it, and then looking for any solution.
import type { Random } from '../../../../engines/random.js';
import type { Steps } from '../../../../expressions/steps.js';
import type { Links } from './links.js';
import type { Rules } from './rules.js';

export interface Restriction {
  /** By slot. Every variable keeps at least one. */
  readonly allowed: Uint8Array;
  /** Conflicts on top of the rules' own. */
  readonly links?: Links;
}

/** It is the problem's cost term `term`, and its costs are that term's: the weight times the node. */
export interface Bottleneck {
  readonly term: number;
  /** The constraints that it keeps true itself. */
  readonly absorbed: ReadonlySet<number>;
  /** By slot: construction prefers the lowest. */
  readonly grades: Float64Array;
  /** Whether a restriction only takes values away, and adds no conflicts. */
  readonly isUnary: boolean;
  /** Whether a restriction is one of several, so that another may succeed where it fails. */
  readonly hasAlternatives: boolean;
  costOf(positions: Int32Array): number;
  /** What makes a solution cheaper than `best`, or valid if there is none. Nothing if it knows no way. */
  restrict(rules: Rules, best: Int32Array | undefined, random: Random): Steps<Restriction | undefined>;
  /** A proven least cost, given variables that are all in different columns. Infinite if there is no solution. */
  boundFrom(rules: Rules, clique: readonly number[]): number;
  /** Sets the variable, if any, that follows from the others. */
  complete(values: Float64Array, positions: Int32Array): void;
}
