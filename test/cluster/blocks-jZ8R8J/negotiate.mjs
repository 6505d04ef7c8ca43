// negotiate.mjs
import { connect } from '@nats-io/transport-node';
import { negotiate } from 'myrmex';
import { remoteParty } from 'myrmex/nats';

const connection = await connect({ servers: process.env.NATS_URL });
const { best } = await negotiate({ north: remoteParty(connection, 'north') }, { targetCost: 0 }).result();
console.log(best.values); // → { 'relief shifts': 4 }
await connection.drain();
