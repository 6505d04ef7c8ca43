import { describe, expect, it } from 'vitest';
import { finish } from '../../src/expressions/steps.js';
import { walk } from '../../src/strategies/local-search/scheduling/general/walk.js';
import { evolve } from '../../src/strategies/local-search/scheduling/makespan/evolve.js';
import { planScheduling } from '../../src/strategies/local-search/scheduling/plan.js';
import { readShop } from '../../src/strategies/local-search/scheduling/structure/shop.js';
import { compileModel, randomModel, searchContext } from '../support/random-model.js';
import { campaignOf } from './campaign-of.js';
import { bruteForce } from './optimum.js';
import { randomShop } from './random-shop.js';

const SCALE = Number(process.env.SHOP_SEEDS ?? 1);
const seeds = (count) => Array.from({ length: count * SCALE }, (_, seed) => seed);

/** The costs that a search reaches, once the plain meanings have confirmed them. */
function reach({ problem, check, hints }, search, seed, optimum, maxSteps) {
  const context = searchContext(problem, { seed, hints, maxSteps: optimum === undefined ? 2000 : maxSteps });
  const running = search(context);
  optimum?.forEach((cost, level) => context.incumbent.raiseBound(level, cost));
  context.drive(running);
  const { best, closest } = context.incumbent;
  if (best === undefined) expect(closest, `seed ${seed}`).toBeDefined();
  else expect(check(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
  return best?.costs;
}

describe('scheduling against brute force', () => {
  it('walks to the optimum of shops with every kind of side rule and cost', () => {
    const missed = [];
    for (const seed of seeds(150)) {
      const { model, fixed } = randomShop(seed, { always: seed % 2 ? ['machines'] : [] });
      const compiled = compileModel(model, { fixed });
      const shop = finish(readShop(compiled.problem));
      const optimum = bruteForce(compiled.problem);
      const costs = reach(compiled, (context) => walk(context, shop, {}), seed, optimum, 300_000);
      if (String(costs) !== String(optimum)) missed.push(`seed ${seed}: ${costs}, not ${optimum}`);
    }
    expect(missed).toEqual([]);
  });

  it.each([
    ['machines', ['choices', 'setups', 'pairs', 'stretch']],
    ['shared', ['machines', 'stretch']],
  ])('reaches the least makespan on %s without the walk', (resource, extra) => {
    const features = ['releases', 'deadlines', 'gaps', 'zero', 'pins', ...extra];
    const missed = [];
    let faithful = 0;
    for (const seed of seeds(120)) {
      const goals = ['makespan', 'bounded', 'equal', 'none'];
      const { model, fixed } = randomShop(seed, { horizon: 8, features, goals, always: [resource] });
      const compiled = compileModel(model, { fixed });
      const campaign = campaignOf(compiled.problem);
      if (!campaign?.isFaithful) continue;
      faithful++;
      const optimum = bruteForce(compiled.problem);
      const costs = reach(compiled, (context) => evolve(context, campaign), seed, optimum, 50_000);
      if (String(costs) !== String(optimum)) missed.push(`seed ${seed}: ${costs}, not ${optimum}`);
    }
    expect(missed).toEqual([]);
    expect(faithful).toBeGreaterThan(60 * SCALE);
  });

  it('never raises a bound past the optimum, and often meets it', () => {
    let met = 0;
    for (const seed of seeds(150)) {
      const { model, fixed } = randomShop(`bound ${seed}`, {
        goals: ['makespan', 'bounded', 'equal', 'levels'],
        always: ['machines'],
      });
      const { problem } = compileModel(model, { fixed });
      const context = searchContext(problem);
      finish(planScheduling(problem))?.search(context);
      const [least = Infinity] = bruteForce(problem) ?? [];
      expect(context.incumbent.bounds[0], `seed ${seed}`).toBeLessThanOrEqual(least);
      met += +(context.incumbent.bounds[0] === least);
    }
    expect(met).toBeGreaterThan(30 * SCALE);
  });

  it('offers only true solutions and bounds on models with any operator', () => {
    let planned = 0;
    for (const seed of seeds(400)) {
      const {
        model,
        fixed,
        bruteForce: solve,
      } = randomModel(seed, { kinds: ['interval', 'int'], maxAssignments: 600 });
      const { problem, hints, check } = compileModel(model, { fixed });
      const plan = finish(planScheduling(problem));
      if (plan === undefined) continue;
      planned++;
      const context = searchContext(problem, { seed, hints, maxSteps: 3000 });
      context.drive(plan.search(context));
      const { best, bounds } = context.incumbent;
      if (best === undefined) continue;
      expect(check(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
      expect(bounds[0] ?? 0, `seed ${seed}`).toBeLessThanOrEqual(solve().costs[0] ?? 0);
    }
    expect(planned).toBeGreaterThan(10 * SCALE);
  });
});
