// The command line that every example shares: reads a file, solves it with progress, and prints the outcome.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { SingleBar } from 'cli-progress';
import { ModelError, type Model, type Result, type Solution, type SolveOptions } from 'myrmex';
import { readText } from './input/decode.js';
import { InputError } from './input/lines.js';
import { report } from './report.js';

export interface Example<Problem, Built extends { model: Model }> {
  /** The problem to solve when no file is named. */
  sample(): Problem;
  read(text: string): Problem;
  build(problem: Problem): Built;
  draw(problem: Problem, built: Built, solution: Solution): string;
}

const USAGE = `Arguments: [FILE] [options]. With no file, a built-in problem is solved.
  --seconds N      how long to search (default 5; Ctrl-C stops early and keeps the best)
  --steps N        limit the work instead of the time, for a run that repeats exactly
  --seed TEXT      another seed gives another search
  --encoding NAME  the file's code page, if it is neither Unicode nor windows-1252`;

function readArguments() {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seconds: text, steps: text, seed: text, encoding: text, help: { type: 'boolean', short: 'h' } },
  });
  if (positionals.length > 1) throw new InputError(`Name one file, not ${positionals.length}.`);
  const positive = (name: string, given: string): number => {
    if (Number(given) > 0 && Number.isFinite(Number(given))) return Number(given);
    throw new InputError(`--${name} must be a number above 0, but is "${given}".`);
  };
  const { seconds = values.steps === undefined ? '5' : undefined, steps, seed } = values;
  const options: SolveOptions = {
    timeLimitMs: seconds === undefined ? undefined : 1000 * positive('seconds', seconds),
    maxSteps: steps === undefined ? undefined : positive('steps', steps),
    seed,
  };
  return { ...values, file: positionals.at(0), options };
}

function readProblem<Problem>(file: string, encoding: string | undefined, read: (text: string) => Problem): Problem {
  // npm runs a script in the package's folder, but the path is relative to where it was typed.
  const path = resolve(process.env.INIT_CWD ?? '.', file);
  try {
    return read(readText(path, { encoding, warn: console.warn }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

async function solveWithProgress(model: Model, options: SolveOptions): Promise<Result> {
  const bar = new SingleBar({ format: '{bar} {percentage}%  {best}', noTTYOutput: true, notTTYSchedule: 1000 });
  const interrupt = new AbortController();
  const abort = () => interrupt.abort();
  process.on('SIGINT', abort);
  bar.start(1, 0, { best: 'looking for a first solution' });
  const { timeLimitMs = Infinity, maxSteps = Infinity } = options;
  const run = model.solve({
    ...options,
    signal: interrupt.signal,
    onProgress: ({ elapsedMs, steps }) => bar.update(Math.min(1, Math.max(elapsedMs / timeLimitMs, steps / maxSteps))),
  });
  try {
    for await (const solution of run) bar.update({ best: `best cost ${solution.cost}` });
    bar.update(1);
    return await run.result();
  } finally {
    bar.stop();
    process.off('SIGINT', abort);
  }
}

/** Exits with 1 if there is no solution, and with 2 for bad input. */
export async function runExample<Problem, Built extends { model: Model }>(
  example: Example<Problem, Built>,
): Promise<void> {
  try {
    const { file, encoding, help, options } = readArguments();
    if (help) return console.log(USAGE);
    const problem = file === undefined ? example.sample() : readProblem(file, encoding, example.read);
    const built = example.build(problem);
    const result = await solveWithProgress(built.model, options);
    console.log(await report(built.model, result, options, (solution) => example.draw(problem, built, solution)));
    if (result.best === undefined) process.exitCode = 1;
  } catch (error) {
    // Node's own errors about arguments and files carry a code.
    if (!(error instanceof InputError || error instanceof ModelError || (error instanceof Error && 'code' in error)))
      throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
