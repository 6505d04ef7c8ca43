// Distributed CSAA against iterative distributed breakout: best cost by total checks, on the paper's ten colourings.
import { Random } from '../../src/engines/random.js';
import { Model } from '../../src/index.js';
import type { Host } from '../../src/messaging/host.js';
import { searchByBreakout } from '../../src/strategies/agents/breakout/breakout.js';
import { searchOnHosts } from '../../src/strategies/agents/csaa/hosts.js';
import { hostSettings } from '../../src/strategies/agents/csaa/options.js';
import { csaaSettings } from '../../src/strategies/ants/csaa/options.js';
import type { Search, SearchContext } from '../../src/strategies/search.js';
import { builtIn } from '../../src/strategies/strategy.js';
import type { Experiment, Lab, Point } from '../experiment.js';
import { boundedMean, meanInterval, showEstimate } from '../statistics.js';
import { upTo } from './binary-problems.js';
import { stateColouring, weightedColouring, type Colouring } from './colourings.js';

type Watched = (context: SearchContext, onTurn: (hosts: readonly Pick<Host<unknown>, 'tally'>[]) => void) => Search;

const swarmsOf =
  (ants: number): Watched =>
  (context, onTurn) =>
    searchOnHosts(context, csaaSettings({ ants }), hostSettings({ hosts: 2 }), { onTurn });

const METHODS: Record<string, Watched> = {
  breakout: (context, onTurn) => searchByBreakout(context, { hostCount: 2, onTurn }),
  'CSAA, 250 ants': swarmsOf(250),
  'CSAA, 20 ants': swarmsOf(20),
};
const COLOURS = [10, 20];

const hardSharesFor = (quick: boolean) => (quick ? [0.09, 0.21] : upTo(10).map((step) => 0.03 * (step + 1)));
const checkpointsFor = (quick: boolean) => upTo(quick ? 7 : 9).map((step) => 62_500 * 2 ** step);

interface Curve {
  /** The best cost at each checkpoint, once there is a solution. */
  readonly costs: (number | undefined)[];
  firstChecks?: number;
}

async function trace(method: Watched, colouring: Colouring, checkpoints: number[], seed: number): Promise<Curve> {
  const curve: Curve = { costs: [] };
  function* search(context: SearchContext): Search {
    let checks = 0;
    for (const steps of method(
      context,
      (hosts) => (checks = hosts.reduce((sum, { tally }) => sum + tally.sums.checks, 0)),
    )) {
      const cost = context.incumbent.best?.costs[0];
      if (cost !== undefined) curve.firstChecks ??= checks;
      while (checks >= checkpoints[curve.costs.length]) curve.costs.push(cost);
      if (curve.costs.length === checkpoints.length) return;
      yield steps;
    }
  }
  const strategy = builtIn({ name: 'traced', isComplete: true, search });
  await stateColouring(new Model(), colouring).solve({ strategy, seed }).result();
  return curve;
}

async function curvesOf(lab: Lab, method: Watched, colours: number): Promise<Curve[]> {
  const curves: Curve[] = [];
  for (const share of hardSharesFor(lab.quick)) {
    const colouring = weightedColouring(new Random(`${colours}/${share}`), colours, share);
    for (const seed of upTo(Math.ceil(lab.scale))) {
      curves.push(await trace(method, colouring, checkpointsFor(lab.quick), seed));
      lab.tick();
    }
  }
  return curves;
}

async function compare(lab: Lab, colours: number): Promise<void> {
  const checkpoints = checkpointsFor(lab.quick);
  const points: Point[] = [];
  const rows: Record<string, string>[] = [];
  let baseline: number[] | undefined;
  for (const [series, method] of Object.entries(METHODS)) {
    const curves = await curvesOf(lab, method, colours);
    const costsAt = (index: number) => curves.map(({ costs }) => costs[index] ?? NaN);
    checkpoints.forEach((x, index) => {
      if (!costsAt(index).includes(NaN)) points.push({ series, x, ...boundedMean(costsAt(index)) });
    });
    const last = costsAt(checkpoints.length - 1);
    const against = (baseline ??= last);
    rows.push({
      method: series,
      'checks to a first solution': showEstimate(boundedMean(curves.map(({ firstChecks }) => firstChecks ?? NaN)), 0),
      'last cost': showEstimate(boundedMean(last)),
      "less breakout's, run by run": showEstimate(meanInterval(last.map((cost, run) => cost - against[run]))),
    });
  }
  lab.table(
    `${colours} colours, after ${checkpoints.at(-1)?.toLocaleString('en')} checks: means with 95% intervals.`,
    rows,
  );
  const title = `${colours} colours: best cost, from when every run has a solution`;
  lab.plot(`csaa-breakout-${colours}.svg`, { title, x: 'checks on all hosts', y: 'cost', points, logX: true });
}

export const csaaAgainstBreakout: Experiment = {
  name: 'csaa-breakout',
  title: 'Distributed CSAA against breakout',
  runs: (quick, scale) => COLOURS.length * Object.keys(METHODS).length * hardSharesFor(quick).length * Math.ceil(scale),
  async run(lab) {
    for (const colours of COLOURS) await compare(lab, colours);
  },
};
