import type { Method } from '../method.js';

export const planTables: Method = function* () {
  yield;
  return undefined;
};
