// `npm run bench -- FOLDER [targets] [options]`: measures the built package, each run in a process of its own.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { columns } from '../examples/columns.js';
import { InputError } from '../examples/input/lines.js';
import { bestKnown, FAMILIES } from './families.js';
import { startTable } from './figures.js';
import { printGaps, type FamilyRuns } from './gaps.js';
import { sickDay, updates } from './scenarios/changes.js';
import { bundleSize, install } from './scenarios/packaging.js';
import { planner } from './scenarios/planner.js';
import { functions, oneFunction, openShifts, shuffled, zeroOne } from './scenarios/restated.js';
import { scaling } from './scenarios/scaling.js';
import type { Scenario } from './scenarios/scenario.js';
import { eventLoop, firstRoster, largest, pace } from './scenarios/speed.js';
import { strategyNamed, type Settings } from './trial.js';

const SCENARIOS: Record<string, Scenario> = {
  pace,
  'first-roster': firstRoster,
  largest,
  'event-loop': eventLoop,
  scaling,
  install,
  'zero-one': zeroOne,
  'one-function': oneFunction,
  functions,
  shuffled,
  'open-shifts': openShifts,
  'sick-day': sickDay,
  updates,
  planner,
  bundle: bundleSize,
};

const USAGE = `npm run bench -- FOLDER [targets] [options]

FOLDER has a subfolder for each family (${Object.keys(FAMILIES).join(', ')}),
with its instances and a best-known.tsv. With no target, every family's default instances are run.

Targets:
${columns([
  [' ', 'roster', "a family's default instances; * marks a proven optimum"],
  [' ', 'jobshop/ft10,ta21', 'the named instances, or jobshop/all'],
  ...Object.entries(SCENARIOS).map(([name, { about }]) => [' ', name, about]),
])}

Options:
  --seconds N       the limit of each run (default 10)
  --seeds 1,2,3     one run for each seed (default 1)
  --strategy NAME   such as localSearch or lns
  --workers N       background threads
  --statement NAME  usual or shuffled; for rosters also zero-one, functions or one-function
  --plot FILE       writes the families' gaps against time as SVG`;

const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

function readArguments() {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: text,
      seeds: text,
      strategy: text,
      workers: text,
      statement: text,
      plot: text,
      help: { type: 'boolean' },
    },
  });
  const [folder, ...targets] = positionals;
  if (folder === undefined || values.help) throw new InputError(USAGE);
  const number = (option: string, given: string): number => {
    if (/^\d+(\.\d+)?$/.test(given)) return Number(given);
    throw new InputError(`--${option} takes numbers, not "${given}".`);
  };
  const { seconds = '10', seeds = '1', workers = '0', statement = 'usual', strategy, plot } = values;
  strategyNamed(strategy);
  const settings: Settings = {
    folder: fromCaller(folder),
    seconds: number('seconds', seconds),
    seeds: seeds.split(',').map((seed) => number('seeds', seed)),
    workers: number('workers', workers),
    statement,
    strategy,
  };
  return { settings, plot, targets: targets.length > 0 ? targets : Object.keys(FAMILIES) };
}

function instancesOf(target: string, { folder, statement }: Settings): [string, string[]] {
  const [family, chosen] = target.split('/');
  if (!Object.hasOwn(FAMILIES, family)) throw new InputError(`"${target}" is no family or scenario.\n\n${USAGE}`);
  const { suite, statements } = FAMILIES[family];
  if (!statements.includes(statement))
    throw new InputError(`The statements of ${family} are ${statements.join(', ')}.`);
  return [family, chosen === 'all' ? [...bestKnown(folder, family).keys()] : (chosen?.split(',') ?? suite)];
}

async function main(): Promise<void> {
  const { settings, plot, targets } = readArguments();
  const scenarios = targets.filter((target) => Object.hasOwn(SCENARIOS, target));
  const suites = targets.filter((target) => !scenarios.includes(target)).map((target) => instancesOf(target, settings));
  const runs: FamilyRuns[] = [];
  for (const [family, names] of suites) runs.push(await printGaps(settings, family, names));
  if (plot !== undefined) writeFileSync(fromCaller(plot), (await import('./plot.js')).plotGaps(runs, settings.seconds));
  if (scenarios.length === 0) return;
  const print = startTable({ what: 62, measured: 48 });
  for (const name of scenarios) await SCENARIOS[name].run(settings, print);
}

await main().catch((error) => {
  if (!(error instanceof InputError || String(error?.code).startsWith('ERR_PARSE_ARGS'))) throw error;
  console.error(error.message);
  process.exitCode = 2;
});
