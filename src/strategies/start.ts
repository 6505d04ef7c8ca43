// The assignment that a search over complete assignments starts from.
import { valueAt } from '../expressions/domain.js';
import type { SearchContext } from './search.js';

/** The best solution so far, or else fresh values. */
export function startingValues(context: SearchContext): Float64Array {
  return context.incumbent.best?.values.slice() ?? freshValues(context);
}

/** The warm start, with random values in its gaps. */
export function freshValues({ problem, hints, random }: SearchContext): Float64Array {
  return hints.map((hint, variable) => {
    const domain = problem.domains[variable];
    return Number.isNaN(hint) ? valueAt(domain, Math.floor(random.next() * domain.size)) : hint;
  });
}
