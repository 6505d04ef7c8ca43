import { expect, test } from 'vitest';
import { upTo } from '../../experiments/agents/binary-problems.js';
import { Random } from '../../src/engines/random.js';
import { Host } from '../../src/messaging/host.js';
import { convene } from '../../src/strategies/agents/society.js';
import { searchContext, compileModel } from '../support/compiled.js';
import { randomSetting } from './trials.js';
import { Model } from 'myrmex';

const idle = function* () {};

/** Each agent starts a rumour, which spreads at random until its hops run out. */
function gossip(seed, setting) {
  const log = { sent: 0, received: [], outOfOrder: 0, inFlightWhenQuiet: [] };
  const create = (address, random) => {
    const [sentTo, heardFrom] = [upTo(6).fill(0), upTo(6).fill(0)];
    const spread = (port, hops) => {
      for (let copies = hops > 0 ? 1 + random.below(2) : 0; copies > 0; copies--, log.sent++) {
        const to = random.below(6);
        port.send(to, { hops: hops - 1, number: sentTo[to]++ });
      }
    };
    return {
      *act(port) {
        yield;
        spread(port, 5);
      },
      receive({ hops, number }, from, port) {
        log.outOfOrder += +(number !== heardFrom[from]++);
        log.received.push(address);
        port.countChecks(1);
        spread(port, hops);
      },
    };
  };
  const society = {
    name: 'gossip',
    *roll(_, __, random) {
      yield;
      return { size: 6, create: (address) => create(address, random) };
    },
  };
  const onQuiet = () => (log.inFlightWhenQuiet.push(log.sent - log.received.length), idle());
  const context = searchContext(compileModel(new Model()).problem, { seed, maxSteps: Infinity });
  Array.from(convene(context, society, null, { isDone: false, act: idle, receive() {}, onQuiet }, setting));
  return { ...log, counters: context.counters };
}

test('the end is announced once, with nothing in flight, and each channel keeps its order', () => {
  for (let seed = 0; seed < 300; seed++) {
    const { sent, outOfOrder, inFlightWhenQuiet, counters } = gossip(seed, randomSetting(new Random(seed)));
    expect([outOfOrder, inFlightWhenQuiet], `seed ${seed}`).toEqual([0, [0]]);
    expect([counters.messages, counters.checks], `seed ${seed}`).toEqual([sent, sent]);
    expect(counters.nonConcurrentChecks, `seed ${seed}`).toBeGreaterThanOrEqual(sent / 6);
  }
});

test('a seed repeats its schedule, and another gives another', () => {
  expect(gossip(1, { hostCount: 3 }).received).toEqual(gossip(1, { hostCount: 3 }).received);
  expect(gossip(1, { hostCount: 3 }).received).not.toEqual(gossip(2, { hostCount: 3 }).received);
});

test('a host drops a repeated packet, and fails on a gap', () => {
  const heard = [];
  const agent = { act: idle, receive: (message) => heard.push(message) };
  const host = new Host(1, { hostCount: 1 }, [agent], { send() {} }, new Random(0));
  const packet = (number) => ({ from: 0, to: 1, number, letters: [{ from: -1, to: 0, checks: 0, message: number }] });
  for (const number of [0, 0, 1, 0]) host.accept(packet(number));
  host.run(100);
  expect(heard).toEqual([0, 1]);
  expect(() => host.accept(packet(3))).toThrow(/packet 3 .* before packet 2/);
});

test('a turn ends early when its agents send a great deal', () => {
  const shout = function* (port) {
    for (let copy = 0; copy < 1000; copy++) port.send(-1, copy);
    yield* [];
  };
  const sizes = [];
  const agents = upTo(100).map(() => ({ act: shout, receive() {} }));
  new Host(1, { hostCount: 1 }, agents, { send: ({ letters }) => sizes.push(letters.length) }, new Random(0)).run(2048);
  expect(sizes).toEqual([5000]);
});
