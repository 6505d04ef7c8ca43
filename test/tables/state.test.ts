import { describe, expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { createTable } from '../../src/strategies/local-search/tables/satisfy.js';
import { fillAtRandom } from '../../src/strategies/local-search/tables/conflicts/crossover.js';
import { positionsAt } from '../../src/strategies/local-search/tables/state/grid.js';
import { PriceTable } from '../../src/strategies/local-search/tables/state/price-table.js';
import { FactorReader } from '../../src/strategies/local-search/tables/structure/factors.js';
import { readPrices } from '../../src/strategies/local-search/tables/structure/prices.js';
import { readRules } from '../../src/strategies/local-search/tables/structure/rules.js';
import { numberSlots, valuesAt } from '../../src/strategies/local-search/tables/structure/slots.js';
import { compileModel, searchContext } from '../support/compiled.js';
import { randomNetwork, range } from './networks.js';

describe('the tables', () => {
  it('agree with a fresh load and with the plain meanings after random moves', () => {
    let feasibleStates = 0;
    for (const seed of range(24)) {
      const { model, fixed } = randomNetwork(seed, 'tables');
      const { problem, check } = compileModel(model, { fixed });
      const reader = new FactorReader(problem);
      const slots = finish(numberSlots(problem));
      const rules = finish(readRules(reader, slots));
      if (rules === undefined) continue;
      const prices = finish(readPrices(reader, slots));
      const loaded = (columnsFor) => {
        const conflicts = finish(createTable(searchContext(problem), rules));
        finish(conflicts.load(columnsFor(conflicts.grid)));
        const table = new PriceTable(prices, conflicts);
        finish(table.load());
        return table;
      };
      const stateOf = ({ conflicts, sums, price }) => ({
        price,
        violation: conflicts.violation,
        counts: [...conflicts.counts.subarray(0, -1)],
        sums: [...sums.subarray(0, -1)],
        troubled: [...conflicts.troubled.items.slice(0, conflicts.troubled.size).sort()],
      });
      const random = new Random(seed);
      const table = loaded((grid) => fillAtRandom(grid, new Int32Array(problem.variableCount).fill(-1), random));
      const { grid, columns } = table.conflicts;
      for (const move of range(100)) {
        const cell = random.below(grid.cellCount);
        const [variable, column] = [Math.floor(cell / grid.width), cell % grid.width];
        if (grid.slotOf[cell] < 0 || columns[variable] === column) continue;
        table.move(variable, column);
        const { feasible, costs } = check(valuesAt(problem, positionsAt(grid, columns)));
        expect([table.conflicts.violation === 0, prices.costsOf(table.price)], `seed ${seed}`).toEqual([
          feasible,
          costs,
        ]);
        if (move % 10 === 0) expect(stateOf(table), `seed ${seed}`).toEqual(stateOf(loaded(() => columns)));
        feasibleStates += +feasible;
      }
    }
    expect(feasibleStates).toBeGreaterThan(20);
  });
});
