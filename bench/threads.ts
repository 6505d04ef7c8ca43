// `npm run bench:threads -- FOLDER [scenarios] [--seconds N] [--seeds 1,2,3]`: measures workers and NATS hosts.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { columns } from '../examples/columns.js';
import { startTable } from './figures.js';
import type { Scenario } from './scenarios/scenario.js';
import { stopAll } from './servers.js';
import { faults, leaks } from './threads/endurance.js';
import { simulation } from './threads/simulation.js';
import { hosts, largest, startUp, workers } from './threads/throughput.js';

const SCENARIOS: Record<string, Scenario> = { workers, 'start-up': startUp, hosts, largest, faults, leaks, simulation };

const USAGE = `npm run bench:threads -- FOLDER [scenarios] [--seconds 10] [--seeds 1,2,3,4,5]

FOLDER is as for npm run bench. With no scenario, all are run.

${columns(Object.entries(SCENARIOS).map(([name, { about }]) => [' ', name, about]))}`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '10' }, seeds: { type: 'string', default: '1,2,3,4,5' } },
});
const [folder, ...names] = positionals;
const [seconds, ...seeds] = [values.seconds, ...values.seeds.split(',')].map(Number);

if (folder && names.every((name) => Object.hasOwn(SCENARIOS, name)) && [seconds, ...seeds].every(Number.isFinite)) {
  const settings = { folder: resolve(process.env.INIT_CWD ?? '.', folder), seconds, seeds, statement: 'usual' };
  const print = startTable({ what: 62, measured: 48 });
  for (const name of names.length > 0 ? names : Object.keys(SCENARIOS))
    await SCENARIOS[name].run(settings, print).finally(stopAll);
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
