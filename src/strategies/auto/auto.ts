// The default strategy.
import { localSearchEngine } from '../local-search/local-search.js';
import { builtIn, type Strategy } from '../strategy.js';

/** The default: whatever suits the model best. */
export function auto(): Strategy {
  return builtIn(localSearchEngine);
}
