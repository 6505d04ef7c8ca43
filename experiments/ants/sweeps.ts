// The papers' sweeps: success and conflicts as the density of the graphs or the rate of evaporation changes.
import type { AntSystemOptions } from 'myrmex';
import type { Experiment, Point } from '../experiment.js';
import { boundedMean, showEstimate } from '../statistics.js';
import type { Source } from './graphs.js';
import {
  ALL_VARIANTS,
  graphsFor,
  meanConflicts,
  runOn,
  sampleSize,
  solvedWithin,
  VARIANTS,
  type Variant,
} from './trials.js';

interface Sweep {
  name: string;
  title: string;
  axis: string;
  logX?: boolean;
  values(quick: boolean): number[];
  graphCount(quick: boolean, scale: number): number;
  variants: Variant[];
  vertices: number;
  source: Source;
  densityAt(value: number): number;
  optionsAt(value: number): AntSystemOptions;
}

function experimentOf(sweep: Sweep): Experiment {
  const { name, title, axis, logX, variants, vertices, source } = sweep;
  return {
    name,
    title,
    runs: (quick, scale) => sweep.values(quick).length * variants.length * sweep.graphCount(quick, scale),
    async run(lab) {
      const count = sweep.graphCount(lab.quick, lab.scale);
      const [solved, conflicts]: Point[][] = [[], []];
      const rows: Record<string, string | number>[] = [];
      for (const x of sweep.values(lab.quick)) {
        const graphs = graphsFor(count, vertices, sweep.densityAt(x), source);
        for (const series of variants) {
          const outcomes = await runOn(graphs, { ...sweep.optionsAt(x), ...VARIANTS[series] }, lab);
          const work = outcomes.filter((outcome) => outcome.solved).map(({ constructions }) => constructions);
          solved.push({ series, x, ...solvedWithin(outcomes) });
          conflicts.push({ series, x, ...meanConflicts(outcomes) });
          rows.push({
            [axis]: x,
            variant: series,
            'solved, %': showEstimate(solvedWithin(outcomes), 0),
            'fewest conflicts': showEstimate(meanConflicts(outcomes), 2),
            'constructions when solved': showEstimate(boundedMean(work), 0),
          });
        }
      }
      const graphs = `${count} ${source} graphs of ${vertices} vertices`;
      lab.table(`One run on each of ${graphs} for each row, with 95% intervals.`, rows);
      lab.plot(`${name}-solved.svg`, { title: `Success on ${graphs}`, x: axis, y: 'solved, %', points: solved, logX });
      lab.plot(`${name}-conflicts.svg`, {
        title: `Conflicts on ${graphs}`,
        x: axis,
        y: 'fewest conflicts',
        points: conflicts,
        logX,
      });
    },
  };
}

/** Hardly any uniform graph is colourable from 2.6 edges per vertex on, so these must be planted. */
const BY_DENSITY = {
  axis: 'edges per vertex',
  values: (quick: boolean) => (quick ? [2, 2.5, 3] : [2, 2.2, 2.4, 2.6, 2.8, 3]),
  variants: ALL_VARIANTS,
  source: 'planted',
  densityAt: (density: number) => density,
} as const;

export const density2016 = experimentOf({
  ...BY_DENSITY,
  name: 'density-2016',
  title: 'Negative pheromones, 2016 settings: against density, within 10,000 constructions',
  graphCount: sampleSize(4, 30),
  vertices: 50,
  optionsAt: () => ({ preset: 'paper2016' }),
});

export const density2018 = experimentOf({
  ...BY_DENSITY,
  name: 'density-2018',
  title: 'Negative pheromones, 2018 settings: against density, within 20,000 constructions',
  graphCount: sampleSize(2, 20),
  vertices: 100,
  optionsAt: () => ({ preset: 'paper2018', cycles: 200 }),
});

export const evaporation2018 = experimentOf({
  name: 'evaporation-2018',
  title: 'Negative pheromones, 2018 settings with ties accepted: against evaporation, within 20,000 constructions',
  axis: 'evaporation, %',
  logX: true,
  values: (quick) => (quick ? [0.2, 2] : [0.1, 0.2, 0.5, 1, 2, 5]),
  graphCount: sampleSize(2, 20),
  variants: ['cAS', 'cASNEP'],
  vertices: 100,
  source: 'filtered',
  densityAt: () => 2.3,
  optionsAt: (rate) => ({ preset: 'paper2018', cycles: 200, acceptTies: true, evaporation: rate / 100 }),
});
