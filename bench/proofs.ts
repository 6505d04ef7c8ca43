// `npx tsx bench/proofs.ts FOLDER [--strategy exact] [--seed 1]`: times proofs, and a minimal conflict, on the built
// package. Each is measured in a process of its own, from the call to its result.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { auto, count, exact, Model } from 'myrmex';
import { rosterModel } from '../examples/roster/model.js';
import { readRoster } from '../examples/roster/read.js';
import { bestKnown, loadInstance, readData } from './families.js';
import { figure, startTable } from './figures.js';
import { isolated } from './isolated.js';

const STRATEGIES = { auto, exact };
type StrategyName = keyof typeof STRATEGIES;

/** Instances, with their limits in seconds. */
const LIMITS: Record<string, number> = {
  ...Object.fromEntries(
    ['ft06', 'la01', 'la16', 'la19', 'abz5', 'orb07', 'ft20'].map((name) => [`jobshop/${name}`, 5]),
  ),
  'jobshop/ft10': 30,
  'jobshop/orb01': 30,
  'coloring/queen5_5': 10,
  'coloring/le450_5a': 10,
  'roster/Instance1': 10,
};

interface Measured {
  outcome: string;
  milliseconds: number;
}

async function timeProof(
  model: Model,
  strategy: StrategyName,
  seconds: number,
  seed: number,
  best?: number,
): Promise<Measured> {
  const began = performance.now();
  const result = await model.solve({ strategy: STRATEGIES[strategy](), timeLimitMs: 1000 * seconds, seed }).result();
  const cost = result.best?.cost;
  if (best !== undefined && (result.status === 'infeasible' || (result.bound ?? best) > best))
    throw new Error(`The run claims a bound above the best known cost, ${best}.`);
  const outcome =
    result.status === 'optimal' ? `${cost} proven` : `${cost ?? 'none'} NOT proven, bound ${result.bound}`;
  return { outcome, milliseconds: performance.now() - began };
}

export function proveInstance(folder: string, instance: string, strategy: StrategyName, seconds: number, seed: number) {
  const { best, build } = loadInstance(folder, instance);
  return timeProof(build().model, strategy, seconds, seed, best);
}

export function proveFirstExample(strategy: StrategyName, seed: number) {
  const staff = ['Ann', 'Ben', 'Cy'];
  const model = new Model();
  const onCall = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri'].map((day) => model.enumVar(day, staff));
  for (const name of staff) model.constraint(count(onCall, name).between(1, 2));
  for (let day = 1; day < onCall.length; day++)
    model.constraint([onCall[day - 1], onCall[day]], (yesterday, today) => yesterday !== today);
  model.soft(5).constraint(onCall[4].ne('Ann'));
  return timeProof(model, strategy, 1, seed);
}

/** The first person takes the first two weeks off, each day a rule of the same name. */
export async function explainLeave(folder: string): Promise<Measured> {
  const roster = readData(join(folder, 'roster', 'Instance7.txt'), readRoster);
  const { model, grid } = rosterModel(roster);
  for (const day of grid[0].slice(0, 14)) model.constraint(day.eq(null)).named(`${roster.staff[0].id} is on leave`);
  const began = performance.now();
  const { conflict, minimal } = await model.explain({ timeLimitMs: 10_000 });
  return {
    outcome: `${minimal ? 'minimal' : 'NOT minimal'}: ${conflict.join('; ')}`,
    milliseconds: performance.now() - began,
  };
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { strategy: { type: 'string', default: 'auto' }, seed: { type: 'string', default: '1' } },
  });
  const [folder] = positionals;
  const [strategy, seed] = [values.strategy as StrategyName, Number(values.seed)];
  if (folder === undefined || !Object.hasOwn(STRATEGIES, strategy) || !Number.isFinite(seed)) {
    console.error('Usage: npx tsx bench/proofs.ts FOLDER [--strategy auto|exact] [--seed N]');
    process.exitCode = 2;
    return;
  }
  const print = startTable({ What: 28, Time: 10, Outcome: 30 });
  const show = (what: string, { outcome, milliseconds }: Measured) =>
    print(what, `${figure(milliseconds)} ms`, outcome);
  const prove = (instance: string, seconds: number) =>
    isolated(import.meta.url, proveInstance, folder, instance, strategy, seconds, seed);
  show("The README's first example", await isolated(import.meta.url, proveFirstExample, strategy, seed));
  for (const [instance, seconds] of Object.entries(LIMITS)) show(instance, await prove(instance, seconds));
  const projects: Measured[] = [];
  for (const name of [...bestKnown(folder, 'rcpsp').keys()].filter((key) => key.startsWith('j30')))
    projects.push(await prove(`rcpsp/${name}`, 10));
  const times = projects.map(({ milliseconds }) => milliseconds);
  const proven = projects.filter(({ outcome }) => !outcome.includes('NOT')).length;
  show('rcpsp/j30, in all', {
    outcome: `${proven} of ${projects.length} proven, the slowest in ${figure(Math.max(...times))} ms`,
    milliseconds: times.reduce((total, time) => total + time, 0),
  });
  show('roster/Instance7 with a clash', await isolated(import.meta.url, explainLeave, folder));
}

if (process.send === undefined) await main();
