// cluster.mjs
import { connect } from '@nats-io/transport-node';
import { cluster } from 'myrmex/nats';
import build from './crew.mjs';

const connection = await connect({ servers: process.env.NATS_URL, maxReconnectAttempts: -1 });
const data = { need: 100 };
const options = { workers: cluster(connection), source: { module: 'crew.mjs', data }, targetCost: 100 };
const { best } = await build(data).solve(options).result();
console.log(best.cost); // → 100
await connection.drain();
