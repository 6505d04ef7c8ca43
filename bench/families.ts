// The families of public instances. A data folder has a subfolder for each, with its files and a best-known.tsv.
import { join } from 'node:path';
import { colouringModel } from '../examples/colouring/model.js';
import { readGraph } from '../examples/colouring/read.js';
import { readText } from '../examples/input/decode.js';
import { InputError, linesOf } from '../examples/input/lines.js';
import { jobShopModel } from '../examples/job-shop/model.js';
import { readJobShop } from '../examples/job-shop/read.js';
import { projectModel } from '../examples/project/model.js';
import { readProject } from '../examples/project/read.js';
import { rosterModel } from '../examples/roster/model.js';
import { readRoster } from '../examples/roster/read.js';
import { timetableModel } from '../examples/timetable/model.js';
import { readTimetable } from '../examples/timetable/read.js';
import { networkModel } from '../examples/weighted-csp/model.js';
import { readNetwork } from '../examples/weighted-csp/read.js';
import { generalStatements, ROSTER_STATEMENTS, type Stated, type Statements } from './statements/statements.js';

export interface Family {
  extension: string;
  /** The instances that are run unless others are named. */
  suite: string[];
  /** Gaps are in points, not percent, where best costs are near 0. */
  inPoints?: boolean;
  statements: string[];
  load(text: string): (statement?: string, seed?: number) => Stated;
}

function loader<Problem>(
  read: (text: string) => Problem,
  statements: Statements<Problem>,
): Pick<Family, 'statements' | 'load'> {
  return {
    statements: Object.keys(statements),
    load(text) {
      const problem = read(text);
      return (statement = 'usual', seed = 1) => statements[statement](problem, seed);
    },
  };
}

export const FAMILIES: Record<string, Family> = {
  roster: {
    extension: '.txt',
    suite: ['Instance2', 'Instance4', 'Instance7', 'Instance10', 'Instance13', 'Instance19'],
    ...loader(readRoster, { ...generalStatements(rosterModel), ...ROSTER_STATEMENTS }),
  },
  timetable: {
    extension: '.ctt',
    suite: ['comp01', 'comp02', 'comp04', 'comp07', 'comp11'],
    inPoints: true,
    ...loader(readTimetable, generalStatements(timetableModel)),
  },
  jobshop: {
    extension: '',
    suite: ['ft10', 'la40', 'abz7', 'ta21', 'ta41'],
    ...loader(readJobShop, generalStatements(jobShopModel)),
  },
  rcpsp: {
    extension: '.sm',
    suite: ['j6013_1', 'j1201_1', 'j12011_1', 'j12031_1', 'j12056_1'],
    ...loader(readProject, generalStatements(projectModel)),
  },
  coloring: {
    extension: '.col',
    suite: ['le450_15a', 'le450_25c', 'school1_nsh', 'DSJC250.5', 'DSJC500.1'],
    ...loader(readGraph, generalStatements(colouringModel)),
  },
  wcsp: {
    extension: '.wcsp',
    suite: ['404', '505', 'CELAR6-SUB1'],
    ...loader(readNetwork, generalStatements(networkModel)),
  },
};

export function readData<Data>(path: string, read: (text: string) => Data): Data {
  try {
    return read(readText(path));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** By instance. The columns are its name, a lower bound, and the best known cost or `?`. */
export function bestKnown(folder: string, family: string): Map<string, number | undefined> {
  const rows = (text: string) =>
    linesOf(text)
      .slice(1)
      .map((line) => {
        const [name, , best] = ['the instance', 'the bound', 'the best cost'].map((what) => line.word(what));
        return [name, best === '?' ? undefined : line.parseInteger(best, 'the best cost')] as const;
      });
  return new Map(readData(join(folder, family, 'best-known.tsv'), rows));
}

/** `instance` is as in `roster/Instance7`. */
export function loadInstance(folder: string, instance: string) {
  const [family, name] = instance.split('/');
  const { extension, load } = FAMILIES[family];
  return { best: bestKnown(folder, family).get(name), build: readData(join(folder, instance + extension), load) };
}
