import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dibt, localSearch, Model, sum } from 'myrmex';
import { cluster, serve } from 'myrmex/nats';
import { startHost, startServer } from '../../bench/servers.js';
import { Random } from '../../src/engines/random.js';
import { scratchFolder } from '../threads/bundle.js';
import { endless, pause, pigeons, threadCount, until } from '../threads/models.js';
import { connectTo, faulty, setting, subscriptionsOf } from './setting.js';

const folder = scratchFolder();

/** Runs until `fault` has been done and the search has then gone on, and checks that the best was kept. */
async function survive(workers, fault) {
  const stopper = new AbortController();
  const seen = { steps: 0, cost: Infinity };
  const onProgress = ({ steps, bestCost }) => Object.assign(seen, { steps, cost: bestCost ?? Infinity });
  const result = endless(30).solve({ workers, strategy: localSearch(), signal: stopper.signal, onProgress }).result();
  await until(() => seen.cost < Infinity);
  await pause(1500);
  const { cost } = seen;
  await fault();
  await pause(500);
  const { steps } = seen;
  await until(() => seen.steps > steps);
  stopper.abort();
  const { best, stats } = await result;
  expect(best!.cost).toBeLessThanOrEqual(cost);
  return stats;
}

it('goes on when one host is killed and another freezes, and at last on the calling thread', async () => {
  const { url, connection } = await setting();
  const hosts = await Promise.all([startHost(url), startHost(url), startHost(url)]);
  const timeoutMs = 2500;
  const first = await survive(cluster(connection, { hosts: 3, timeoutMs }), async () => {
    await hosts[0].stop();
    hosts[1].child.kill('SIGSTOP');
    await pause(2 * timeoutMs);
  });
  expect(first.workersLost).toBe(2);
  const second = await survive(cluster(connection, { hosts: 1 }), () => hosts[2].stop('SIGTERM'));
  expect([second.workers, second.workersLost, subscriptionsOf(connection)]).toEqual([1, 1, 0]);
});

it('loses no host when the server restarts, even in the middle of a proof', async () => {
  const { server, url, connection } = await setting();
  await Promise.all([startHost(url), startHost(url)]);
  const workers = cluster(connection, { hosts: 2 });
  let current = server;
  const restart = async () => {
    await current.stop();
    await pause(300);
    current = await startServer(server.port);
  };
  expect((await survive(workers, restart)).workersLost).toBe(0);

  let [steps, isOver] = [0, false];
  const onProgress = (progress) => (steps = progress.steps);
  const proof = pigeons(7)
    .solve({ workers, strategy: dibt(), onProgress })
    .result()
    .finally(() => (isOver = true));
  await until(() => steps > 100 || isOver);
  await restart();
  const wasOver = isOver;
  const { status, stats } = await proof;
  expect([wasOver, status, stats.workersLost]).toEqual([false, 'infeasible', 0]);
});

it("goes on when a host's connection is drained, and then the caller's", async () => {
  const { url, connection } = await setting();
  const own = await connectTo(url);
  await serve(own);
  const first = await survive(cluster(connection, { timeoutMs: 1000 }), () => own.drain());
  await until(() => threadCount() === 0);
  await startHost(url);
  const second = await survive(cluster(connection), () => connection.drain());
  expect([first.workersLost, second.workersLost]).toEqual([1, 1]);
});

it('gets a problem to a host that the server has cut off as a slow consumer', async () => {
  writeFileSync(join(folder, 'strict.conf'), 'write_deadline: "1s"\n');
  const { server, url, connection } = await setting('--config', join(folder, 'strict.conf'));
  let log = '';
  server.child.stderr!.on('data', (text) => (log += text));
  const host = await startHost(url, ['--threads', '4']);
  const model = new Model();
  model.minimize(sum(Array.from({ length: 60_000 }, (_, index) => model.intVar(`x${index}`, 0, 3))));
  const freezer = await connectTo(url);
  freezer.subscribe('myrmex.*.run.*.*.offer', { max: 1, callback: () => void host.child.kill('SIGSTOP') });
  await freezer.flush();
  const workers = cluster(connection, { hosts: 1, timeoutMs: 30_000 });
  const result = model.solve({ workers, strategy: localSearch(), targetCost: 1e6 }).result();
  await until(() => /slow consumer/i.test(log));
  host.child.kill('SIGCONT');
  const { best, stats } = await result;
  expect([best !== undefined, stats.workers! > 0, stats.workersLost]).toEqual([true, true, 0]);
});

it('drops the run of a caller that has vanished', async () => {
  const { url, connection } = await setting();
  const host = await serve(await connectTo(url), { timeoutMs: 2000, runs: 1 });
  const run = endless().solve({ workers: cluster(connection), strategy: localSearch(), timeLimitMs: 600_000 });
  for await (const solution of run) {
    await connection.close();
    expect([solution.cost > 0, threadCount()]).toEqual([true, 1]);
    await until(() => threadCount() === 0);
    break;
  }
  const { stats } = await endless()
    .solve({ workers: cluster(await connectTo(url)), maxSteps: 5000 })
    .result();
  expect(stats.workers).toBe(1);
  await host.close();
});

const RUNS = Number(process.env.FAULTY_RUNS ?? 100);

it(`gives true results in ${RUNS} seeded runs with faulty messages, and hosts that leave`, async () => {
  const { url, connection } = await setting();
  await startHost(url, ['--runs', '64', '--timeout-ms', '5000']);
  const seconds = await connectTo(url);
  await startHost(url, ['--runs', '64', '--timeout-ms', '5000']);
  const models = [endless(3), endless(4), pigeons(4)];
  const truths = [3, 4].map((size) => leastCost(endless(size), size));
  let losses = 0;
  async function trial(seed) {
    const random = new Random(seed);
    const [which, isComplete, leaves] = [random.below(3), random.below(2) === 0, random.below(3) === 0];
    const name = leaves ? `leaving-${seed}` : 'default';
    const hosts = leaves ? [await serve(seconds, { name }), await serve(seconds, { name })] : [];
    let leavers = hosts.slice(random.below(2));
    const workers = cluster(faulty(connection, random, 0.15 * random.next()), { name, hosts: 2, timeoutMs: 8000 });
    const limits = isComplete ? { strategy: dibt() } : { strategy: localSearch(), maxSteps: 5000 };
    const onProgress = ({ steps }) => steps > 0 && leavers.splice(0).forEach((host) => host.close());
    const run = models[which].solve({ workers, seed, onProgress, ...limits });
    let cost = Infinity;
    for await (const solution of run) {
      expect(models[which].evaluate(solution.values), `seed ${seed}`).toMatchObject({
        feasible: true,
        cost: solution.cost,
      });
      cost = solution.cost;
      for (const host of leavers.splice(0)) await host.close();
    }
    leavers = [];
    const { status, best, bound, stats } = await run.result();
    const optimum = truths[which] ?? Infinity;
    expect(best?.cost ?? Infinity, `seed ${seed}`).toBe(cost);
    expect(bound ?? -Infinity, `seed ${seed}`).toBeLessThanOrEqual(optimum);
    if (isComplete || status === 'optimal' || status === 'infeasible')
      expect([status, cost], `seed ${seed}`).toEqual([which === 2 ? 'infeasible' : 'optimal', optimum]);
    losses += +(stats.workersLost! > 0);
    await Promise.all(hosts.map((host) => host.close()));
  }
  const seeds = Array.from({ length: RUNS }, (_, seed) => seed).values();
  await Promise.all(
    Array.from({ length: 6 }, async () => {
      for (const seed of seeds) await trial(seed);
    }),
  );
  expect(losses).toBeGreaterThan(RUNS / 20);
  expect([subscriptionsOf(connection), threadCount()]).toEqual([0, 0]);
});

/** By trying every assignment. */
function leastCost(model, size) {
  let least = Infinity;
  for (let code = 0; code < size ** size; code++) {
    const digit = (_, index) => [`place ${index}`, Math.floor(code / size ** index) % size];
    const { feasible, cost } = model.evaluate(Object.fromEntries(Array.from({ length: size }, digit)));
    if (feasible) least = Math.min(least, cost);
  }
  return least;
}
