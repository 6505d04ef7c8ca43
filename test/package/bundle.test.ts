import { expect, it } from 'vitest';
import { bundle, FROM_SOURCE, optionalPartsIn } from '../../bench/bundle.js';

it('an app bundles ants, agents and immer only if it imports them', async () => {
  const { code: lean } = await bundle("export { Model } from 'myrmex';", FROM_SOURCE);
  const { code: full } = await bundle("export { Model, antSystem, dibt, live } from 'myrmex';", FROM_SOURCE);
  expect([optionalPartsIn(lean), lean.includes('[Immer]')]).toEqual([[], false]);
  expect([optionalPartsIn(full), full.includes('[Immer]')]).toEqual([['ants', 'agents'], true]);
});
