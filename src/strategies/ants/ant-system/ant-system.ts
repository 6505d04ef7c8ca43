// The ant system as a strategy.
import type { Engine } from '../../search.js';
import { builtIn, type Strategy } from '../../strategy.js';

import { recipeOf } from '../checks.js';
import { ANT_SYSTEM, Colony } from './colony.js';
import { antSystemSettings, type AntSystemOptions, type AntSystemSettings } from './options.js';

export function antSystemEngine(settings: AntSystemSettings): Engine {
  return {
    name: ANT_SYSTEM,
    isComplete: settings.cycles < Infinity,
    *search(context) {
      const colony = yield* Colony.create(context, settings);
      for (let cycle = 0; cycle < settings.cycles; cycle++) yield* colony.cycle();
    },
  };
}

/**
 * Ant colony optimisation with trails on pairs of values, after Masukane and Mizuno: AS, cAS (the default), ASNEP or
 * cASNEP, as `cunning` and `negative` say. It proves only what bounds show.
 */
export function antSystem(options?: AntSystemOptions): Strategy {
  return builtIn({ ...antSystemEngine(antSystemSettings(options)), recipe: recipeOf(ANT_SYSTEM, options) });
}
