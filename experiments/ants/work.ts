// The 2018 paper's headline: success and conflicts against work, on 100 vertices and 230 edges.
import type { AntSystemOptions } from 'myrmex';
import type { Experiment, Lab, Point } from '../experiment.js';
import { showEstimate } from '../statistics.js';
import type { Graph } from './graphs.js';
import {
  graphsFor,
  meanConflicts,
  pairedGain,
  runOn,
  sampleSize,
  solvedWithin,
  VARIANTS,
  type Outcome,
  type Variant,
} from './trials.js';

const WORK = [1000, 2500, 5000, 7500, 10_000, 15_000, 20_000];
const SETTING = { preset: 'paper2018', cycles: 200 } as const;

/** A variant without negative pheromones, and the same with them. */
type Pair = readonly [Variant, Variant];

interface Comparison {
  name: string;
  title: string;
  pairs: readonly Pair[];
  acceptTies: boolean;
  graphCount(quick: boolean, scale: number): number;
}

/** A run tells only how it ended, so each amount of work is a run of its own. The seed makes it a prefix of the next. */
const CONFLICT_CYCLES = [1, 5, 20];

async function conflictsAgainstWork(
  series: string,
  options: AntSystemOptions,
  graphs: Graph[],
  lab: Lab,
): Promise<Point[]> {
  const points: Point[] = [];
  for (const cycles of CONFLICT_CYCLES)
    points.push({ series, x: 100 * cycles, ...meanConflicts(await runOn(graphs, { ...options, cycles }, lab)) });
  return points;
}

const experimentOf = ({ name, title, pairs, acceptTies, graphCount }: Comparison): Experiment => ({
  name,
  title,
  runs: (quick, scale) => 2 * pairs.length * (1 + CONFLICT_CYCLES.length) * graphCount(quick, scale),
  async run(lab) {
    const graphs = graphsFor(graphCount(lab.quick, lab.scale), 100, 2.3, 'filtered');
    const [solved, conflicts]: Point[][] = [[], []];
    const rows: Record<string, string>[] = [];
    for (const pair of pairs) {
      let plain: Outcome[] | undefined;
      for (const series of pair) {
        const options = { ...SETTING, ...VARIANTS[series], acceptTies };
        const outcomes = await runOn(graphs, options, lab);
        solved.push(...WORK.map((x) => ({ series, x, ...solvedWithin(outcomes, x) })));
        conflicts.push(...(await conflictsAgainstWork(series, options, graphs, lab)));
        conflicts.push({ series, x: 100 * SETTING.cycles, ...meanConflicts(outcomes) });
        rows.push({
          variant: series,
          'solved, %': showEstimate(solvedWithin(outcomes), 0),
          'fewest conflicts': showEstimate(meanConflicts(outcomes), 2),
          'gain from negative pheromones, points': plain ? showEstimate(pairedGain(outcomes, plain), 0) : '',
        });
        plain = outcomes;
      }
    }
    const sample = `${graphs.length} filtered graphs of 100 vertices and 230 edges`;
    lab.table(`Within 20,000 constructions, one run on each of ${sample}, with 95% intervals.`, rows);
    lab.plot(`${name}-solved.svg`, {
      title: `Success on ${sample}`,
      x: 'constructions',
      y: 'solved, %',
      points: solved,
    });
    lab.plot(`${name}-conflicts.svg`, {
      title: `Conflicts on ${sample}`,
      x: 'constructions',
      y: 'fewest conflicts',
      points: conflicts,
      logX: true,
    });
  },
});

export const work2018 = experimentOf({
  name: 'work-2018',
  title: 'Negative pheromones, 2018 settings: against work, at 2.3 edges per vertex',
  pairs: [
    ['AS', 'ASNEP'],
    ['cAS', 'cASNEP'],
  ],
  acceptTies: false,
  graphCount: sampleSize(2, 60),
});

export const ties2018 = experimentOf({
  name: 'ties-2018',
  title: 'Negative pheromones, 2018 settings with ties accepted: against work, at 2.3 edges per vertex',
  pairs: [['cAS', 'cASNEP']],
  acceptTies: true,
  graphCount: sampleSize(2, 200),
});
