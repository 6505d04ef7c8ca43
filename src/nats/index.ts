// What `myrmex/nats` exports. It is handed a connection, so it needs only the NATS client's types.
export { cluster, type ClusterOptions } from './cluster.js';
export type { Service } from './desk.js';
export { serve, type HostOptions } from './host.js';
export type { NetworkOptions } from './network.js';
export { remoteParty, serveParty } from './parties.js';
