import { expect, it } from 'vitest';
import { Model, negotiate, party } from 'myrmex';
import { remoteParty, serveParty } from 'myrmex/nats';
import { startHost } from '../../bench/servers.js';
import { ward as north } from '../../examples/two-wards/north.js';
import { ward as south } from '../../examples/two-wards/south.js';
import { Random } from '../../src/engines/random.js';
import { until } from '../threads/models.js';
import { connectTo, eavesdrop, faulty, setting, subscriptionsOf } from './setting.js';

const startWard = (url, name) =>
  startHost(url, ['--party', `${name}=test/cluster/ward-party.ts`], { WARD: name, NODE_OPTIONS: '--import tsx' });

it('runs the two wards, each in its own process, and no rule crosses the server', async () => {
  const { url, connection } = await setting();
  const hosts = await Promise.all([startWard(url, 'north'), startWard(url, 'south')]);
  const heard = await eavesdrop(url);
  const parties = (options?) => ({
    north: remoteParty(connection, 'north', options),
    south: remoteParty(connection, 'south', options),
  });
  const { best } = await negotiate(parties(), { targetCost: 1e6 }).result();
  const verdicts = [north, south].map(({ model }) => model.evaluate(best!.values));
  expect(verdicts.map(({ feasible }) => feasible)).toEqual([true, true]);
  expect(verdicts[0].cost + verdicts[1].cost).toBe(best!.cost);
  const traffic = Buffer.concat(heard.map(({ data }) => data)).toString('latin1');
  expect(traffic).toContain('north/Ann/Mon');
  expect(traffic).not.toMatch(/grievance|medical|interview|trusted|promised|pays for/);
  await until(() => subscriptionsOf(connection) === 0);

  const doomed = negotiate(parties({ timeoutMs: 2000 }), { timeLimitMs: 600_000 }).result();
  const failure = expect(doomed).rejects.toThrow(/"south" could not be reached/);
  await hosts[1].stop();
  await failure;
});

it('carries each request of a party once, whatever its name and however faulty the messages', async () => {
  const { url, connection } = await setting();
  const name = 'ward.> *';
  const handled = [];
  const echo = { handle: async (request) => (handled.push(request), request.toUpperCase()) };
  const service = await serveParty(await connectTo(url), name, echo);
  const remote = remoteParty(faulty(connection, new Random(1), 0.2), name);
  const requests = Array.from({ length: 30 }, (_, index) => `request ${index} `.repeat(index === 7 ? 200_000 : 1));
  const replies = await Promise.all(requests.map((request) => remote.handle(request)));
  expect(replies.every((reply, index) => reply === requests[index].toUpperCase())).toBe(true);
  expect(handled.length).toBe(30);
  await service.close();
});

it('gives up on a party that never answers, and on one that is not there', async () => {
  const { url, connection } = await setting();
  const service = await serveParty(await connectTo(url), 'mute', { handle: () => new Promise(() => undefined) });
  await expect(remoteParty(connection, 'mute', { timeoutMs: 1000 }).handle('?')).rejects.toThrow(/No reply.*"mute"/);
  await expect(remoteParty(connection, 'absent', { timeoutMs: 500 }).handle('?')).rejects.toThrow(/No host.*--party/);
  await expect(serveParty(connection, '', party(new Model(), { decides: [] }))).rejects.toThrow(/1 to 256 bytes/);
  await service.close();
});
