// Carries trails from one revision of a plan to the next, by the variables' names.
import { Pace, type Steps } from '../../expressions/steps.js';
import type { SearchContext } from '../search.js';

/** Trails that were laid on an earlier model. */
export interface Earlier<Saved> {
  readonly saved: Saved;
  /** By variable of the present model: what it was in the earlier one, or -1. */
  readonly sources: Int32Array;
}

interface Entry<Saved> {
  readonly saved: Saved;
  /** By name: the first of its variables. An interval has up to three. */
  readonly firstByName: ReadonlyMap<string, number>;
  readonly names: readonly string[];
}

/**
 * Lets `restore` read what is stored under `key`, and then stores `saved` there. That is kept by reference, so it
 * stays current however the search ends.
 */
export function* carryTrails<Saved>(
  { memory, problem, nameOf }: SearchContext,
  key: string,
  saved: Saved,
  restore: (earlier: Earlier<Saved>) => Steps,
): Steps {
  const entry = memory.get(key) as Entry<Saved> | undefined;
  const names: string[] = [];
  const firstByName = new Map<string, number>();
  const sources = new Int32Array(problem.variableCount);
  const pace = new Pace();
  for (let variable = 0; variable < problem.variableCount; variable++) {
    const name = (names[variable] = nameOf(variable));
    const first = firstByName.get(name) ?? variable;
    firstByName.set(name, first);
    const source = (entry?.firstByName.get(name) ?? NaN) + variable - first;
    sources[variable] = entry?.names[source] === name ? source : -1;
    if (pace.due(32)) yield;
  }
  if (entry !== undefined) yield* restore({ saved: entry.saved, sources });
  memory.set(key, { saved, firstByName, names } satisfies Entry<Saved>);
}
