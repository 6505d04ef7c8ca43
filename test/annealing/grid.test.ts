import { describe, expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { all, allDifferent, any, count, countDistinct, element, Model, sum } from '../../src/index.js';
import { Annealer } from '../../src/strategies/local-search/annealing/annealer.js';
import { openBooks } from '../../src/strategies/local-search/grid/books.js';
import { readClashes } from '../../src/strategies/local-search/grid/clashes.js';
import { Exchanges, LONGEST_CHAIN } from '../../src/strategies/local-search/grid/exchanges.js';
import { measureReach } from '../../src/strategies/local-search/grid/feeds.js';
import { readSeating } from '../../src/strategies/local-search/grid/seating.js';
import { flattenCosts } from '../../src/strategies/local-search/grid/terms.js';
import { startingValues } from '../../src/strategies/start.js';
import { compileModel, searchContext } from '../support/compiled.js';
import { range } from './structured-models.js';

const [TIMES, PLACES, PER_DAY] = [12, 4, 4];

/** Courses of like lessons, in groups that may not share a time, under a random mix of costs. */
function lessons(seed, addRule = undefined, stride = PLACES) {
  const random = new Random(seed);
  const model = new Model();
  const sometimes = (state) => random.below(3) > 0 && state(model.soft(1 + random.below(5)));
  const courses = range(12).map((course) => {
    const [times, places] = [TIMES, PLACES].map((size) => random.shuffle(range(size)).slice(random.below(2)));
    const prices = range(PLACES).map(() => random.below(4));
    const own = range(2 + random.below(2)).map((index) => ({
      time: model.intVar(`time ${course}/${index}`, times),
      place: model.intVar(`place ${course}/${index}`, places),
    }));
    for (const { place } of own) model.soft(1).penalty(element(prices, place));
    sometimes((wish) => wish.penalty(countDistinct(own.map(({ place }) => place)).excess(1)));
    sometimes((wish) => wish.penalty(countDistinct(own.map(({ time }) => time.div(PER_DAY))).shortfall(2)));
    return own;
  });
  model.constraint(allDifferent(courses.flat().map(({ time, place }) => time.times(stride).plus(place))));
  for (let from = 0; from + 2 <= courses.length; from++) {
    const group = courses.slice(from, from + 2).flat();
    const times = group.map(({ time }) => time);
    const busy = range(TIMES).map((at) => any(times.map((time) => time.eq(at))));
    if (from % 3 === 0)
      times.forEach((time, index) => times.slice(0, index).forEach((other) => model.constraint(time.ne(other))));
    else model.constraint(allDifferent(times));
    sometimes((wish) => wish.penalty(times[0]));
    sometimes((wish) => wish.penalty(times[0].minus(times[3]).abs()));
    sometimes((wish) => wish.constraint([times[1], group[2].place], (time, place) => (time + place) % 3 > 0));
    for (let at = 1; at + 1 < TIMES; at++)
      sometimes((wish) => wish.constraint(busy[at].implies(busy[at - 1].or(busy[at + 1]))));
    sometimes((wish) =>
      wish.penalty(
        count(times, 3)
          .plus(sum(busy.slice(0, 7)))
          .excess(2),
      ),
    );
    sometimes((wish) => wish.penalty(sum(times.map((time) => time.mod(3).minus(1))).shortfall(0)));
    sometimes((wish) => wish.constraint(all([busy[0].not(), group[0].place.ne(1)]).not()));
    sometimes((wish) => wish.penalty(countDistinct(times.map((time) => time.mod(PER_DAY)))));
  }
  addRule?.(model, courses.flat());
  return model;
}

const SIDE_RULES = [
  (model, each) => model.constraint(each[0].time.lt(each[7].time)),
  (model, each) => model.constraint(sum(each.map(({ time }) => time.lt(2))).le(5)),
  (model, each) => model.constraint(sum(each.map(({ time }) => time.eq(0))).le(2)),
  (model, each) => model.constraint(sum(each.map(({ time }) => time.eq(0))).ne(2)),
  (model, each) => model.constraint(allDifferent([0, 9, 18].map((index) => each[index].place))),
  (model, each) => model.constraint(each[0].time.div(PER_DAY).ne(each[1].time.div(PER_DAY))),
];

function prepare(model, seed) {
  const compiled = compileModel(model);
  const context = searchContext(compiled.problem, { seed, maxSteps: Infinity });
  const annealer = finish(Annealer.create(context, startingValues(context), 'test'));
  const { board, tuples, aim } = annealer.walk.neighbourhood;
  const seating = tuples && finish(readSeating(board, tuples));
  const clashes = seating && finish(readClashes(board, seating, aim.sources));
  return { ...compiled, context, annealer, board, seating, clashes, sources: aim.sources };
}

describe('the grid', () => {
  it('keeps every hard rule and the true cost, through moves that it keeps and moves that it takes back', () => {
    const outcomes = { true: 0, false: 0 };
    for (const seed of range(16)) {
      const { annealer, board, seating, clashes, sources, check } = prepare(lessons(seed, SIDE_RULES[seed % 8]), seed);
      expect(clashes.barriers.length > 0, `seed ${seed}`).toBe(seed % 8 < SIDE_RULES.length);
      const { evaluator, menu, random } = board;
      finish(annealer.repair(100_000));
      const books = finish(
        openBooks(
          board,
          seating,
          clashes,
          finish(flattenCosts(evaluator, sources, finish(measureReach(board, seating)), clashes.barriers, 1e6)),
        ),
      );
      const exchanges = new Exchanges(seating, books, random);
      const sides = [
        [seating.columns, exchanges.columnOf],
        [seating.seats, exchanges.seatOf],
      ];
      const values = evaluator.values.slice();
      for (const [{ size, variables, positions }, lines] of sides)
        variables.forEach((variable, item) => {
          lines[item] = positions.subarray(item * size).indexOf(evaluator.positions[variable]);
        });
      exchanges.load();
      const offset = check(values).costs[0] - exchanges.cost;
      for (const turn of range(250)) {
        const [item, threshold, isWide, before] = [
          random.below(seating.count),
          random.below(9),
          turn % 4 < 2,
          exchanges.cost,
        ];
        const [{ size }, lines] = sides[turn % 2];
        const to = (lines[item] + 1 + random.below(size - 1)) % size;
        const isKept =
          turn % 2 === 0
            ? exchanges.chain(item, to, isWide, LONGEST_CHAIN, threshold)
            : exchanges.swapSeats(item, to, isWide, threshold);
        outcomes[isKept]++;
        for (const [{ size: width, variables, positions }, taken] of sides)
          variables.forEach((variable, each) => {
            values[variable] = menu.valueAt(variable, positions[each * width + taken[each]]);
          });
        const { feasible, costs } = check(values);
        expect([feasible, costs[0] - offset, lines[item] === to], `seed ${seed}, turn ${turn}`).toEqual([
          true,
          exchanges.cost,
          isKept,
        ]);
        expect(exchanges.cost - before).toBeLessThanOrEqual(isKept ? threshold : 0);
      }
    }
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(500);
  });

  it.each([
    ['another variable', (model, each) => model.soft(1).constraint(model.boolVar('other').or(each[0].time.eq(2)))],
    ['places that overlap', undefined, PLACES - 1],
  ])('is not used with %s', (_, addRule, stride) => {
    expect(prepare(lessons(1, addRule, stride), 1).seating).toBeUndefined();
  });

  it('cools to costs as low as the free walk does, and leaves that able to go on', () => {
    const totals = { cool: 0, coolFreely: 0 };
    for (const seed of range(4)) {
      for (const [first, second] of [Object.keys(totals), Object.keys(totals).reverse()]) {
        const { annealer, context, check } = prepare(lessons(seed), seed);
        finish(annealer.repair(100_000));
        finish(annealer[first](annealer.hot, (taken) => taken / 40_000, 40_000));
        totals[first] += context.incumbent.best.costs[0];
        finish(annealer[second](annealer.cold, (taken) => taken / 5000, 5000));
        const { values, costs } = context.incumbent.best;
        expect(check(values)).toMatchObject({ feasible: true, costs });
      }
    }
    expect(totals.cool).toBeLessThanOrEqual(totals.coolFreely);
  });
});
