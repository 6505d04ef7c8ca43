// Live plans: how fast and how small a repair is, and what many updates leave behind.
import { join } from 'node:path';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { live, type Values } from 'myrmex';
import { rosterModel } from '../../examples/roster/model.js';
import type { Roster } from '../../examples/roster/problem.js';
import { readRoster } from '../../examples/roster/read.js';
import { ward } from '../../examples/roster/ward.js';
import { readData } from '../families.js';
import { figure, spread } from '../figures.js';
import { isolated } from '../isolated.js';
import { seeded } from '../seeded.js';
import { strategyNamed, type Settings } from '../trial.js';
import { liveMegabytes } from './scaling.js';
import type { Scenario } from './scenario.js';

/** A changed cell weighs more than any request, and a fifth of a missing nurse. */
const KEEP_PRIORITY = 20;
const UPDATES = 1000;

function steadyRoster(roster: Roster, previous: Values | undefined) {
  const built = rosterModel(roster);
  if (previous) built.model.soft(KEEP_PRIORITY).keep(previous);
  return built;
}

export async function repairSickDay({ folder, seconds, strategy }: Settings, seed: number) {
  const roster = readData(join(folder, 'roster/Instance10.txt'), readRoster);
  const published = await rosterModel(roster)
    .model.solve({ timeLimitMs: 1000 * seconds, seed })
    .result();
  const repair = { firstMs: Infinity, changed: Infinity };
  let before: Values = {};
  let updatedAt = 0;
  const plan = live(roster, steadyRoster, {
    initial: published.best?.values,
    timeLimitMs: 2000,
    seed,
    strategy: strategyNamed(strategy),
    onResult({ best }, revision) {
      if (revision > 0 || best === undefined) return plan.close();
      before = best.values;
      const shifts = plan.built.grid.flatMap((row, person) =>
        row.flatMap((cell, day) => (best.value(cell) === null ? [] : [{ person, day }])),
      );
      const { person, day } = shifts[seeded(seed).below(shifts.length)];
      updatedAt = performance.now();
      plan.update((draft) => void draft.staff[person].daysOff.push(day));
    },
  });
  for await (const { solution, revision } of plan) {
    if (revision === 0) continue;
    repair.firstMs = Math.min(repair.firstMs, performance.now() - updatedAt);
    repair.changed = Object.keys(before).filter((name) => solution.values[name] !== before[name]).length;
  }
  return repair;
}

export const sickDay: Scenario = {
  about: 'the repair of a roster after one sick day, with keep',
  async run(settings, report) {
    const repairs = [];
    for (const seed of settings.seeds) repairs.push(await isolated(import.meta.url, repairSickDay, settings, seed));
    report(
      'Instance10, one sick day: update to valid roster',
      spread(
        repairs.map(({ firstMs }) => firstMs),
        ' ms',
      ),
    );
    report(
      'Instance10, one sick day: cells changed after 2 s',
      spread(
        repairs.map(({ changed }) => changed),
        '',
        1,
      ),
    );
  },
};

export async function updateOften(strategy: string | undefined) {
  const { below } = seeded(1);
  const plan = live(ward(), steadyRoster, { strategy: strategyNamed(strategy) });
  const counts = { yielded: 0, stale: 0 };
  const reading = (async () => {
    for await (const { revision } of plan) {
      counts.yielded++;
      if (revision !== plan.revision) counts.stale++;
    }
  })();
  const megabytes: number[] = [];
  await sleep(500);
  for (let update = 1; update <= UPDATES; update++) {
    plan.update(({ requests }) => void (requests[below(requests.length)].weight = 1 + below(3)));
    // A search grows as it runs, so memory is read at one stage: with the last search ended and the next not begun.
    if (update % (UPDATES / 4) === 0) {
      await setImmediate();
      megabytes.push(liveMegabytes());
    }
    await sleep(below(30));
  }
  plan.close();
  await reading;
  return { ...counts, megabytes };
}

export const updates: Scenario = {
  about: 'memory and stale solutions over 1,000 updates of a plan',
  async run({ strategy }, report) {
    const { yielded, stale, megabytes } = await isolated(import.meta.url, updateOften, strategy);
    report(
      'Live memory after 250, 500, 750 and 1,000 updates',
      `${megabytes.map((size) => figure(size, 1)).join(', ')} MB`,
    );
    report('Stale solutions over 1,000 updates', `${stale} of ${yielded} yielded`);
  },
};
