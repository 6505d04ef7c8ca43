import { Model, ModelError, negotiate, party, RuleError, table } from 'myrmex';
import { expect, test, vi } from 'vitest';
import { ward as north } from '../../examples/two-wards/north.js';
import { ward as south } from '../../examples/two-wards/south.js';
import { upTo } from '../../experiments/agents/binary-problems.js';
import { compareLevels, randomModel } from '../support/random-model.js';

const overheard = (inner, log) => ({
  async handle(request) {
    const reply = await inner.handle(request);
    log.push(request, reply);
    return reply;
  },
});

/** The buyer's rules read a price that the seller decides. */
function trade({ onError = vi.fn(), isAcceptable = (amount, price) => amount * price !== 987_654_321 } = {}) {
  const [buyer, seller] = [new Model(), new Model()];
  const scope = [buyer.intVar('amount', 0, 9), buyer.intVar('price', 0, 9)];
  const rows = [
    [7, 3],
    [2, 8],
    [5, 5],
    [6, 1],
  ];
  buyer.constraint(table(scope, rows)).named('secret table');
  buyer.constraint(scope, isAcceptable).named('secret function');
  buyer.soft(2).penalty(scope[1]).named('secret thrift');
  seller
    .soft(3)
    .penalty(seller.intVar('price', 0, 9).shortfall(5))
    .named('secret margin');
  const parties = {
    buyer: party(buyer, { decides: ['amount'], onError }),
    seller: party(seller, { decides: ['price'], onError }),
  };
  return { parties, buyer, rows, onError };
}

const listened = (parties, log) =>
  Object.fromEntries(Object.entries(parties).map(([name, inner]) => [name, overheard(inner, log)]));

/** Every key that a message may have. One more is a decision about privacy. */
const KEYS =
  `type protocol answer entries name shape width levels agenda seat settings travel nextHost flowControl revisit
  restartAfter revisitShare seed session packets steps from to number letters checks message ants values costs visits host path revisits
  isGuided taken strained tally sums peaks messages constructions failedAnts droppedAnts cycles longestQueue
  nonConcurrentChecks feasible amount price`.split(/\s+/);

test.each(['all', 'unchecked'] as const)("no message holds a rule's name, table or function (%s)", async (revisit) => {
  const { parties, rows } = trade();
  const log: string[] = [];
  const { best } = await negotiate(listened(parties, log), { revisit, maxSteps: 5000 }).result();
  expect(best).toMatchObject({ values: { amount: 5, price: 5 }, cost: 10 });

  const keys = new Set<string>();
  let longestList = 0;
  for (const text of log) {
    const message = JSON.parse(text);
    // The swarm's options come from the caller.
    delete message.agenda?.settings;
    JSON.stringify(message, function (key, value) {
      if (key !== '' && !Array.isArray(this)) keys.add(key);
      if (Array.isArray(value) && typeof value[0] !== 'object') longestList = Math.max(longestList, value.length);
      return value;
    });
  }
  expect(log.filter((text) => text.includes('"type":"ants"')).length).toBeGreaterThan(10);
  expect([...keys].filter((key) => !KEYS.includes(key))).toEqual([]);
  expect(longestList).toBe(2);
  for (const secret of ['secret', '987654321', 'isAcceptable', '=>', JSON.stringify(rows[0]) + ',['])
    expect(log.filter((text) => text.includes(secret))).toEqual([]);
});

test("an error in a party's function reaches that party alone", async () => {
  const { parties, onError } = trade({ isAcceptable: () => JSON.parse('secret') });
  const log: string[] = [];
  const thrown = await negotiate(listened(parties, log), { maxSteps: 1000 })
    .result()
    .catch((error) => error);
  expect(thrown.message).toMatch(/^Party "buyer" failed/);
  expect([thrown.stack, thrown.cause, ...log].join()).not.toContain('secret');
  expect(onError.mock.calls).toEqual([[expect.any(RuleError)]]);
  expect(onError.mock.calls[0][0].rule).toBe('secret function');
});

test('ants go back to every party, or only to one with rules left to check', async () => {
  for (const [revisit, expected] of [
    ['all', [0, 1]],
    ['unchecked', [0]],
  ] as const) {
    const log: string[] = [];
    await negotiate(listened(trade().parties, log), { revisit, maxSteps: 3000 }).result();
    const packets = log.flatMap((text) => JSON.parse(text).packets ?? []);
    const ants = packets.flatMap(({ letters }) => letters).flatMap(({ message }) => message.ants ?? []);
    const hosts = ants.flatMap(({ visits, revisits }) =>
      visits.map(({ host }) => host).filter((host) => revisits.includes(host)),
    );
    expect([...new Set(hosts)].sort()).toEqual(expected);
  }
});

test("agreements meet every party's rules at the summed cost, whatever the operators and levels", async () => {
  let [solvable, optimal] = [0, 0];
  for (let seed = 0; seed < 40; seed++) {
    // The same seed declares the same variables, and each party then draws rules of its own.
    const sides = upTo(2 + (seed % 2)).map((seat) => {
      const side = randomModel(seed, { maxAssignments: 100, pins: false, hard: 0, soft: 0, levels: 1 });
      upTo(3 * seat).forEach(() => side.terms.condition());
      if ((seed + seat) % 3 > 0) side.require(side.terms.condition());
      side.charge(seed % 2 ? 'wish' : 'penalty', undefined, seat % 2);
      return side;
    });
    const decidedBy = (seat) => sides[0].variables.filter((_, index) => index % sides.length === seat);
    const parties = sides.map(({ model }, seat) => [`p${seat}`, party(model, { decides: decidedBy(seat) })]);
    const options = { seed, maxSteps: 800, revisit: seed % 4 < 2 ? 'all' : 'unchecked', swarm: { ants: 6 } } as const;
    const { best } = await negotiate(Object.fromEntries(parties), options).result();
    const costsOf = (values) => {
      const verdicts = sides.map(({ oracle }) => oracle(values));
      const [low, high, third = 0] = verdicts.map(({ costs }) => costs[0]);
      return verdicts.every(({ feasible }) => feasible) ? [high + 0, low + third] : undefined;
    };
    if (best) expect(costsOf(best.values), `seed ${seed}`).toEqual(best.costs);
    const all = [...sides[0].assignments()].map(costsOf).filter(Boolean);
    solvable += +(all.length > 0);
    optimal += +(best !== undefined && String(best.costs) === String(all.sort(compareLevels)[0]));
  }
  expect(optimal / solvable).toBeGreaterThan(0.7);
});

test('the two wards agree on a rota that each can check, and a seed repeats it', async () => {
  const [first, second] = [north, south].map(({ model, rota }) =>
    party(model, { decides: Object.values(rota).flat() }),
  );
  const run = () => negotiate({ first, second }, { maxSteps: 100_000, seed: 3 }).result();
  const [{ best }, again] = await Promise.all([run(), run()]);
  const own = [north, south].map(({ model }) => model.evaluate(best!.values));
  expect(own.map(({ feasible }) => feasible)).toEqual([true, true]);
  expect(own[0].cost + own[1].cost).toBe(best!.cost);
  expect(again.best!.values).toEqual(best!.values);
});

test('leaving the loop closes every session and keeps the best', async () => {
  const log: string[] = [];
  const run = negotiate(listened(trade().parties, log));
  await expect(run.result()).rejects.toThrow(/Nothing would stop/);
  let seen;
  for await (seen of run) break;
  expect(await run.result()).toMatchObject({ status: 'feasible', best: seen, stoppedBy: 'consumer' });
  await vi.waitFor(() => expect(log.filter((text) => text.includes('"close"'))).toHaveLength(2));
});

test('a party that hangs, is unreachable or talks nonsense never hangs the run', async () => {
  const { buyer } = trade().parties;
  const against = (handle, options = {}) =>
    negotiate({ buyer, seller: { handle } }, { maxSteps: 99, ...options }).result();
  const hang = () => new Promise(() => {});
  expect(await against(hang, { timeLimitMs: 30 })).toMatchObject({ status: 'unknown', stoppedBy: 'time' });
  await expect(against(hang, { replyLimitMs: 30 })).rejects.toThrow(/"seller" gave no answer/);
  await expect(against(() => Promise.reject(new Error('down')))).rejects.toThrow(/"seller" could not be reached/);
  await expect(against(async () => '<html>')).rejects.toThrow(/"seller" failed/);
});

test('a party answers a malformed request with a bare failure', async () => {
  const { parties, onError } = trade();
  const requests = ['', 'null', '{"type":"rules"}', '{"type":"turn","session":"0"}', '{"type":"introduce"}'];
  for (const request of requests) expect(await parties.buyer.handle(request)).toBe('{}');
  expect(onError).toHaveBeenCalledTimes(requests.length);
});

test('parties must agree on who decides each variable, and on its values', async () => {
  const { parties, buyer, onError } = trade();
  const other = new Model();
  const seller = party(other, { decides: [other.intVar('price', 1, 10)] });
  const solve = (some) => negotiate(some, { maxSteps: 9 }).result();
  await expect(solve({ ...parties, rival: seller })).rejects.toThrow(/"price" is decided by both "seller" and "rival"/);
  await expect(solve({ buyer: parties.buyer })).rejects.toThrow(/"buyer" failed/);
  await expect(solve({ buyer: parties.buyer, seller })).rejects.toThrow(/"buyer" failed/);
  expect(onError.mock.calls.join()).toMatch(/"price" is decided by no party.*"price" has other values/);
  expect(() => party(buyer, { decides: ['cost'] })).toThrow(/"cost", which is no variable/);
  for (const call of [() => negotiate({}), () => negotiate({ buyer }), () => negotiate(parties, { revisitShare: 2 })])
    expect(call).toThrow(ModelError);
});

test('a party does not settle for good on values that the other refuses', async () => {
  const [first, second] = [new Model(), new Model()];
  const [x, read] = [first, second].map((model) => upTo(3).map((index) => model.intVar(`x${index}`, 0, 3)));
  second.constraint(read, (...values) => values.join() === '2,0,3');
  const parties = { first: party(first, { decides: x }), second: party(second, { decides: [] }) };
  for (let seed = 0; seed < 8; seed++) {
    const { status } = await negotiate(parties, {
      seed,
      maxSteps: 300_000,
      revisitShare: 0,
      swarm: { ants: 4, alpha: 3 },
    }).result();
    expect(status, `seed ${seed}`).toBe('optimal');
  }
});
