// Real workers in this process, on lines that a test can watch and tamper with.
import { expect, it } from 'vitest';
import { csaa, dibt, exact, localSearch } from 'myrmex';
import { Random } from '../../src/engines/random.js';
import { decode, encode } from '../../src/messaging/codec.js';
import { Member } from '../../src/run/worker/member.js';
import { randomModel } from '../support/random-model.js';
import { endless, pause, pigeons } from './models.js';

const untouched = (...given) => given[0];

/** A tap gets each message with its seat, and gives the one to deliver, if any. */
function tapped(count, { report = untouched, order = untouched, patienceMs = 30_000 }) {
  const carry = (message, deliver) => message && setImmediate(deliver, decode(encode(message)));
  const hire = async () =>
    Array.from({ length: count }, (_, seat) => {
      let listener;
      const hear = (message) => (message.type === 'death' ? listener.onLoss('It died.') : listener.onReport(message));
      const member = new Member((message) => carry(report(message, seat), hear), new Map());
      return {
        listen: (given) => (listener = given),
        send: (message) => carry(order(message, seat), (copy) => member.receive(copy)),
        close: async () => member.stop(),
      };
    });
  return { name: 'tapped', crew: { patienceMs, graceMs: Math.min(1000, patienceMs), hire } };
}

const LIES = {
  'a cost that is too low': (status) => ({
    ...status,
    best: new Float64Array(12).map((_, place) => place),
    costs: [1],
  }),
  'values that break a rule': (status) => ({ ...status, best: new Float64Array(12), costs: [0] }),
  'values outside their domains': (status) => ({ ...status, best: new Float64Array(12).fill(99), costs: [0] }),
  'too few values': (status) => ({ ...status, best: new Float64Array(11), costs: [0] }),
  'a bound above its own solution': (status) => ({ ...status, bounds: [status.costs[0] + 1] }),
  'a proof that there is no solution': (status) => ({ ...status, costs: undefined, best: undefined, end: 'proof' }),
  'text for its steps': (status) => ({ ...status, steps: 'many' }),
  'an unknown kind of report': () => ({ type: 'greeting' }),
};

it.each(Object.entries(LIES))('drops a worker that reports %s, and goes on', async (_, lie) => {
  const model = endless();
  const { values } = (await model.solve({ targetCost: 1e6, strategy: localSearch() }).result()).best!;
  const workers = tapped(2, {
    report: (report, seat) => (seat === 0 && report.type === 'status' ? lie(report) : report),
  });
  const run = model.solve({ workers, strategy: localSearch(), maxSteps: 20_000, initial: values });
  for await (const solution of run) expect(model.evaluate(solution.values).cost).toBe(solution.cost);
  const { status, stoppedBy, best, bound, stats } = await run.result();
  expect([status, stoppedBy, stats.workersLost]).toEqual(['feasible', 'steps', 1]);
  expect(bound).toBeLessThan(best!.cost);
});

it("gives workers different seeds, and each other's solutions", async () => {
  const orders = [];
  const workers = tapped(2, { order: (order, seat) => (seat === 1 && orders.push(order), order) });
  const { best } = await endless().solve({ workers, strategy: localSearch(), seed: 'a', maxSteps: 60_000 }).result();
  expect(orders.filter(({ type }) => type === 'load')).toHaveLength(1);
  expect(orders.find(({ type }) => type === 'search')).toMatchObject({ seed: 'a/1', seat: { index: 1, count: 2 } });
  const shared = orders.filter((order) => order.best).map(({ costs }) => costs[0]);
  expect(shared.length).toBeGreaterThan(0);
  expect(Math.min(...shared)).toBeGreaterThanOrEqual(best!.cost);
});

it('refuses a worker of another version', async () => {
  const workers = tapped(1, { order: (order) => (order.version ? { ...order, version: '0.0.1' } : order) });
  await expect(endless().solve({ workers, maxSteps: 1 }).result()).rejects.toThrow(/caller has 0\.0\.1/);
});

it("lets workers rest while the loop's body waits in a run with no time limit", async () => {
  let reports = 0;
  const workers = tapped(1, { report: (report) => (reports++, report) });
  for await (const solution of endless().solve({ workers, strategy: localSearch() })) {
    await pause(1800);
    const before = reports;
    await pause(200);
    expect(reports, `after cost ${solution.cost}`).toBe(before);
    break;
  }
});

it("starts agents anew when a worker dies, and deals a swarm's hosts out", async () => {
  let packets = 0;
  const workers = tapped(2, { report: (report) => (report.packets && ++packets === 20 ? { type: 'death' } : report) });
  const { status, stats } = await pigeons(5).solve({ workers, strategy: dibt() }).result();
  expect([status, stats.workersLost! > 0]).toEqual(['infeasible', true]);
  const swarm = await endless(6)
    .solve({ workers: tapped(2, {}), strategy: csaa({ hosts: 3 }), targetCost: 1e6 })
    .result();
  expect([swarm.status, swarm.stats.workersLost, swarm.stats.messages! > 0]).toEqual(['feasible', 0, true]);
});

it('agrees with brute force in 100 seeded runs whose workers die or hang', async () => {
  let losses = 0;
  for (let seed = 0, runs = 0; runs < 100; seed++) {
    const { model, fixed, bruteForce } = randomModel(seed, { maxAssignments: 500 });
    const random = new Random(seed);
    const lives = [0, 1].map(() => random.below(6));
    const ending = random.below(8) === 0 ? undefined : { type: 'death' };
    const report = (message, seat) =>
      (['ready', 'alive'].includes(message.type) && lives[seat] >= 0) || lives[seat]-- > 0 ? message : ending;
    const workers = tapped(2, { report, patienceMs: ending ? 30_000 : 500 });
    const strategy = seed % 2 === 0 ? exact() : dibt();
    const result = await model
      .solve({ workers, fixed, strategy })
      .result()
      .catch((error) => expect(error.message, `seed ${seed}`).toContain('"source"') as undefined);
    if (result === undefined) continue;
    const { status, costs } = bruteForce();
    expect([result.status, result.best?.costs], `seed ${seed}`).toEqual([status, costs]);
    losses += +(result.stats.workersLost! > 0);
    runs++;
  }
  expect(losses).toBeGreaterThan(20);
});
