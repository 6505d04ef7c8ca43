// Stands in for src/run/threads/worker-file.ts, so that tests on the source have a script for their threads.
import { buildSync } from 'esbuild';
import { workerBuild } from '../../tsup.config.js';

let script;

export function workerFile() {
  script ??= `${buildSync({ ...workerBuild, write: false }).outputFiles[0].text}//# sourceURL=myrmex-worker.js`;
  return new URL(`data:text/javascript;base64,${Buffer.from(script).toString('base64')}`);
}

export function startWebWorker() {
  throw new Error('Web Workers are tested on the built package, in test/bundlers.');
}
