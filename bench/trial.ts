// One solve of one instance, with everything that the tables report about it.
import * as myrmex from 'myrmex';
import { InputError } from '../examples/input/lines.js';
import { loadInstance } from './families.js';
import { isolated } from './isolated.js';

/** What the command line sets for every trial. */
export interface Settings {
  folder: string;
  seconds: number;
  seeds: number[];
  statement: string;
  /** The name of an exported strategy; the default strategy if absent. */
  strategy?: string;
  workers?: number;
}

export interface Terms extends Omit<Settings, 'seeds'> {
  instance: string;
  seed: number;
  /** Ends the run at its first solution. */
  firstOnly?: boolean;
}

export interface Outcome {
  cost: number | undefined;
  isProven: boolean;
  /** Each improvement, timed from the start of building. */
  trace: { ms: number; cost: number }[];
  buildMs: number;
  /** From the call of `solve` to its result. */
  solveMs: number;
  movesPerSecond: number;
  longestHoldMs: number;
  peakMb: number;
}

export function strategyNamed(name: string | undefined): myrmex.Strategy | undefined {
  if (name === undefined) return undefined;
  const known = ['auto', 'localSearch', 'exact', 'lns', 'antSystem', 'csaa', 'dibt', 'breakout'];
  if (!known.includes(name)) throw new InputError(`--strategy must be one of ${known.join(', ')}.`);
  return (myrmex as unknown as Record<string, () => myrmex.Strategy>)[name]();
}

/** Returns a function that stops watching, and gives the longest time between two turns of the event loop. */
function watchEventLoop(): () => number {
  let [last, longest] = [performance.now(), 0];
  const note = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(note, 1);
  return () => {
    clearInterval(timer);
    note();
    return longest;
  };
}

export async function measureRun(build: () => myrmex.Model, terms: Omit<Terms, 'instance'>) {
  const { seconds, seed, strategy, workers } = terms;
  const began = performance.now();
  const model = build();
  const buildMs = performance.now() - began;
  const stopWatching = watchEventLoop();
  const run = model.solve({
    timeLimitMs: 1000 * seconds,
    seed,
    strategy: strategyNamed(strategy),
    workers,
  });
  const trace: Outcome['trace'] = [];
  for await (const { cost } of run) {
    trace.push({ ms: performance.now() - began, cost });
    if (terms.firstOnly) break;
  }
  const { best, status, stats } = await run.result();
  const outcome: Outcome = {
    cost: best?.cost,
    isProven: status === 'optimal',
    trace,
    buildMs,
    solveMs: performance.now() - began - buildMs,
    movesPerSecond: (1000 * (stats.moves ?? 0)) / (stats.elapsedMs - stats.compileMs),
    longestHoldMs: stopWatching(),
    peakMb: process.resourceUsage().maxRSS / 1024,
  };
  return { outcome, best };
}

export async function runTrial(terms: Terms): Promise<Outcome> {
  const { build } = loadInstance(terms.folder, terms.instance);
  let stated: ReturnType<typeof build> | undefined;
  const { outcome, best } = await measureRun(() => (stated = build(terms.statement, terms.seed)).model, terms);
  if (best !== undefined && stated?.toUsual !== undefined) {
    const { feasible, cost } = build().model.evaluate(stated.toUsual(best));
    if (!feasible || cost !== best.cost) throw new Error(`The usual model disagrees with "${terms.statement}".`);
  }
  return outcome;
}

/** One trial for each seed, each in a new process. */
export async function trials(
  { seeds, ...settings }: Settings,
  terms: Partial<Terms> & { instance: string },
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const seed of seeds) outcomes.push(await isolated(import.meta.url, runTrial, { ...settings, seed, ...terms }));
  return outcomes;
}
