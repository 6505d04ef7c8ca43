// The CSAA paper's unfinished aim: a colouring whose edges keep changing. Does it pay to keep the trails?
import { breakout, csaa, live, type Result, type Strategy } from 'myrmex';
import { range } from '../../examples/range.js';
import { Random } from '../../src/engines/random.js';
import type { Experiment, Point } from '../experiment.js';
import { boundedMean, showEstimate } from '../statistics.js';
import { colourableGraph, newEdge, threeColouring, type Graph } from './graphs.js';
import { sampleSize } from './trials.js';

const VERTICES = 60;
const CHANGED_EDGES = 4;
const REVISIONS = 6;
const MAX_STEPS = 200_000;
const planCount = sampleSize(3, 50);

/** Every revision is planted on the same colouring, so each has a solution. */
function revisionsOf(seed: number): Graph[] {
  const random = new Random(`changes/${seed}`);
  const graphs = [colourableGraph(VERTICES, 2.3, 'planted', seed)];
  while (graphs.length <= REVISIONS) {
    const edges = [...graphs[graphs.length - 1].edges];
    for (let change = 0; change < CHANGED_EDGES; change++)
      edges[random.below(edges.length)] = newEdge({ vertices: VERTICES, edges }, 'planted', random);
    graphs.push({ vertices: VERTICES, edges });
  }
  return graphs;
}

/** `live()` carries over the last solution and whatever the strategy remembers. */
async function carriedOver(graphs: Graph[], strategy: Strategy, seed: number): Promise<Result[]> {
  const results: Result[] = [];
  const plan = live(graphs[0], threeColouring, {
    strategy,
    seed,
    maxSteps: MAX_STEPS,
    onResult(result) {
      if (results.push(result) < graphs.length) plan.update(() => graphs[results.length]);
      else plan.close();
    },
  });
  for await (const update of plan) void update;
  return results;
}

async function solvedApart(graphs: Graph[], seed: number, isWarm: boolean): Promise<Result[]> {
  const results: Result[] = [];
  for (const graph of graphs) {
    const initial = isWarm ? results.findLast(({ best }) => best)?.best?.values : undefined;
    results.push(
      await threeColouring(graph).model.solve({ strategy: csaa(), seed, initial, maxSteps: MAX_STEPS }).result(),
    );
  }
  return results;
}

const WAYS: Record<string, (graphs: Graph[], seed: number) => Promise<Result[]>> = {
  'csaa, trails kept': (graphs, seed) => carriedOver(graphs, csaa(), seed),
  'csaa, last solution only': (graphs, seed) => solvedApart(graphs, seed, true),
  'csaa, restarted': (graphs, seed) => solvedApart(graphs, seed, false),
  'breakout, last solution': (graphs, seed) => carriedOver(graphs, breakout(), seed),
};

const mean = (values: number[]): number => boundedMean(values).y;

export const changingColouring: Experiment = {
  name: 'changing',
  title: 'A colouring whose edges keep changing: CSAA with its trails kept, restarted, and against breakout',
  runs: (quick, scale) => Object.keys(WAYS).length * planCount(quick, scale),
  async run(lab) {
    const plans = range(planCount(lab.quick, lab.scale)).map(revisionsOf);
    const points: Point[] = [];
    const rows: Record<string, string>[] = [];
    for (const [series, way] of Object.entries(WAYS)) {
      const runs: Result[][] = [];
      for (const [seed, graphs] of plans.entries()) {
        runs.push(await way(graphs, seed));
        lab.tick();
      }
      for (const x of range(REVISIONS + 1))
        points.push({ series, x, ...boundedMean(runs.map((run) => run[x].stats.steps)) });
      // One plan's revisions depend on each other, so each plan gives one value.
      const overPlans = (measure: (result: Result) => number, most?: number) =>
        boundedMean(
          runs.map((run) => mean(run.slice(1).map(measure))),
          most,
        );
      rows.push({
        way: series,
        'changes solved, %': showEstimate(
          overPlans(({ best }) => (best ? 100 : 0), 100),
          0,
        ),
        'steps for each change': showEstimate(
          overPlans(({ stats }) => stats.steps),
          0,
        ),
        'checks for each change': showEstimate(
          overPlans(({ stats }) => stats.checks ?? 0),
          0,
        ),
      });
    }
    const sample = `${plans.length} planted graphs of ${VERTICES} vertices`;
    lab.table(
      `${sample}, ${REVISIONS} changes of ${CHANGED_EDGES} edges each, at most ${MAX_STEPS} steps for each, with 95% intervals.`,
      rows,
    );
    lab.plot('changing.svg', { title: `Work for each revision, on ${sample}`, x: 'revision', y: 'steps', points });
  },
};
