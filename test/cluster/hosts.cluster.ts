import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { breakout, dibt, localSearch, Model, ModelError, sum } from 'myrmex';
import { cluster, serve } from 'myrmex/nats';
import { HOST_COMMAND, startHost, startServer } from '../../bench/servers.js';
import { builtSource, scratchFolder } from '../threads/bundle.js';
import { endless, pigeons, threadCount, until } from '../threads/models.js';
import build from '../threads/source-model.js';
import { connectTo, eavesdrop, setting, subscriptionsOf } from './setting.js';

const module = builtSource();
const folder = scratchFolder();
const strategy = localSearch();

it('spreads the portfolio and agents over host processes, and leaves no subscription', async () => {
  const { url, connection } = await setting();
  await Promise.all([startHost(url), startHost(url, ['--threads', '2'])]);
  const workers = cluster(connection, { hosts: 2 });
  const { best, stoppedBy, stats } = await endless().solve({ workers, strategy, maxSteps: 30_000 }).result();
  expect(endless().evaluate(best!.values)).toMatchObject({ feasible: true, cost: best!.cost });
  expect([stoppedBy, stats.workers, stats.workersLost]).toEqual(['steps', 3, 0]);

  const proof = await pigeons(5).solve({ workers, strategy: dibt() }).result();
  expect([proof.status, proof.stats.workers, proof.stats.workersLost]).toEqual(['infeasible', 3, 0]);
  expect(proof.stats.messages).toBeGreaterThan(50);
  const repaired = await endless(6).solve({ workers, strategy: breakout(), targetCost: 1e6 }).result();
  expect([repaired.status, repaired.stats.workersLost]).toEqual(['feasible', 0]);
  expect(subscriptionsOf(connection)).toBe(0);
});

it('keeps concurrent runs apart, and keeps the names in a model out of subjects', async () => {
  const { url, connection } = await setting();
  await startHost(url);
  const heard = await eavesdrop(url);
  const results = await Promise.all(
    [3, 14, 15].map((target) => {
      const model = new Model();
      const secret = model.intVar('ward.> *\r\nPUB x 0', 0, 20);
      model.minimize(secret.minus(target).abs()).named('a.b.>');
      return model.solve({ workers: cluster(connection), targetCost: 0 }).result();
    }),
  );
  expect(results.map(({ best }) => Object.values(best!.values)[0])).toEqual([3, 14, 15]);
  expect(heard.length).toBeGreaterThan(20);
  for (const { subject } of heard)
    expect(subject).toMatch(/^myrmex\.default\.(find|run|host)(\.[\da-f]{24})+(\.0|\.offer)?$/);
});

it("sends a large problem in frames under the server's max_payload", async () => {
  writeFileSync(join(folder, 'small.conf'), 'max_payload: 2048\n');
  const { url, connection } = await setting('--config', join(folder, 'small.conf'));
  await startHost(url);
  const model = new Model();
  model.minimize(sum(Array.from({ length: 40_000 }, (_, index) => model.intVar(`x${index}`, 0, 3))));
  const { status, stats } = await model.solve({ workers: cluster(connection), strategy, targetCost: 1e6 }).result();
  expect([connection.info!.max_payload, status, stats.workers, stats.workersLost]).toEqual([2048, 'feasible', 1, 0]);
  expect(connection.stats().outBytes).toBeGreaterThan(2_000_000);
});

it('loads only the modules that its operator listed', async () => {
  const { url, connection } = await setting();
  await startHost(url, ['--module', fileURLToPath(module)]);
  const data = { total: 60 };
  const solve = (module) =>
    build(data)
      .model.solve({ workers: cluster(connection), source: { module, data }, strategy, targetCost: 70 })
      .result();
  const { best, stats } = await solve('file:///somewhere/else/source-model.mjs');
  expect([best!.cost, stats.workers, stats.workersLost]).toEqual([70, 1, 0]);
  writeFileSync(join(folder, 'unlisted.mjs'), 'throw new Error("it was loaded")');
  await expect(solve(pathToFileURL(join(folder, 'unlisted.mjs')))).rejects.toThrow(
    /does not list.*"unlisted.mjs".*--module/,
  );
});

it('says why no host serves a run', async () => {
  const { url, connection } = await setting();
  const solve = (options, model = endless()) =>
    model.solve({ workers: cluster(connection, options), maxSteps: 100 }).result();
  // The server's "no responders" ends the wait, which would otherwise outlast the test.
  await expect(solve({ timeoutMs: 3_600_000 })).rejects.toThrow(/No host of the cluster "default".*myrmex-host/);
  await startHost(url, ['--name', 'small', '--max-bytes', '5000', '--runs', '1']);
  await expect(solve({})).rejects.toThrow(/No host/);
  await expect(solve({ name: 'small', hosts: 2, timeoutMs: 2000 })).rejects.toThrow(/Only 1 of 2 hosts/);
  await expect(solve({ name: 'small' }, endless(200))).rejects.toThrow(/--max-bytes is 5000/);
  for await (const solution of endless(5).solve({ workers: cluster(connection, { name: 'small' }), strategy })) {
    await expect(solve({ name: 'small' }), `after cost ${solution.cost}`).rejects.toThrow(/busy.*--runs/);
    break;
  }
  expect(subscriptionsOf(connection)).toBe(0);
  expect(() => cluster(connection, { name: 'a.>' })).toThrow(ModelError);
  expect(() => cluster(Promise.resolve(connection) as any)).toThrow(/await connect/);
});

it('ends a wait for hosts at an abort, and fails clearly on a closed connection', async () => {
  const { connection } = await setting();
  const workers = cluster(connection, { hosts: 1, timeoutMs: 3_600_000 });
  const aborted = await endless()
    .solve({ workers, signal: AbortSignal.timeout(200) })
    .result();
  expect([aborted.status, aborted.stoppedBy, subscriptionsOf(connection)]).toEqual(['unknown', 'abort', 0]);
  await connection.close();
  await expect(endless().solve({ workers, maxSteps: 1 }).result()).rejects.toThrow(/closed/);
});

it('serves from within an app, and frees the threads of a run that has ended', async () => {
  const { url, connection } = await setting();
  const own = await connectTo(url);
  const host = await serve(own, { threads: 2 });
  for await (const solution of endless().solve({ workers: cluster(connection), strategy })) {
    expect([solution.cost > 0, threadCount()]).toEqual([true, 2]);
    break;
  }
  await until(() => threadCount() === 0, 8000);
  await host.close();
  expect(subscriptionsOf(own)).toBe(0);
});

it('has a command that uses credentials, explains mistakes, and leaves cleanly', async () => {
  const { url } = await startServer(-1, '--auth', 'test-token');
  const complaintAbout = (...flags) =>
    promisify(execFile)(process.execPath, [HOST_COMMAND, '--server', url, ...flags]).catch(
      ({ code, stderr }) => `${code} ${stderr}`,
    );
  expect(await complaintAbout()).toMatch(/^1 Could not connect.*Authorization/);
  expect(await complaintAbout('--threads', 'two')).toMatch(/^1 --threads must be a whole number/);
  expect(await complaintAbout('--module', 'absent.js')).toMatch(/^1 .*absent\.js/);
  const host = await startHost(url, [], { NATS_TOKEN: 'test-token' });
  const workers = cluster(await connectTo(url, { token: 'test-token' }));
  expect((await endless().solve({ workers, maxSteps: 5000 }).result()).stats.workers).toBe(1);
  expect(await host.stop('SIGTERM')).toBe(0);
});
