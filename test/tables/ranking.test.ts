import { expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { Model } from '../../src/index.js';
import { fillAtRandom } from '../../src/strategies/local-search/tables/conflicts/crossover.js';
import { Ranking } from '../../src/strategies/local-search/tables/conflicts/ranking.js';
import { NO_CELL, Releases } from '../../src/strategies/local-search/tables/conflicts/releases.js';
import { createTable } from '../../src/strategies/local-search/tables/satisfy.js';
import { FactorReader } from '../../src/strategies/local-search/tables/structure/factors.js';
import { readRules } from '../../src/strategies/local-search/tables/structure/rules.js';
import { numberSlots } from '../../src/strategies/local-search/tables/structure/slots.js';
import { compileModel, searchContext } from '../support/compiled.js';
import { range } from './networks.js';

const VERTICES = 48;

/** A dense graph in which some vertices lack a colour. */
function graphTable(random, colours) {
  const model = new Model();
  const vertices = range(VERTICES).map((vertex) =>
    model.intVar(`vertex ${vertex}`, random.shuffle(range(colours)).slice(random.below(2))),
  );
  const rivals = vertices.map(() => []);
  for (const one of range(VERTICES)) {
    for (const other of range(one).filter(() => random.next() < Math.min(0.95, colours / 8))) {
      model.constraint(vertices[one].ne(vertices[other]));
      rivals[one].push(other);
      rivals[other].push(one);
    }
  }
  const { problem } = compileModel(model);
  const rules = finish(readRules(new FactorReader(problem), finish(numberSlots(problem))));
  const table = finish(createTable(searchContext(problem), rules));
  finish(table.load(fillAtRandom(table.grid, new Int32Array(VERTICES).fill(-1), random)));
  return { table, rivals };
}

it('picks a best open move, and keeps the table true, as a plain count of conflicts shows', () => {
  let moves = 0;
  for (const [seed, colours] of [3, 4, 5, 8, 12, 31, 32].entries()) {
    const random = new Random(seed);
    const { table, rivals } = graphTable(random, colours);
    const { columns, grid } = table;
    const conflicts = (vertex, column) => rivals[vertex].filter((rival) => columns[rival] === column).length;
    const troubled = () => range(VERTICES).filter((vertex) => conflicts(vertex, columns[vertex]) > 0);
    // Counts from seven on are not told apart, and neither are the greatest falls.
    const rise = (vertex, to) => Math.max(-7, Math.min(7, conflicts(vertex, to)) - conflicts(vertex, columns[vertex]));
    const ranking = new Ranking(table);
    const closed = [];
    expect(Ranking.suits(table)).toBe(true);
    ranking.reset();
    for (let move = 0; move < 150 && table.violation > 0; move++, moves++) {
      const isOpen = (vertex, to) =>
        to !== columns[vertex] &&
        grid.slotOf[vertex * grid.width + to] >= 0 &&
        !closed.some((cell) => cell[0] === vertex && cell[1] === to);
      const rises = troubled().flatMap((vertex) =>
        range(grid.width).flatMap((to) => (isOpen(vertex, to) ? rise(vertex, to) : [])),
      );
      const vertex = ranking.pick(random);
      expect(
        vertex < 0 ? [true, Infinity] : [isOpen(vertex, ranking.column), rise(vertex, ranking.column)],
        `seed ${seed}, move ${move}`,
      ).toEqual([true, Math.min(...rises)]);
      if (vertex >= 0) {
        closed.push([vertex, columns[vertex]]);
        ranking.move(vertex, ranking.column);
      }
      if (vertex < 0 || closed.length > 8) ranking.reopen(...closed.splice(random.below(closed.length), 1)[0]);
      expect([2 * table.violation, [...table.troubled.items.slice(0, table.troubled.size).sort()]]).toEqual([
        range(VERTICES).reduce((all, each) => all + conflicts(each, columns[each]), 0),
        troubled(),
      ]);
    }
  }
  expect(moves).toBeGreaterThan(700);
});

it('releases each cell at its move and at no other, for any tenure up to the longest', () => {
  const random = new Random(1);
  const releases = new Releases(14);
  const due = range(420).map(() => []);
  releases.clear();
  for (let move = 1; move < 400; move++) {
    const taken = [];
    for (let cell; (cell = releases.take(move)) !== NO_CELL;) taken.unshift(cell);
    expect(taken, `move ${move}`).toEqual(due[move]);
    const at = move + 1 + random.below(14);
    releases.add(7 * move, move, at);
    due[at].push(7 * move);
  }
});
