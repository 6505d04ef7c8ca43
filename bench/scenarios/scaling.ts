// How building and compiling grow with a model's size.
import { join } from 'node:path';
import { range } from '../../examples/range.js';
import { rosterModel } from '../../examples/roster/model.js';
import { readRoster } from '../../examples/roster/read.js';
import { readData } from '../families.js';
import { figure, mean } from '../figures.js';
import { isolated } from '../isolated.js';
import type { Scenario } from './scenario.js';

export function liveMegabytes(): number {
  // Buffers are freed in the background, and a second collection waits for that.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

export async function buildCopies(folder: string, copies: number) {
  const roster = readData(join(folder, 'roster/Instance13.txt'), readRoster);
  const staff = range(copies).flatMap((copy) =>
    roster.staff.map((person) => ({ ...person, id: `${person.id}${copy}` })),
  );
  const requests = range(copies).flatMap((copy) =>
    roster.requests.map((request) => ({ ...request, employee: request.employee + copy * roster.staff.length })),
  );
  const cover = roster.cover.map((entry) => ({ ...entry, need: entry.need * copies }));
  // Without a rehearsal the smaller model would carry the cost of warming up, and flatter the ratio.
  // It is kept to the end, since its memory would otherwise be taken off the figure when it was freed.
  const rehearsal = rosterModel(roster).model.solve({ maxSteps: 0 });
  await rehearsal.result();

  const before = liveMegabytes();
  const began = performance.now();
  const { model } = rosterModel({ ...roster, staff, requests, cover });
  const buildMs = performance.now() - began;
  let megabytes = NaN;
  // A strategy begins when everything is compiled, and all of it is still alive.
  const strategy = {
    name: 'gauge',
    *search() {
      megabytes = liveMegabytes() - before;
      yield;
    },
  };
  const { stats } = await model.solve({ strategy, maxSteps: 1 }).result();
  await rehearsal.result();
  return { ms: buildMs + stats.compileMs, megabytes };
}

export const scaling: Scenario = {
  about: 'time and memory to build and compile a roster with ten times the staff',
  async run({ folder, seeds }, report) {
    const measure = async (copies: number) => {
      const runs = [];
      while (runs.length < seeds.length) runs.push(await isolated(import.meta.url, buildCopies, folder, copies));
      return { ms: mean(runs.map((run) => run.ms)), MB: mean(runs.map((run) => run.megabytes)) };
    };
    const [small, large] = [await measure(1), await measure(10)];
    for (const [what, unit] of [
      ['time', 'ms'],
      ['live memory', 'MB'],
    ] as const) {
      const sizes = `${figure(small[unit])} to ${figure(large[unit])} ${unit}`;
      report(
        `Ten times Instance13: ${what} to build and compile`,
        `${figure(large[unit] / small[unit], 1)} times (${sizes})`,
      );
    }
  },
};
