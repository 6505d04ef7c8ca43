// What this folder adds to the package.
export { antSystem } from './ant-system/ant-system.js';
export type { AntSystemOptions } from './ant-system/options.js';
export type { AntOptions } from './checks.js';
export { csaa, type CsaaOptions } from './csaa/csaa.js';
export type { SwarmOptions } from './csaa/options.js';
