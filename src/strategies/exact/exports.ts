// What this folder adds to the package.
export { lns } from '../lns/lns.js';
export { exact } from './exact.js';
