// Many runs, with faults and without: whether any goes wrong, and what they leave behind.
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { figure } from '../figures.js';
import type { Scenario } from '../scenarios/scenario.js';
import { start, startHost, startServer } from '../servers.js';
import type { Remains } from './many-runs.js';

const RUNS = 200;
const EXIT_WITHIN_MS = 5000;

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** The tests that hold each run to brute force, with what they inject. */
const FAULT_TESTS = {
  'messages lost, repeated or damaged; hosts leave': ['--config', 'test/cluster/vitest.config.ts', 'faults'],
  'workers die or hang': ['test/threads/trust.test.ts'],
};

export const faults: Scenario = {
  about: 'seeded runs with faults injected, each checked against brute force',
  async run(_, report) {
    for (const [what, files] of Object.entries(FAULT_TESTS)) {
      const command = ['vitest', 'run', ...files, '--testNamePattern', '100 seeded runs', '--reporter', 'json'];
      const { stdout } = spawnSync('npx', command, { cwd: pathOf('../..'), encoding: 'utf8' });
      const isSound = JSON.parse(stdout).numPassedTests === 1;
      report(`100 runs: ${what}`, isSound ? 'no hang, false result or lost best' : 'FAILED');
    }
  },
};

export const leaks: Scenario = {
  about: `${RUNS} runs in one process, half on threads and half on a host, half of each left early`,
  async run(_, report) {
    const { url } = await startServer();
    await startHost(url);
    const command = ['--import', 'tsx', '--expose-gc', pathOf('many-runs.ts'), url, String(RUNS)];
    const { child, log } = await start(process.execPath, command, /^\{.*\}\n/m);
    const [code] = await Promise.race([once(child, 'exit'), sleep(EXIT_WITHIN_MS, [], { ref: false })]);
    const remains: Remains = JSON.parse(log.slice(log.indexOf('{')));
    const sizes = (megabytes: number[]): string => `${megabytes.map((size) => figure(size, 1)).join(', ')} MB`;
    report(`After ${RUNS} runs: threads and subscriptions left`, `${remains.threads} and ${remains.subscriptions}`);
    report('  live memory after each quarter', sizes(remains.liveMegabytes));
    report('  resident memory after each quarter', sizes(remains.residentMegabytes));
    report('  the process exits by itself', code === 0 ? 'yes' : 'NO');
  },
};
