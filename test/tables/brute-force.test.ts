import { describe, expect, it } from 'vitest';
import { compareLevels, randomModel } from '../support/random-model.js';
import { OBJECTIVES, randomNetwork, range, searchTables } from './networks.js';

/** Whatever was offered is what it claims to be, and no bound or proof is wrong. */
function expectSound({ incumbent, check, ending }, optimum, seed) {
  const { best, closest, bounds } = incumbent;
  if (best !== undefined)
    expect(check(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
  if (closest !== undefined) expect(check(closest.values).feasible, `seed ${seed}`).toBe(false);
  optimum?.forEach((cost, level) => expect(bounds[level], `seed ${seed}`).toBeLessThanOrEqual(cost));
  if (ending === 'proof') expect(best?.costs, `seed ${seed}`).toEqual(optimum);
}

describe('the search from tables', () => {
  it.each(Object.keys(OBJECTIVES))('finds what brute force finds, with the objective "%s"', (objective) => {
    let solved = 0;
    for (const seed of range(30)) {
      const { model, fixed, bruteForce } = randomNetwork(seed, objective);
      const optimum = bruteForce();
      let result = searchTables(model, { fixed, seed, maxSteps: optimum === undefined ? 1000 : 4000 });
      for (const maxSteps of [40_000, 400_000]) {
        const isShort = result !== undefined && String(result.incumbent.best?.costs) !== String(optimum);
        if (isShort) result = searchTables(model, { fixed, seed, maxSteps });
      }
      if (result === undefined) continue;
      expectSound(result, optimum, seed);
      const { best, closest } = result.incumbent;
      expect(best?.costs, `seed ${seed}`).toEqual(optimum);
      if (optimum !== undefined) solved++;
      else if (result.ending === 'steps') expect(closest, `seed ${seed}`).toBeDefined();
    }
    expect(solved).toBeGreaterThan(10);
  });

  it('is sound on random models over all operators', () => {
    let planned = 0;
    for (const seed of range(300)) {
      const { model, fixed, bruteForce } = randomModel(seed, {
        kinds: ['int', 'bool', 'enum'],
        soft: seed % 3,
        depth: 2,
      });
      const result = searchTables(model, { fixed, seed, maxSteps: 1000 });
      if (result === undefined) continue;
      planned++;
      const { status, costs } = bruteForce();
      expectSound(result, status === 'infeasible' ? undefined : costs, seed);
      if (status !== 'infeasible') expect(compareLevels(result.incumbent.best.costs, costs), `seed ${seed}`).toBe(0);
    }
    expect(planned).toBeGreaterThan(75);
  });
});
