// What the agents add to the package from above the strategies' layer.
export { drac } from './drac.js';
export type { DracOptions, DracResult, DracStats } from '../run/arc-consistency.js';
