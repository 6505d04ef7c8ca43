// The ant system as a strategy.
import { builtIn, type Strategy } from '../../strategy.js';
import { recipeOf } from '../checks.js';
import { ANT_SYSTEM, Colony } from './colony.js';
import { antSystemSettings, type AntSystemOptions } from './options.js';

/**
 * Ant colony optimisation with trails on pairs of values, after Masukane and Mizuno: AS, cAS (the default), ASNEP or
 * cASNEP, as `cunning` and `negative` say. It proves only what bounds show.
 */
export function antSystem(options?: AntSystemOptions): Strategy {
  const [withCosts, withoutCosts] = [true, false].map((hasCosts) => antSystemSettings(options, hasCosts));
  return builtIn({
    name: ANT_SYSTEM,
    isComplete: withCosts.cycles < Infinity,
    recipe: recipeOf(ANT_SYSTEM, options),
    *search(context) {
      const settings = context.problem.costs.nodes.length > 0 ? withCosts : withoutCosts;
      const colony = yield* Colony.create(context, settings);
      for (let cycle = 0; cycle < settings.cycles; cycle++) yield* colony.cycle();
    },
  });
}
