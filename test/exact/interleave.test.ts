import { expect, test } from 'vitest';
import { interleave } from '../../src/strategies/interleave.js';

/** A member that takes ten steps at a time, and ends with `outcome` after `length` of them. */
function member(share, { delay = 0, length = Infinity, outcome = undefined } = {}) {
  const self = { share, delay, steps: 0, isClosed: false, search: search() };
  function* search() {
    try {
      while (self.steps < length) {
        self.steps += 10;
        yield 10;
      }
      return outcome;
    } finally {
      self.isClosed = true;
    }
  }
  return self;
}

function advance(search, steps) {
  for (let taken = 0; taken < steps;) {
    const { done, value } = search.next();
    if (done) return value ?? 'ended';
    taken += value;
  }
  return 'running';
}

test('steps are divided by shares, which may change on the way', () => {
  const members = [member(3), member(1)];
  const search = interleave(members);
  advance(search, 1e6);
  expect(members[1].steps / 1e6).toBeCloseTo(0.25, 1);
  members[1].share = 9;
  advance(search, 1e6);
  expect(members[1].steps / 1e6).toBeCloseTo(0.25 + 0.75, 1);
});

test.each([0, 1])('a member without a share takes no step, in place %i', (place) => {
  const members = [0, 1].map((index) => member(+(index !== place)));
  advance(interleave(members), 1e5);
  expect(members[place].steps).toBe(0);
});

test.each([0, 1])('a member waits until its share has come to its delay, and is owed nothing, in place %i', (place) => {
  const members = [0, 1].map((index) => member(1, { delay: index === place ? 250_000 : 0 }));
  const search = interleave(members);
  advance(search, 490_000);
  expect(members[place].steps).toBe(0);
  advance(search, 510_000);
  expect(members[place].steps / 1e6).toBeCloseTo(0.25, 1);
});

test('the first proof ends it, and closes the other members', () => {
  const members = [member(1), member(1, { length: 5000, outcome: 'proof' })];
  expect(advance(interleave(members), 1e6)).toBe('proof');
  expect(members[0].isClosed).toBe(true);
});

test('a member that ends without a proof leaves its steps to the rest, even to one without a share', () => {
  const members = [member(1, { length: 1000 }), member(0, { length: 9000 })];
  expect(advance(interleave(members), 1e6)).toBe('ended');
  expect(members.map(({ steps }) => steps)).toEqual([1000, 9000]);
});

test('dropping it closes its members, and each turn is reported', () => {
  const members = [member(1), member(1)];
  const heard = new Map(members.map((each) => [each, 0]));
  const search = interleave(members, (each, steps) => heard.set(each, heard.get(each) + steps));
  advance(search, 1e6);
  search.return();
  expect(members.map(({ isClosed }) => isClosed)).toEqual([true, true]);
  for (const each of members) expect(heard.get(each) / each.steps).toBeCloseTo(1, 1);
});
