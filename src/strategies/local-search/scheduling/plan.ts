import type { Method } from '../method.js';

export const planScheduling: Method = function* () {
  yield;
  return undefined;
};
