// The mechanisms of the ant system, on cases worked out from the papers' formulas.
import { expect, test, vi } from 'vitest';
import { Meter } from '../../src/engines/construction/meter.js';
import { Random } from '../../src/engines/random.js';
import { rangeDomain } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { allDifferent, Model } from '../../src/index.js';
import { fromLists } from '../../src/problem/adjacency.js';
import { Colony } from '../../src/strategies/ants/ant-system/colony.js';
import { antSystemSettings } from '../../src/strategies/ants/ant-system/options.js';
import { chooseBlocks, Tour } from '../../src/strategies/ants/ant-system/pair-layout.js';
import { layoutOf, PairTrail } from '../../src/strategies/ants/ant-system/pair-trails.js';
import { draw } from '../../src/strategies/ants/choice.js';
import { Slots } from '../../src/strategies/ants/slots.js';
import { compileModel, searchContext } from '../support/random-model.js';

const near = (numbers) => numbers.map((number) => expect.closeTo(number, 5));
const shares = (weights) => weights.map((weight) => weight / weights.reduce((total, other) => total + other));

/** Everything differs from everything else. */
function clique(size, colours) {
  const model = new Model();
  const nodes = Array.from({ length: size }, (_, index) => model.intVar(`${index}`, 0, colours - 1));
  nodes.forEach((node, index) => nodes.slice(0, index).forEach((other) => model.constraint(node.ne(other))));
  return { model, nodes };
}

function colonyOf(model, options, extra = {}): any {
  const context = { ...searchContext(compileModel(model).problem, { maxSteps: Infinity }), ...extra };
  return finish(Colony.create(context, antSystemSettings({ preset: 'paper2016', ...options })));
}

const indexOf = ({ layout, slots }, [variable, value], [partner, partnerValue]) =>
  layout.indexOf(variable, slots.of(variable, value), partner, slots.of(partner, partnerValue));
const levelOf = (trail, one, other) => trail.levels[indexOf(trail, one, other)];

/** The chance of each value of the variable that comes after `assigned`. */
function chances({ builder, construction }, assigned) {
  builder.begin(undefined);
  assigned.forEach((value, variable) => builder.take(variable, value));
  builder.candidates.open(assigned.length, NaN);
  while (!builder.candidates.score()) construction.meter.take();
  builder.weigh(assigned.length);
  return shares([...builder.weights.subarray(0, builder.candidates.count)]);
}

test('a value is chosen by equation 1, and with negative pheromones by equation 2', () => {
  const options = { alpha: 2, beta: 3, negativeAlpha: 1 };
  const [plain, negative] = [false, true].map((negative) => colonyOf(clique(3, 3).model, { ...options, negative }));
  for (const { trails } of [plain, negative]) {
    trails[0].levels[indexOf(trails[0], [2, 1], [0, 0])] = 1;
    trails[0].levels[indexOf(trails[0], [2, 2], [1, 0])] = 2;
  }
  negative.trails[1].levels[indexOf(negative.trails[1], [2, 2], [0, 0])] = 0.5;
  // After (0, 0) the trails sum to 8, 5 and 6, the negative ones to 8, 8 and 4.5, and value 0 adds two conflicts.
  expect(chances(plain, [0, 0])).toEqual(near(shares([64 / 27, 25, 36])));
  expect(chances(negative, [0, 0])).toEqual(near(shares([64 / 27 / 8, 25 / 8, 36 / 4.5])));
  expect(chances(negative, [])).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
});

test('a lower level never outweighs a higher one, nor a cost a conflict', () => {
  const model = new Model();
  const choice = model.intVar('choice', 0, 3);
  model.constraint(choice.ne(3));
  model.soft(5, { level: 1 }).constraint(choice.ne(2));
  model.soft(9).constraint(choice.ne(1));
  model.soft(3).constraint(choice.lt(0).or(choice.gt(1)));
  // The low level costs 3, 12, 0 and 0 in units of 3: value 0 is 1 above the least, and value 1 is 4.
  const expected = [1 / 2, 1 / 5, 1 / 5 / 2, 1 / 5 / 2 / 4];
  expect(chances(colonyOf(model, { costBeta: 1, beta: 2 }), [])).toEqual(near(shares(expected)));
});

test('the roulette follows its weights', () => {
  const [random, weights, counts] = [new Random(1), Float64Array.of(1, 0, 3, 99), [0, 0, 0]];
  for (let turn = 0; turn < 20_000; turn++) counts[draw(weights, 3, random)]++;
  expect(shares(counts)).toEqual([expect.closeTo(0.25, 1.7), 0, expect.closeTo(0.75, 1.7)]);
});

test('an update evaporates, then lays each deposit once on each pair, then clamps', () => {
  const slots = new Slots([0, 1, 2].map(() => rangeDomain(0, 1)));
  const trail = new PairTrail(slots, layoutOf(slots, undefined), 0.9, 4);
  const update = (evaporation, ...deposits) =>
    finish(trail.update(evaporation, deposits, Int32Array.of(0, 1, 2), new Meter()));
  const levels = () => [levelOf(trail, [0, 0], [1, 1]), levelOf(trail, [2, 0], [1, 1]), levelOf(trail, [0, 1], [1, 1])];
  update(0.5, { values: [0, 1, 0], amount: 0.25 }, { values: [0, 1, 1], amount: 0.5 });
  expect(levels()).toEqual(near([2.75, 2.25, 2]));
  expect(levelOf(trail, [1, 1], [0, 0])).toBe(2.75);
  update(0.6, { values: [0, 1, 1], amount: 3 });
  expect(levels()).toEqual(near([4, 0.9, 0.9]));
  update(1, { values: [1, 1, 0], amount: 2 });
  expect(levels()).toEqual(near([0.9, 2, 2]));
});

test.each([
  ['inverse', 1 / 6],
  ['conflicts', 6],
])('every best ant lays 1 / conflicts, and every worst its %s', (negativeDeposit, amount) => {
  const colony = colonyOf(clique(4, 2).model, {
    negative: true,
    negativeDeposit,
    evaporation: 0.5,
    negativeTrailMax: 100,
  });
  const ants = [
    [[0, 0, 1, 1], 2],
    [[0, 0, 0, 0], 6],
    [[0, 1, 0, 1], 2],
    [[1, 0, 0, 0], 3],
  ];
  for (const [values, conflicts] of ants) colony.held.push({ values, score: [conflicts] });
  finish(colony.layTrails());
  const pairs = [
    [
      [0, 0],
      [3, 1],
    ],
    [
      [0, 0],
      [1, 0],
    ],
    [
      [0, 1],
      [1, 0],
    ],
  ];
  expect(pairs.map(([one, other]) => levelOf(colony.trails[0], one, other))).toEqual(near([3, 2.5, 2]));
  expect(pairs.map(([one, other]) => levelOf(colony.trails[1], one, other))).toEqual(near([50, 50 + amount, 50]));
});

test.each([
  [{ cunning: true, acceptTies: false }, [1, 1, 3]],
  [{ cunning: true, acceptTies: true }, [2, 2, 3]],
  [{ cunning: false }, [2, 4, 3]],
])('with %o an ant holds %o after an equal, a worse and a better assignment', (options, expected) => {
  const colony = colonyOf(clique(2, 2).model, options);
  const keep = ([mark, conflicts]) => {
    colony.keep(0, { values: Float64Array.of(mark), score: Float64Array.of(conflicts) });
    return colony.held[0].values[0];
  };
  expect(
    [
      [1, 5],
      [2, 5],
      [4, 6],
      [3, 4],
    ]
      .map(keep)
      .slice(1),
  ).toEqual(expected);
});

test.each([
  [0.3, 'random', 6],
  [0.5, 'related', 10],
  [0.99, 'random', 19],
])('an ant that borrows %d (%s) copies %d of twenty variables', (borrow, rebuild, copied) => {
  const { model, nodes } = clique(20, 100);
  // It would never choose the donor's value for itself.
  for (const node of nodes) model.constraint(node.ne(0));
  const { builder, construction } = colonyOf(model, { borrow, rebuild, beta: 100 });
  const seen = new Set();
  for (let ant = 0; ant < 10; ant++) {
    builder.begin(new Float64Array(20));
    while (!builder.advance()) construction.meter.take();
    expect(construction.values.filter((value) => value === 0)).toHaveLength(copied);
    seen.add(construction.values.map((value) => +(value === 0)).join());
  }
  expect(seen.size).toBeGreaterThan(3);
});

test('an ant that rebuilds a row does not borrow the seat in it', () => {
  const model = new Model();
  const places = Array.from({ length: 6 }, (_, item) =>
    model
      .intVar(`row ${item}`, 0, 2)
      .times(3)
      .plus(model.intVar(`seat ${item}`, 0, 2)),
  );
  model.constraint(allDifferent(places));
  const { builder } = colonyOf(model, { borrow: 0.7 });
  const seen = new Set();
  for (let ant = 0; ant < 50; ant++) {
    builder.begin(new Float64Array(12));
    for (let row = 0; row < 12; row += 2) seen.add(builder.itinerary.isBorrowed.subarray(row, row + 2).join());
  }
  expect(seen).toEqual(new Set(['1,1', '1,0', '0,0']));
});

test('polishing passes over ever more solutions while it gains nothing, and never over a broken assignment', () => {
  const { model, nodes } = clique(2, 3);
  model.minimize(nodes[0]);
  const { finisher } = colonyOf(model, { polish: 50 });
  const improve = vi.spyOn(finisher.polisher, 'improve');
  const polishes = (first, second) => {
    improve.mockClear();
    Array.from(
      finisher.polish({ values: Float64Array.of(first, second), score: Float64Array.of(+(first === second), first) }),
    );
    return improve.mock.calls.length;
  };
  expect(Array.from({ length: 6 }, () => polishes(0, 1))).toEqual([1, 0, 1, 0, 0, 1]);
  expect(polishes(1, 1)).toBe(1);
  expect(Array.from({ length: 7 }, () => polishes(2, 1))).toEqual([0, 0, 0, 0, 1, 1, 1]);
});

test('a sparse trail sums its own level and those of its assigned partners, within its budget', () => {
  const slots = new Slots([0, 1, 2].map(() => rangeDomain(0, 1)));
  const partners = finish(
    fromLists([
      [1, 2],
      [0, 2],
      [1, 0],
    ]),
  );
  // Room for one block of four for each variable.
  const layout = layoutOf(slots, finish(chooseBlocks(slots, partners, 12)));
  const trail = new PairTrail(slots, layout, 0.01, 4);
  finish(trail.update(0.5, [{ values: [0, 1, 1], amount: 1 }], Int32Array.of(0, 1, 2), new Meter()));
  const [tour, sums] = [new Tour(3), new Float64Array(2)];
  tour.add(0, slots.of(0, 0));
  tour.add(1, slots.of(1, 1));
  layout.sum(trail.levels, 2, tour, sums);
  expect([layout.size, ...sums]).toEqual([18, 4, 6]);
});

test('a colony that makes no progress forgets its trails and donors', () => {
  const colony = colonyOf(clique(4, 2).model, { restartAfter: 3, evaporation: 0.5 });
  const lowest = [0, 1, 2, 3].map(() => (finish(colony.cycle()), Math.min(...colony.trails[0].levels)));
  expect([lowest, colony.held]).toEqual([[2, 1, 0.5, 4], []]);
});

test.each([3, 120])('trails carry over by name and value, with %d values each', (size) => {
  const memory = new Map();
  const revision = (names, least) => {
    const model = new Model();
    const nodes = names.map((name) => model.intVar(name, least, size - 1));
    nodes.slice(1).forEach((node, index) => model.constraint(node.ne(nodes[index])));
    return colonyOf(model, {}, { memory, nameOf: (variable) => names[variable] }).trails[0];
  };
  const names = [...'abcdefghij'];
  const before = revision(names, 0);
  before.levels.fill(1);
  before.levels[indexOf(before, [0, 1], [1, 2])] = 3;
  const after = revision(['new', ...names.toReversed()], 1);
  expect([levelOf(after, [10, 1], [9, 2]), levelOf(after, [10, 2], [9, 2])]).toEqual([3, 1]);
  expect(levelOf(after, [0, 1], [1, 2])).toBeCloseTo(1, 1);
});
