// Agents on more hosts than this machine has cores, in the in-process network's simulated time.
import { plantedColouring, stateColouring } from '../../experiments/agents/colourings.js';
import { Random } from '../../src/engines/random.js';
import { Model } from '../../src/index.js';
import type { Host } from '../../src/messaging/host.js';
import type { SimulatedNetwork } from '../../src/messaging/simulated-network.js';
import { searchByBreakout } from '../../src/strategies/agents/breakout/breakout.js';
import { searchByDibt } from '../../src/strategies/agents/dibt/dibt.js';
import type { Setting } from '../../src/strategies/agents/society.js';
import type { Search, SearchContext } from '../../src/strategies/search.js';
import { builtIn } from '../../src/strategies/strategy.js';
import { figure, mean } from '../figures.js';
import type { Scenario } from '../scenarios/scenario.js';

const HOST_COUNTS = [2, 4, 16, 64];
/** The mean delay of a packet, in steps. */
const LATENCIES = [100, 10_000];

interface Subject {
  readonly title: string;
  readonly vertices: number;
  readonly edges: number;
  search(context: SearchContext, setting: Setting<never>): Search;
}

const SUBJECTS: Subject[] = [
  {
    title: 'breakout(), a round',
    vertices: 1000,
    edges: 2000,
    search: (context, setting) => searchByBreakout(context, setting as never),
  },
  {
    title: 'dibt(), a solution',
    vertices: 30,
    edges: 60,
    search: (context, setting) => searchByDibt(context, 'maxDegree', setting as never),
  },
];

/** The network keeps its clocks to itself, as no agent may read them. */
function latestClock([home]: readonly Host<never>[]): number {
  const network = home['links']['transport'] as SimulatedNetwork<never>;
  return Math.max(...network['stations'].map(({ freeAt }) => freeAt));
}

/** To a three-colouring, and by round if the method has rounds. */
async function simulate({ vertices, edges, search }: Subject, hostCount: number, latency: number, seed: number) {
  let hosts: readonly Host<never>[] = [];
  const setting: Setting<never> = { hostCount, latency, onTurn: (all) => (hosts = all) };
  const strategy = builtIn({ name: 'simulated', isComplete: true, search: (context) => search(context, setting) });
  const model = stateColouring(new Model(), plantedColouring(new Random(seed), vertices, 3, edges));
  const { best, stats } = await model.solve({ strategy, seed, maxSteps: 3e6 }).result();
  if (stats.rounds === undefined && best === undefined) return NaN;
  return latestClock(hosts) / (stats.rounds ?? 1);
}

export const simulation: Scenario = {
  about: `the speed of agents on ${HOST_COUNTS.join(', ')} simulated hosts, against one`,
  async run({ seeds }, report) {
    for (const subject of SUBJECTS) {
      const timeOn = async (hostCount: number, latency: number): Promise<number> =>
        mean(await Promise.all(seeds.map((seed) => simulate(subject, hostCount, latency, seed))));
      const alone = await timeOn(1, 0);
      for (const latency of LATENCIES) {
        const speeds: string[] = [];
        for (const hostCount of HOST_COUNTS) speeds.push(figure(alone / (await timeOn(hostCount, latency)), 2));
        report(`${subject.title}, delay ${figure(latency)}: ${HOST_COUNTS.join(', ')} hosts`, speeds.join(', '));
      }
    }
  },
};
