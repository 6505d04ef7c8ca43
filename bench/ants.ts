// `tsx bench/ants.ts FOLDER [graphs] [instances] [large] [options]`: measures the ant strategies of the built package.
import { parseArgs } from 'node:util';
import { antSystem, auto, csaa, type Strategy } from 'myrmex';
import { InputError } from '../examples/input/lines.js';
import { threeColouring } from '../experiments/ants/graphs.js';
import { graphsFor, VARIANTS } from '../experiments/ants/trials.js';
import { percent, showEstimate, wilson } from '../experiments/statistics.js';
import { loadInstance } from './families.js';
import { figure, startTable } from './figures.js';
import { isolated } from './isolated.js';

const INSTANCES = ['roster/Instance2', 'timetable/comp01', 'jobshop/ft10', 'rcpsp/j301_1', 'wcsp/404'];
const LARGE = 'roster/Instance13';
const NAMES = [...Object.keys(VARIANTS), 'CSAA'];
const PARTS = ['graphs', 'instances', 'large'];

const USAGE = `tsx bench/ants.ts FOLDER [${PARTS.join('] [')}] [options]

  --graphs N    how many graphs (default 200)
  --instance ID only this instance, such as jobshop/ft10; may be repeated
  --seconds N   the limit on an instance (default 10)
  --steps N     limits each run by counted work instead of time, so that the costs repeat on any machine`;

type Limit = { timeLimitMs: number } | { maxSteps: number };

function strategyOf(name: string, polish: boolean): Strategy {
  if (name === 'auto') return auto();
  return name === 'CSAA' ? csaa({ polish }) : antSystem({ ...VARIANTS[name as keyof typeof VARIANTS], polish });
}

const entrantsOf = (names: readonly string[]) =>
  [false, true].flatMap((polish) => names.map((name) => [name, polish] as const));

const labelOf = (name: string, polish: boolean): string => (polish ? `${name}, polished` : name);

/** The others get the time, or with `--steps` the work, that the paper's 20,000 constructions take. */
async function onGraphs(count: number, byWork: boolean): Promise<void> {
  const graphs = graphsFor(count, 100, 2.3, 'filtered');
  const print = startTable({
    [`${count} filtered graphs`]: 32,
    'solved, % (95% interval)': 24,
    'constructions a second': 22,
    limit: 22,
  });
  const measure = async (name: string, strategy: Strategy, limit?: Limit) => {
    const total = { solved: 0, constructions: 0, ms: 0, steps: 0 };
    for (const [seed, graph] of graphs.entries()) {
      const { best, stats } = await threeColouring(graph)
        .model.solve({ strategy, seed, ...limit })
        .result();
      total.solved += +(best !== undefined);
      total.constructions += stats.constructions ?? 0;
      total.ms += stats.elapsedMs;
      total.steps += stats.steps;
    }
    const pace = total.constructions > 0 ? figure((1000 * total.constructions) / total.ms) : '';
    const shown =
      limit === undefined
        ? '20,000 constructions'
        : 'maxSteps' in limit
          ? `${figure(limit.maxSteps)} steps`
          : `${figure(limit.timeLimitMs)} ms`;
    print(name, showEstimate(percent(wilson(total.solved, count))), pace, shown);
    return total;
  };
  const paper = await measure(
    'cAS, 2018 setting, ties accepted',
    antSystem({ preset: 'paper2018', cycles: 200, acceptTies: true }),
  );
  const share = 20_000 / paper.constructions;
  const limit = byWork ? { maxSteps: Math.round(share * paper.steps) } : { timeLimitMs: share * paper.ms };
  await measure('antSystem({ polish: true })', antSystem({ polish: true }), limit);
  await measure('auto()', auto(), limit);
}

export async function runOnce(folder: string, instance: string, name: string, polish: boolean, limit: Limit) {
  const { model } = loadInstance(folder, instance).build();
  let [last, longestHoldMs] = [performance.now(), 0];
  const timer = setInterval(() => {
    longestHoldMs = Math.max(longestHoldMs, performance.now() - last);
    last = performance.now();
  }, 1);
  const { best, closest, stats } = await model
    .solve({ strategy: strategyOf(name, polish), seed: 1, ...limit })
    .result();
  clearInterval(timer);
  const broken = best ? 0 : (closest?.violations.filter(({ hard }) => hard).length ?? Infinity);
  return { cost: best?.cost ?? Infinity, broken, stats, longestHoldMs, peakMb: process.resourceUsage().maxRSS / 1024 };
}

async function onInstances(folder: string, instances: readonly string[], limit: Limit): Promise<void> {
  const print = startTable({ strategy: 16, ...Object.fromEntries(instances.map((instance) => [instance, 16])) });
  const known = instances.map((instance) => loadInstance(folder, instance).best ?? NaN);
  print('best known', ...known.map((cost) => figure(cost)));
  for (const [name, polish] of [['auto', false] as const, ...entrantsOf(NAMES)]) {
    const cells: string[] = [];
    for (const [index, instance] of instances.entries()) {
      const { cost } = await runOnce(folder, instance, name, polish, limit);
      cells.push(
        cost < Infinity ? `${figure(cost)} (${figure((100 * (cost - known[index])) / known[index])}%)` : 'none',
      );
    }
    print(labelOf(name, polish), ...cells);
  }
}

async function onLarge(folder: string, limit: Limit): Promise<void> {
  const print = startTable({
    [LARGE]: 18,
    cost: 8,
    'broken rules': 12,
    constructions: 13,
    'took, ms': 8,
    'longest hold, ms': 16,
    'peak MB': 7,
  });
  for (const [name, polish] of entrantsOf(['cAS', 'CSAA'])) {
    const { cost, broken, stats, longestHoldMs, peakMb } = await isolated(
      import.meta.url,
      runOnce,
      folder,
      LARGE,
      name,
      polish,
      limit,
    );
    print(
      labelOf(name, polish),
      ...[cost, broken, stats.constructions ?? 0, stats.elapsedMs, longestHoldMs, peakMb].map((value) => figure(value)),
    );
  }
}

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { graphs: text, seconds: text, steps: text, instance: { ...text, multiple: true } },
  });
  const { instance: instances = INSTANCES, ...counts } = values;
  const [folder, ...named] = positionals;
  const isBad = Object.values(counts).some((value) => !(Number(value) >= 1 && Number.isSafeInteger(Number(value))));
  if (folder === undefined || isBad || named.some((part) => !PARTS.includes(part))) throw new InputError(USAGE);
  const parts = named.length > 0 ? named : PARTS;
  const limit = values.steps
    ? { maxSteps: Number(values.steps) }
    : { timeLimitMs: 1000 * Number(values.seconds ?? 10) };
  if (parts.includes('graphs')) await onGraphs(Number(values.graphs ?? 200), 'maxSteps' in limit);
  if (parts.includes('instances')) await onInstances(folder, instances, limit);
  if (parts.includes('large')) await onLarge(folder, limit);
}

// An isolated run imports this file too.
if (process.send === undefined) {
  await main().catch((error) => {
    if (!(error instanceof InputError || String(error?.code).startsWith('ERR_PARSE_ARGS'))) throw error;
    console.error(error.message);
    process.exitCode = 2;
  });
}
