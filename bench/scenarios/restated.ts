// The same problems in other words.
import { FAMILIES } from '../families.js';
import { figure, mean, spread } from '../figures.js';
import { firstMs } from '../gaps.js';
import { isolated } from '../isolated.js';
import { openShiftsModel } from '../statements/open-shifts.js';
import { measureRun, trials, type Terms } from '../trial.js';
import type { Scenario } from './scenario.js';

function against(statement: string, about: string, instances: readonly string[]): Scenario {
  return {
    about,
    async run(settings, report) {
      for (const instance of instances) {
        const costsOf = async (name: string) =>
          (await trials(settings, { instance, statement: name })).map(({ cost }) => cost ?? Infinity);
        const [usual, other] = [await costsOf('usual'), await costsOf(statement)];
        const ratio = figure(mean(other) / mean(usual), 2);
        report(
          `${instance}: ${statement} against usual`,
          `${ratio} times: ${spread(other, '')} against ${spread(usual, '')}`,
        );
      }
    },
  };
}

const rosters = (...numbers: number[]) => numbers.map((number) => `roster/Instance${number}`);

export const zeroOne = against('zero-one', 'rosters in 0/1 variables', rosters(2, 4, 7, 10));
export const functions = against('functions', 'rosters in plain functions of rows and columns', rosters(2, 4, 5, 7));
export const oneFunction = against(
  'one-function',
  'rosters with one function for all rules of a row',
  rosters(2, 4, 5, 7),
);
export const shuffled = against(
  'shuffled',
  'an instance of each family, shuffled and renamed',
  Object.entries(FAMILIES).map(([family, { suite }]) => `${family}/${suite[2]}`),
);

export async function fillShifts(terms: Omit<Terms, 'instance'>) {
  return (await measureRun(() => openShiftsModel(1000, 100, terms.seed).model, terms)).outcome;
}

export const openShifts: Scenario = {
  about: '1,000 shifts as variables and 100 people as values',
  async run({ seeds, ...settings }, report) {
    const outcomes = [];
    for (const seed of seeds) outcomes.push(await isolated(import.meta.url, fillShifts, { ...settings, seed }));
    report('1,000 shifts, 100 people: first valid, with building', spread(outcomes.map(firstMs), ' ms'));
    const costs = outcomes.map(({ cost }) => cost ?? Infinity);
    report(`1,000 shifts, 100 people: cost after ${settings.seconds} s`, spread(costs, ''));
  },
};
