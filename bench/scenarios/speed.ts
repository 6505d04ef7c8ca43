// Pace, latency and size on public instances.
import { spread } from '../figures.js';
import { firstMs } from '../gaps.js';
import { trials } from '../trial.js';
import type { Scenario } from './scenario.js';

const LARGEST = 'roster/Instance24';

export const pace: Scenario = {
  about: 'evaluated moves a second',
  async run(settings, report) {
    for (const instance of ['roster/Instance10', 'timetable/comp07']) {
      const paces = (await trials(settings, { instance })).map(({ movesPerSecond }) => movesPerSecond / 1e6);
      report(`Moves a second on ${instance}`, spread(paces, ' million', 2, Math.min));
    }
  },
};

export const firstRoster: Scenario = {
  about: 'time to a first valid roster in a cold process',
  async run(settings, report) {
    const outcomes = await trials(settings, { instance: 'roster/Instance7', firstOnly: true });
    report('First valid roster on Instance7, with building and compiling', spread(outcomes.map(firstMs), ' ms'));
  },
};

export const largest: Scenario = {
  about: 'a first roster for 150 people and 364 days, and the same with a 100 ms limit',
  async run(settings, report) {
    const full = await trials(settings, { instance: LARGEST, seconds: 60, firstOnly: true });
    const seconds = full.map((outcome) => firstMs(outcome) / 1000);
    report('Instance24: first valid roster, with building and compiling', spread(seconds, ' s', 1));
    report(
      'Instance24: peak memory until then',
      spread(
        full.map(({ peakMb }) => peakMb),
        ' MB',
      ),
    );
    const cut = await trials(settings, { instance: LARGEST, seconds: 0.1 });
    report(
      'Instance24: solve() with a 100 ms limit is back in',
      spread(
        cut.map(({ solveMs }) => solveMs),
        ' ms',
      ),
    );
  },
};

export const eventLoop: Scenario = {
  about: "the longest hold of the caller's event loop, compiling included",
  async run(settings, report) {
    const instances = [
      'roster/Instance10',
      LARGEST,
      'timetable/comp07',
      'jobshop/ta71',
      'rcpsp/j12056_1',
      'coloring/DSJC1000.1',
      'wcsp/505',
    ];
    for (const instance of instances) {
      const holds = (await trials(settings, { instance })).map(({ longestHoldMs }) => longestHoldMs);
      report(`Longest hold of the event loop on ${instance}`, spread(holds, ' ms'));
    }
  },
};
