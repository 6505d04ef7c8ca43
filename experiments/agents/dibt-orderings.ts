// DIBT's work by tightness and ordering, at the paper's size: 15 variables, 5 values and a density of 0.3.
import { Random } from '../../src/engines/random.js';
import { dibt, type Result } from '../../src/index.js';
import type { Experiment, Point } from '../experiment.js';
import { boundedMean, showEstimate } from '../statistics.js';
import { binaryModel, randomBinaryProblem, upTo } from './binary-problems.js';

const TIGHTNESSES = upTo(9).map((step) => (step + 1) / 10);
const ORDERINGS = ['maxDegree', 'lexicographic'] as const;
const COUNTERS = { searchMessages: 'search messages', checks: 'checks', nonConcurrentChecks: 'non-concurrent checks' };

const problemsFor = (quick: boolean, scale: number) => Math.ceil((quick ? 5 : 50) * scale);

export const dibtOrderings: Experiment = {
  name: 'dibt',
  title: 'DIBT by tightness and ordering',
  runs: (quick, scale) => TIGHTNESSES.length * ORDERINGS.length * problemsFor(quick, scale),
  async run(lab) {
    const cells: { tightness: number; ordering: string; results: Result[] }[] = [];
    for (const tightness of TIGHTNESSES) {
      for (const ordering of ORDERINGS) {
        const results: Result[] = [];
        for (const seed of upTo(problemsFor(lab.quick, lab.scale))) {
          const shape = { variables: 15, values: 5, density: 0.3, tightness };
          const model = binaryModel(randomBinaryProblem(new Random(`${tightness}/${seed}`), shape));
          results.push(await model.solve({ strategy: dibt({ ordering }), seed }).result());
          lab.tick();
        }
        cells.push({ tightness, ordering, results });
      }
    }
    const estimate = (results: Result[], counter: string) =>
      boundedMean(results.map(({ stats }) => stats[counter] ?? 0));
    lab.table(
      'Means with 95% intervals. Both orderings get the same problems.',
      cells.map(({ tightness, ordering, results }) => ({
        tightness,
        ordering,
        solvable: `${results.filter(({ best }) => best).length} of ${results.length}`,
        ...Object.fromEntries(
          Object.entries(COUNTERS).map(([counter, label]) => [label, showEstimate(estimate(results, counter), 0)]),
        ),
      })),
    );
    for (const [counter, label] of Object.entries(COUNTERS)) {
      const points = cells.map(({ tightness, ordering, results }): Point => ({
        series: ordering,
        x: tightness,
        ...estimate(results, counter),
      }));
      const file = `dibt-${label.replaceAll(' ', '-')}.svg`;
      lab.plot(file, { title: `DIBT: ${label}`, x: 'tightness', y: label, points, logY: true });
    }
  },
};
