// Seeded models with the structure that annealing has moves for.
import { Random } from '../../src/engines/random.js';
import { allDifferent, any, automaton, count, countDistinct, element, Model, runLength, sum } from '../../src/index.js';

export const range = (length) => Array.from({ length }, (_, index) => index);

/** Parallel rows under a random mix of rules on runs, neighbours, windows, totals and columns. */
export function gridModel(seed, rowCount, length, valueCount = 3) {
  const random = new Random(seed);
  const chance = (probability) => random.next() < probability;
  const model = new Model();
  const values = [null, ...range(valueCount - 1).map((value) => `v${value}`)];
  const grid = range(rowCount).map((row) => {
    const cells = range(length).map((column) =>
      model.enumVar(
        `${row}/${column}`,
        chance(0.1) ? [null] : random.shuffle(range(valueCount)).map((index) => values[index]),
      ),
    );
    const busy = cells.map((cell) => cell.ne(null));
    const limits = () => ({
      min: random.below(3),
      max: chance(0.3) ? undefined : 2 + random.below(3),
      openEnds: chance(0.6),
    });
    const withConstants = busy.flatMap((each, column) =>
      (seed + column) % 4 === 0 ? [sum([]).le(column % 3 > 0 ? 0 : -1), each] : [each],
    );
    if (chance(0.8))
      model.constraint(runLength(chance(0.8) ? (seed % 3 === 2 ? withConstants : busy) : busy.slice(1), limits()));
    if (chance(0.4))
      model.constraint(
        runLength(
          busy.map((each) => each.not()),
          { ...limits(), max: undefined },
        ),
      );
    if (chance(0.3))
      model.constraint(
        automaton(cells, {
          start: 0,
          next: (state, value) => (value === 'v0' ? 1 - state : state),
          accept: (state) => state === 0,
        }),
      );
    const [hasPairs, hasWindows, hasImplications] = [chance(0.6), chance(0.4), chance(0.3)];
    for (const column of range(length - 1)) {
      if (hasPairs)
        model.constraint([cells[column], cells[column + 1]], (first, second) => first !== 'v1' || second !== 'v0');
      if (hasWindows && column + 4 <= length) model.constraint(sum(busy.slice(column, column + 4)).le(3));
      if (hasImplications && column + 2 < length)
        model.constraint(cells[column].eq('v0').implies(cells[column + 2].ne('v1')));
    }
    if (chance(0.3)) model.constraint(cells[random.below(length)].ne('v0'));
    if (chance(0.7))
      model.constraint(sum(cells.map((cell) => cell.map((value) => 2 * values.indexOf(value)))).between(2, length + 2));
    if (chance(0.5))
      model.constraint(
        sum(range(length >> 1).map((pair) => busy[2 * pair].or(busy[2 * pair + 1]))).le(length >> 2 || 1),
      );
    for (const cell of cells) model.soft(random.below(4)).constraint(cell.eq(values[random.below(valueCount)]));
    return cells;
  });
  for (const column of range(length)) {
    const taken = count(
      grid.map((cells) => cells[column]),
      'v0',
    );
    model.soft(9).penalty(taken.shortfall(1));
    model.soft(1).penalty(taken.excess(1));
  }
  return { model, variables: grid.flat() };
}

/** Rows under clauses on neighbours, and under sliding rules that differ from each other in one detail. */
export function clauseModel(seed, rowCount, length) {
  const random = new Random(seed);
  const model = new Model();
  for (const row of range(rowCount)) {
    const cells = range(length).map((column) => model.intVar(`${row}/${column}`, 0, 2 + random.below(2)));
    model.constraint(
      runLength(
        cells.map((cell) => cell.ne(0)),
        { max: 4 },
      ),
    );
    const has = (column) => cells[column].eq(1 + random.below(3));
    for (const column of range(length - 1)) {
      if (random.below(3) === 0) model.constraint([cells[column], cells[column + 1]], (a, b) => a + b !== 5);
      model.constraint(has(column).implies(has(column + 1).not()));
      model.constraint(has(column + 1).implies(has(column).not()));
      if (column + 2 === length) continue;
      const [first, second, third] = random.shuffle([0, 1, 2]).map((offset) => cells[column + offset].ne(0));
      model.constraint(sum([first, second, third.times(1 + random.below(2))]).le(2 + random.below(2)));
    }
  }
  return { model };
}

/** Pairs of a time and a place that may not coincide, in groups that may not share a time. */
export function tupleModel(seed, tupleCount, times, places) {
  const random = new Random(seed);
  const model = new Model();
  const tuples = range(tupleCount).map((index) => ({
    time: model.intVar(`time ${index}`, random.shuffle(range(times)).slice(random.below(2))),
    place: model.intVar(`place ${index}`, 0, places - 1),
  }));
  model.constraint(allDifferent(tuples.map(({ time, place }) => time.times(places).plus(place))));
  for (let from = 0; from + 3 <= tupleCount; from += 2) {
    const group = tuples.slice(from, from + 3);
    model.constraint(allDifferent(group.map(({ time }) => time)));
    model.soft(1).penalty(countDistinct(group.map(({ place }) => place)).excess(1));
    model.soft(2).constraint(any(group.map(({ time }) => time.eq(random.below(times)))));
  }
  for (const { place } of tuples)
    model.soft(1).penalty(
      element(
        range(places).map(() => random.below(3)),
        place,
      ),
    );
  return { model };
}
