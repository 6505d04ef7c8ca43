// DRAC's constraint checks against AC-7's, at the paper's size: 20 variables and 10 values.
import assert from 'node:assert/strict';
import { Random } from '../../src/engines/random.js';
import { drac } from '../../src/index.js';
import type { Experiment, Lab } from '../experiment.js';
import { boundedMean, showEstimate } from '../statistics.js';
import { ac7 } from './ac7.js';
import { binaryModel, randomBinaryProblem, upTo } from './binary-problems.js';

const DENSITIES = [0.4, 0.9];
const TIGHTNESSES = [0.4, 0.5, 0.55, 0.62, 0.7];
const SERIES = ['AC-7', 'AC-7 after start-up', 'DRAC', 'DRAC after start-up'] as const;

const problemsFor = (quick: boolean, scale: number) => Math.ceil((quick ? 4 : 50) * scale);

async function compare(density: number, tightness: number, seed: number) {
  const random = new Random(`${density}/${tightness}/${seed}`);
  const problem = randomBinaryProblem(random, { variables: 20, values: 10, density, tightness });
  const central = ac7(problem);
  const { consistent, domains, stats } = await drac(binaryModel(problem), { seed });
  assert.deepEqual(consistent ? Object.values(domains) : undefined, central.domains);
  const checks = [central, stats].flatMap(({ checks, startupChecks }) => [checks, checks - startupChecks]);
  return { consistent, checks, messages: stats.messages };
}

async function measure(lab: Lab, density: number, tightness: number) {
  const runs: Awaited<ReturnType<typeof compare>>[] = [];
  for (const seed of upTo(problemsFor(lab.quick, lab.scale))) {
    runs.push(await compare(density, tightness, seed));
    lab.tick();
  }
  const points = SERIES.map((series, index) => ({
    series,
    x: tightness,
    ...boundedMean(runs.map(({ checks }) => checks[index])),
  }));
  const row = {
    density,
    tightness,
    'wipe-outs': `${runs.filter(({ consistent }) => !consistent).length} of ${runs.length}`,
    ...Object.fromEntries(points.map((point) => [point.series, showEstimate(point, 0)])),
    'DRAC messages': showEstimate(boundedMean(runs.map(({ messages }) => messages)), 0),
  };
  return { points, row };
}

export const dracChecks: Experiment = {
  name: 'drac',
  title: 'DRAC against AC-7',
  runs: (quick, scale) => DENSITIES.length * TIGHTNESSES.length * problemsFor(quick, scale),
  async run(lab) {
    for (const density of DENSITIES) {
      const cells: Awaited<ReturnType<typeof measure>>[] = [];
      for (const tightness of TIGHTNESSES) cells.push(await measure(lab, density, tightness));
      lab.table(
        `Constraint checks at density ${density}: means with 95% intervals. Both left the same domains in every run.`,
        cells.map(({ row }) => row),
      );
      const points = cells.flatMap((cell) => cell.points);
      const title = `DRAC and AC-7 at density ${density}`;
      lab.plot(`drac-density-${density}.svg`, { title, x: 'tightness', y: 'checks', points });
    }
  },
};
