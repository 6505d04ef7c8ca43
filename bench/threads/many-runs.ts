// A process that makes many runs, on threads and on a cluster by turns, and prints what they left. It calls no exit().
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '@nats-io/transport-node';
import { localSearch } from 'myrmex';
import { cluster } from 'myrmex/nats';
import { liveMegabytes } from '../scenarios/scaling.js';
import { smallModel } from './small-model.js';

export interface Remains {
  threads: number;
  subscriptions: number;
  /** After each quarter of the runs. Only the resident size takes in the threads' own heaps. */
  liveMegabytes: number[];
  residentMegabytes: number[];
}

const [url, count] = process.argv.slice(2);
const runs = Number(count);
const connection = await connect({ servers: url });
const countThreads = (): number => (process.report.getReport() as { workers: unknown[] }).workers.length;
// The TypeScript loader has a thread of its own.
const threadsBefore = countThreads();
const memory: Pick<Remains, 'liveMegabytes' | 'residentMegabytes'> = { liveMegabytes: [], residentMegabytes: [] };

for (let seed = 1; seed <= runs; seed++) {
  const workers = seed % 4 < 2 ? 2 : cluster(connection, { hosts: 1 });
  const leavesEarly = seed % 2 === 0;
  const run = smallModel().solve({ workers, seed, strategy: localSearch(), maxSteps: leavesEarly ? Infinity : 5000 });
  for await (const { cost } of run) if (leavesEarly && cost > 0) break;
  if (!(await run.result()).stats.workers) throw new Error(`Run ${seed} used no worker.`);
  if (seed % (runs / 4) !== 0) continue;
  await sleep(100);
  memory.liveMegabytes.push(liveMegabytes());
  memory.residentMegabytes.push(process.memoryUsage.rss() / 2 ** 20);
}

// The client has no public count of its subscriptions.
const { protocol } = connection as unknown as { protocol: { subscriptions: { size(): number } } };
const remains: Remains = {
  threads: countThreads() - threadsBefore,
  subscriptions: protocol.subscriptions.size(),
  ...memory,
};
console.log(JSON.stringify(remains));
await connection.close();
