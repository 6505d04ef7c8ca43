import { csaa, Model, ModelError } from 'myrmex';
import { expect, test, vi } from 'vitest';
import { upTo } from '../../experiments/agents/binary-problems.js';
import { stateColouring, twoClusters } from '../../experiments/agents/colourings.js';
import { csaaUnder, longestQueue, migrationTrial } from '../../experiments/agents/distribution.js';
import { Random } from '../../src/engines/random.js';
import { Deposits } from '../../src/strategies/agents/csaa/deposits.js';
import { Ownership } from '../../src/strategies/agents/csaa/ownership.js';
import { Routes } from '../../src/strategies/agents/csaa/routes.js';
import { randomModel } from '../support/random-model.js';
import { throughJson } from './trials.js';

test("it solves the paper's example with each variable on its own host", async () => {
  const model = new Model();
  const [a, b, c] = [model.intVar('A', 4, 6), model.intVar('B', 2, 3), model.intVar('C', 2, 3)];
  model.constraint(a.eq(b.plus(c)));
  model.constraint(b.gt(c));
  const { best } = await model.solve({ strategy: csaa({ hosts: [[a], [b], ['C']] }), maxSteps: 1e5 }).result();
  expect(best?.values).toEqual({ A: 5, B: 3, C: 2 });
});

test('it finds true solutions, mostly optimal, on models of every kind with packets that go through JSON', async () => {
  let [solvable, optimal] = [0, 0];
  for (let seed = 0; seed < 40; seed++) {
    const { model, fixed, oracle, bruteForce } = randomModel(seed, { maxAssignments: 200 });
    const hosts = { hosts: 1 + (seed % 4), nextHost: seed % 3 ? 'order' : 'pheromone', migration: 0.2 } as const;
    const strategy = csaaUnder({ tap: throughJson }, hosts, { ants: 6, cycles: 10 });
    const { best } = await model.solve({ strategy, seed, fixed }).result();
    const expected = bruteForce();
    if (best) expect(oracle(best.values), `seed ${seed}`).toMatchObject({ feasible: true, costs: best.costs });
    solvable += +(expected.status === 'optimal');
    optimal += +(best !== undefined && String(best.costs) === String(expected.costs));
  }
  expect(optimal / solvable).toBeGreaterThan(0.85);
});

test('migration gathers each cluster, and every variable ends on exactly one host', async () => {
  for (let seed = 0; seed < 3; seed++) {
    const asked = vi.spyOn(Ownership.prototype, 'variablesOf');
    const { crossingBefore, crossingAfter, strayMoves, owners, result } = await migrationTrial(seed);
    const beliefs = new Map(asked.mock.calls.map(([host], call) => [host, asked.mock.contexts[call] as Ownership]));
    asked.mockRestore();
    expect(crossingAfter, `seed ${seed}`).toBeLessThan(crossingBefore / 2);
    expect([strayMoves, result.status, beliefs.size], `seed ${seed}`).toEqual([0, 'feasible', 2]);
    for (const belief of beliefs.values()) expect(upTo(20).map((variable) => belief.hostOf(variable))).toEqual(owners);
  }
});

test('with a slow host, queues stay bounded under flow control and grow without it', async () => {
  expect(await longestQueue(true, 80_000)).toBeLessThanOrEqual(30);
  expect(await longestQueue(false, 80_000)).toBeGreaterThan(3 * (await longestQueue(false, 20_000)));
});

const traveller = (values, hosts = [0]) => ({ values, visits: hosts.map((host) => ({ host })), revisits: [] });

test('better ants are likelier to go on, but not certain to', () => {
  const random = new Random(1);
  const [good, poor] = [traveller([0, null]), traveller([1, null])];
  const goodOnes = upTo(400).filter(() => {
    const routes = new Routes(0, new Ownership([0, 1], 2), { nextHost: 'order', flowControl: true }, 2, random);
    return (
      routes
        .dispatch([
          { traveller: poor, merit: 1 },
          { traveller: good, merit: 3 },
        ])
        .get(1)![0] === good
    );
  });
  expect(goodOnes.length / 400).toBeCloseTo(0.75, 1);
});

test('the next host is the next in order, or mostly the one where ants have had trouble', () => {
  const shareToLast = (nextHost) => {
    const routes = new Routes(0, new Ownership([0, 1, 2], 3), { nextHost, flowControl: false }, 9, new Random(1));
    upTo(20).forEach(() => routes.noteReceipt(2, 5, 5));
    const departures = upTo(200).map(() => ({ traveller: traveller([0, null, null]), merit: 1 }));
    return (routes.dispatch(departures).get(2)?.length ?? 0) / 200;
  };
  expect(shareToLast('order')).toBe(0);
  expect(shareToLast('pheromone')).toBeGreaterThan(0.8);
});

test('ants are judged among those that saw the same hosts, and lay more the more they saw', () => {
  const update = vi.fn<(groups: any[]) => []>(() => []);
  const deposits = new Deposits({ update }, { ants: 4, restartAfter: 20 }, 0, 4, 0.75);
  const add = (cost, hosts, { isRevisit = false, revisits = [] } = {}) => {
    const ant = { failed: -1, path: [], score: Float64Array.of(0, cost) };
    deposits.add({ ant, traveller: { ...traveller([], hosts), revisits }, isRevisit }, hosts.length);
  };
  add(1, [0]);
  add(9, [1, 0]);
  add(7, [0, 1]);
  add(5, [2, 0], { revisits: [0] });
  add(8, [0, 1, 2, 3], { isRevisit: true });
  Array.from(deposits.settle());
  const groups = update.mock.calls[0][0].map(({ ants, share }) => [ants[0].score[1], share]);
  expect(groups).toEqual([
    [1, 0.25],
    [7, 0.5],
    [5, 0.125],
    [8, 0.75],
  ]);
});

test('one ant follows a partial warm start across the hosts', async () => {
  const model = new Model();
  const x = upTo(12).map((index) => model.intVar(`x${index}`, 0, 9));
  model.constraint(x, (...values) => values.slice(1).every((value, index) => value === index % 10));
  const initial = Object.fromEntries(x.slice(1).map(({ name }, index) => [name, index % 10]));
  const strategy = csaa({ hosts: 3, flowControl: false, cycles: 3 });
  expect((await model.solve({ strategy, initial }).result()).status).toBe('optimal');
});

test('it refuses a placement that makes no sense', async () => {
  const bad = [
    { hosts: 0 },
    { hosts: [] },
    { hosts: null },
    { hosts: ['v0'] },
    { hosts: [[1]] },
    { hosts: [['v0'], ['v0']] },
  ];
  for (const options of [...bad, { migration: true }, { hosts: 2, polish: true }, { hosts: 2, nextHost: 'any' }])
    expect(() => csaa(options as never), JSON.stringify(options)).toThrow(ModelError);
  const run = stateColouring(new Model(), twoClusters(2, 2)).solve({
    strategy: csaa({ hosts: [['v9']] }),
    maxSteps: 9,
  });
  await expect(run.result()).rejects.toThrow(/"v9", which is no variable/);
});
