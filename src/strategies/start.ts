// The assignment that a search over complete assignments starts from.
import { valueAt } from '../expressions/domain.js';
import type { SearchContext } from './search.js';

/** The best solution so far, or else the warm start with random values in its gaps. */
export function startingValues({ problem, incumbent, hints, random }: SearchContext): Float64Array {
  if (incumbent.best !== undefined) return incumbent.best.values.slice();
  return hints.map((hint, variable) => {
    const domain = problem.domains[variable];
    return Number.isNaN(hint) ? valueAt(domain, Math.floor(random.next() * domain.size)) : hint;
  });
}
