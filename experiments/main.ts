// `npm run papers -- [names] [options]`: reruns the papers' experiments from seeds, on the built package.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Presets, SingleBar } from 'cli-progress';
import { columns } from '../examples/columns.js';
import { InputError } from '../examples/input/lines.js';
import { AGENT_EXPERIMENTS } from './agents/index.js';
import { ANT_EXPERIMENTS } from './ants/index.js';
import type { Experiment, Lab } from './experiment.js';
import { drawChart } from './plot.js';

const EXPERIMENTS: readonly Experiment[] = [...ANT_EXPERIMENTS, ...AGENT_EXPERIMENTS];

const USAGE = `npm run papers -- [names] [options]

Names (all by default):
${columns(EXPERIMENTS.map(({ name, title }) => [' ', name, title]))}

Options:
  --quick        few runs, and so wide intervals
  --scale N      N times as many problems or runs
  --out FOLDER   where the tables and plots go (default experiments/results)`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      quick: { type: 'boolean' },
      scale: { type: 'string' },
      out: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  const unknown = positionals.find((name) => !EXPERIMENTS.some((experiment) => experiment.name === name));
  if (unknown !== undefined) throw new InputError(`"${unknown}" is no experiment.\n\n${USAGE}`);
  const scale = Number(values.scale ?? 1);
  if (!(scale > 0 && scale <= 1000))
    throw new InputError(`--scale takes a number above 0 and up to 1000, not "${values.scale}".`);
  return {
    help: values.help === true,
    quick: values.quick === true,
    scale,
    folder:
      values.out === undefined ? resolve('experiments/results') : resolve(process.env.INIT_CWD ?? '.', values.out),
    chosen: EXPERIMENTS.filter(({ name }) => positionals.length === 0 || positionals.includes(name)),
  };
}

function markdownTable(rows: readonly Record<string, string | number>[]): string {
  const titles = Object.keys(rows[0] ?? {});
  const lines = [
    titles,
    titles.map(() => '---'),
    ...rows.map((row) => titles.map((title) => String(row[title] ?? ''))),
  ];
  return columns(
    lines.map(([first, ...rest]) => [`| ${first}`, ...rest, '']),
    ' | ',
  );
}

async function conduct(experiment: Experiment, quick: boolean, scale: number, folder: string): Promise<void> {
  const report = [`## ${experiment.title}`];
  const bar = new SingleBar(
    { format: `${experiment.name} {bar} {value}/{total} runs, {eta_formatted} left` },
    Presets.shades_classic,
  );
  const lab: Lab = {
    quick,
    scale,
    tick: () => bar.increment(),
    table: (title, rows) => report.push(title, markdownTable(rows)),
    plot(file, chart) {
      writeFileSync(join(folder, file), drawChart(chart));
      report.push(`![${chart.title}](${file})`);
    },
  };
  bar.start(experiment.runs(quick, scale), 0);
  await experiment.run(lab).finally(() => bar.stop());
  const text = `${report.join('\n\n')}\n`;
  writeFileSync(join(folder, `${experiment.name}.md`), text);
  console.log(text);
}

async function main(): Promise<void> {
  const { help, quick, scale, folder, chosen } = readArguments();
  if (help) return console.log(USAGE);
  mkdirSync(folder, { recursive: true });
  for (const experiment of chosen) await conduct(experiment, quick, scale, folder);
  console.log(`The tables and plots are in ${folder}.`);
}

await main().catch((error) => {
  const isOfOutput = ['mkdir', 'open'].includes(error?.syscall);
  if (!(error instanceof InputError || isOfOutput || String(error?.code).startsWith('ERR_PARSE_ARGS'))) throw error;
  console.error(isOfOutput ? `${error.message}. Name a writable folder with --out.` : error.message);
  process.exitCode = 2;
});
