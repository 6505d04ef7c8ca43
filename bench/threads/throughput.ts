// What threads and hosts add to a search, and what they cost the caller.
import { performance } from 'node:perf_hooks';
import { connect } from '@nats-io/transport-node';
import { cluster } from 'myrmex/nats';
import { loadInstance } from '../families.js';
import { figure, mean, spread } from '../figures.js';
import { isolated } from '../isolated.js';
import type { Scenario } from '../scenarios/scenario.js';
import { startHost, startServer } from '../servers.js';
import type { Settings } from '../trial.js';
import { smallModel } from './small-model.js';

/** A number of threads, or of hosts on a server. */
type Staffing = number | { url: string; hosts: number };

async function hire(staffing: Staffing) {
  if (typeof staffing === 'number') return { workers: staffing };
  const connection = await connect({ servers: staffing.url });
  return { workers: cluster(connection, { hosts: staffing.hosts }), connection };
}

export async function solveRoster({ folder, seconds }: Settings, name: string, staffing: Staffing, seed: number) {
  const { model } = loadInstance(folder, `roster/${name}`).build();
  const { workers, connection } = await hire(staffing);
  const began = performance.eventLoopUtilization();
  let first: { ms: number; loop: typeof began } | undefined;
  const run = model.solve({ workers, seed, timeLimitMs: 1000 * seconds });
  for await (const { elapsedMs } of run) first ??= { ms: elapsedMs, loop: performance.eventLoopUtilization() };
  const { best, stats } = await run.result();
  if (stats.workersLost) throw new Error('A worker was lost, so the figures would mislead.');
  return {
    steps: stats.steps,
    cost: best?.cost ?? Infinity,
    firstMs: first?.ms ?? Infinity,
    busy: 100 * performance.eventLoopUtilization(began).utilization,
    busyAfterFirst: 100 * performance.eventLoopUtilization(first?.loop ?? began).utilization,
    megabytesSent: (connection?.stats().outBytes ?? 0) / 1e6,
  };
}

/** Each figure, by seed. */
async function solveForSeeds(settings: Settings, name: string, staffing: Staffing) {
  const runs: Awaited<ReturnType<typeof solveRoster>>[] = [];
  for (const seed of settings.seeds)
    runs.push(await isolated(import.meta.url, solveRoster, settings, name, staffing, seed));
  return (what: keyof (typeof runs)[number]): number[] => runs.map((run) => run[what]);
}

async function startCluster(hosts: number): Promise<Staffing> {
  const { url } = await startServer();
  await Promise.all(Array.from({ length: hosts }, () => startHost(url)));
  return { url, hosts };
}

function compareSteps(steps: number[], baseline: number[]): string {
  const millions = (counts: number[]): string => figure(mean(counts) / 1e6, 1);
  return `${figure(mean(steps) / mean(baseline), 2)} times (${millions(steps)} against ${millions(baseline)} million)`;
}

export const workers: Scenario = {
  about: 'two threads against none on roster Instance13 (needs two idle cores)',
  async run(settings, report) {
    const none = await solveForSeeds(settings, 'Instance13', 0);
    const two = await solveForSeeds(settings, 'Instance13', 2);
    report('Instance13, workers: 2 against 0: steps', compareSteps(two('steps'), none('steps')));
    report('  cost', `${spread(two('cost'), '')} against ${spread(none('cost'), '')}`);
    report('  calling thread busy, compiling included', spread(two('busy'), '%', 1));
    report('  after the first solution', spread(two('busyAfterFirst'), '%', 1));
  },
};

export const hosts: Scenario = {
  about: 'two NATS hosts against two threads on roster Instance13 (needs two idle cores)',
  async run(settings, report) {
    const near = await solveForSeeds(settings, 'Instance13', 2);
    const far = await solveForSeeds(settings, 'Instance13', await startCluster(2));
    report('Instance13, two hosts against two threads: steps', compareSteps(far('steps'), near('steps')));
    report('  cost', `${spread(far('cost'), '')} against ${spread(near('cost'), '')}`);
  },
};

export const largest: Scenario = {
  about: 'roster Instance24 on one NATS host, with default server settings (give it --seconds 60)',
  async run(settings, report) {
    const figures = await solveForSeeds(settings, 'Instance24', await startCluster(1));
    report('Instance24 over NATS: first valid roster', spread(figures('firstMs'), ' ms'));
    report(`  cost after ${settings.seconds} s`, spread(figures('cost'), ''));
    report('  sent by the caller', spread(figures('megabytesSent'), ' MB'));
  },
};

export async function timeFirstSolution(workers: number, seed: number): Promise<number> {
  const model = smallModel();
  const began = performance.now();
  await model.solve({ workers, seed })[Symbol.asyncIterator]().next();
  return performance.now() - began;
}

export const startUp: Scenario = {
  about: 'the time that threads add before the first solution of a small model',
  async run({ seeds }, report) {
    for (const count of [0, 1, 2]) {
      const times: number[] = [];
      for (const seed of seeds) times.push(await isolated(import.meta.url, timeFirstSolution, count, seed));
      report(`First solution of a small model, workers: ${count}`, spread(times, ' ms'));
    }
  },
};
