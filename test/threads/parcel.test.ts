import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { finish } from '../../src/expressions/steps.js';
import { decode, encode } from '../../src/messaging/codec.js';
import { fingerprint } from '../../src/run/parcel/fingerprint.js';
import { pack } from '../../src/run/parcel/pack.js';
import { Unpacker } from '../../src/run/parcel/unpack.js';
import { VERSION } from '../../src/run/team/protocol.js';
import { compileModel, randomModel } from '../support/random-model.js';
import { endless } from './models.js';

function ordersOf(problem) {
  const orders = [];
  finish(pack(problem, String, (order) => void orders.push(decode(encode(order)))));
  return orders;
}

function unpack([{ shape }, ...orders]) {
  const unpacker = new Unpacker(shape);
  for (const { type, column, values, names } of orders) {
    if (type === 'part') unpacker.addPart(column, values);
    if (type === 'names') unpacker.addNames(names);
  }
  return finish(unpacker.finish());
}

it('gives back the very problem that was packed, and a fingerprint that only it has', () => {
  const prints = new Map();
  for (let seed = 0; seed < 150; seed++) {
    const { model, fixed } = randomModel(seed);
    const { problem } = compileModel(model, { fixed });
    if (problem.functions.length > 0) continue;
    const copy = unpack(ordersOf(problem) as any);
    expect(copy, `seed ${seed}`).toEqual(problem);
    const print = finish(fingerprint(copy));
    expect(print).toBe(finish(fingerprint(problem)));
    if (prints.has(print)) expect(prints.get(print).lower, `seed ${seed}`).toEqual(problem.lower);
    prints.set(print, problem);
  }
  expect(prints.size).toBeGreaterThan(100);
});

const { problem } = compileModel(endless(5));

it.each([
  'kinds',
  'tableOf',
  'firstEdge',
  'inputs',
  'constraints',
  'costNodes',
  'costLevels',
  'tableEnds',
  'domainOf',
  'labelsOf',
])('refuses a problem with an index out of range in %s', (column) => {
  for (const wrong of [-2, 2 ** 20 + 200]) {
    const orders = ordersOf(problem);
    const { values } = orders.find((order) => order.column === column);
    values[values.length - 1] = wrong;
    expect(() => unpack(orders as any)).toThrow(/malformed/);
  }
});

it('refuses a problem with a part missing or repeated, an unknown kind or an impossible length', () => {
  const [load, ...rest] = ordersOf(problem);
  const withShape = (change) => [{ shape: { ...load.shape, ...change } }, ...rest];
  for (const orders of [
    [load, ...rest.slice(1)],
    [load, rest[0], ...rest],
    withShape({ kindNames: load.shape.kindNames.with(-1, 'constructor') }),
    withShape({ lengths: { ...load.shape.lengths, inputs: -1 } }),
  ])
    expect(() => unpack(orders as any)).toThrow(/malformed/);
});

it("gives workers the package's version", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});
