// What `myrmex/nats` exports. It is handed a connection, so it needs only the NATS client's types.
export { cluster, type ClusterOptions } from './cluster.js';
export { serve, type HostOptions, type Service } from './host.js';
export type { NetworkOptions } from './network.js';
