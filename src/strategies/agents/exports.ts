// What this folder adds to the package.
export { breakout } from './breakout/breakout.js';
export { dibt, type DibtOptions } from './dibt/dibt.js';
export type { HostOptions, TravelOptions, VariableName } from './csaa/options.js';
