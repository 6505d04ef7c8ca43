// The constraint satisfaction ant algorithm as a strategy.
import { builtIn, type Strategy } from '../../strategy.js';
import { recipeOf } from '../checks.js';
import { csaaSettings, type SwarmOptions } from './options.js';
import { CSAA, searchOnOneHost } from './single-host.js';

/** The options of {@link csaa}. */
export type CsaaOptions = SwarmOptions;

/**
 * The constraint satisfaction ant algorithm of Mertens and Holvoet. Its ants never break a hard rule, and its trails
 * learn both good values and a good order of the variables. It proves only what bounds show.
 */
export function csaa(options?: CsaaOptions): Strategy {
  const settings = csaaSettings(options);
  return builtIn({
    name: CSAA,
    recipe: recipeOf(CSAA, options),
    isComplete: settings.cycles < Infinity,
    search: (context) => searchOnOneHost(context, settings),
  });
}
