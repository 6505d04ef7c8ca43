import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { bundle, optionalPartsIn } from '../../bench/bundle.js';

const SOURCE = { myrmex: fileURLToPath(new URL('../../src/index.ts', import.meta.url)) };

it('an app bundles ants, agents and immer only if it imports them', async () => {
  const lean = await bundle("export { Model } from 'myrmex';", SOURCE);
  const full = await bundle("export { Model, antSystem, dibt, live } from 'myrmex';", SOURCE);
  expect([optionalPartsIn(lean), lean.includes('[Immer]')]).toEqual([[], false]);
  expect([optionalPartsIn(full), full.includes('[Immer]')]).toEqual([['ants', 'agents'], true]);
});
