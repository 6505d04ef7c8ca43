// The agents at scale in one process, with migration and flow control: npm run build && npx tsx bench/agents.ts [seeds]
import { breakout, drac, Model, type Stats } from 'myrmex';
import { upTo } from '../experiments/agents/binary-problems.js';
import { plantedColouring, stateColouring } from '../experiments/agents/colourings.js';
import { longestQueue, migrationTrial } from '../experiments/agents/distribution.js';
import { Random } from '../src/engines/random.js';
import { figure, spread, startTable } from './figures.js';

type Timed = Pick<Stats, 'elapsedMs' | 'messages'>;

const seeds = upTo(Number(process.argv[2] ?? 3));
const print = startTable({ Measure: 58, Result: 44 });

/** 10,000 precedences among 2,500 tasks in 25 layers, so that deletions travel from end to end. */
async function propagate(seed: number): Promise<Timed> {
  const random = new Random(seed);
  const model = new Model();
  const starts = upTo(2500).map((task) => model.intVar(`start${task}`, 0, 29));
  for (let rule = 0; rule < 10_000; rule++) {
    const layer = 100 * random.below(24);
    model.constraint(starts[layer + random.below(100)].lt(starts[layer + 100 + random.below(100)]));
  }
  const { consistent, stats } = await drac(model, { seed });
  return { ...stats, elapsedMs: consistent && stats.agents === 10_000 ? stats.elapsedMs : Infinity };
}

async function colour(seed: number): Promise<Timed> {
  const model = stateColouring(new Model(), plantedColouring(new Random(seed), 1000, 3, 2000));
  const { best, stats } = await model.solve({ strategy: breakout(), seed, timeLimitMs: 30_000 }).result();
  return { messages: stats.messages, elapsedMs: best === undefined ? Infinity : stats.elapsedMs };
}

async function forSeeds<Figure>(measure: (seed: number) => Promise<Figure>): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const seed of seeds) figures.push(await measure(seed));
  return figures;
}

for (const [title, measure] of [
  ['10,000 DRAC agents', propagate],
  ['1,000 breakout agents, 3 colours, 2,000 edges', colour],
] as const) {
  const runs = await forSeeds(measure);
  const rates = runs.map(({ messages = 0, elapsedMs }) => (1000 * messages) / elapsedMs);
  print(
    title,
    spread(
      runs.map(({ elapsedMs }) => elapsedMs / 1000),
      ' s',
      2,
    ),
  );
  print('  messages a second', spread(rates, '', 0, Math.min));
}

const trials = await forSeeds(migrationTrial);
print(
  'Rules between hosts, before migration',
  spread(
    trials.map(({ crossingBefore }) => crossingBefore),
    '',
    1,
  ),
);
print(
  '  after',
  spread(
    trials.map(({ crossingAfter }) => crossingAfter),
    '',
    1,
  ),
);
print(
  '  moves by a host that lacked the variable',
  spread(
    trials.map(({ strayMoves }) => strayMoves),
    '',
  ),
);

for (const flowControl of [true, false]) {
  const queues: string[] = [];
  for (const steps of [1e5, 2e5, 4e5]) queues.push(figure(await longestQueue(flowControl, steps)));
  print(`Longest queue at 100, 200, 400 thousand steps, control ${flowControl ? 'on' : 'off'}`, queues.join(' / '));
}
