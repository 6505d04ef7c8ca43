// A loop that never yields cannot be stopped from its own thread, so another one names the seed and ends the process.
import { Worker } from 'node:worker_threads';

const WATCH = `
  const { seed, patienceMs } = require('node:worker_threads').workerData;
  let last = NaN;
  setInterval(() => {
    if (last !== (last = seed[0])) return;
    require('node:fs').writeSync(2, 'Seed ' + last + ' does not end.\\n');
    process.kill(process.pid, 'SIGKILL');
  }, patienceMs);`;

/** Returns a function to call with each seed as its trial begins. */
export function watchSeeds(patienceMs = 60_000) {
  const seed = new Float64Array(new SharedArrayBuffer(8));
  new Worker(WATCH, { eval: true, workerData: { seed, patienceMs } }).unref();
  return (next) => (seed[0] = next);
}
