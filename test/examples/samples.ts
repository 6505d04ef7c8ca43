// The examples' own files, each with its reader and model.
import { colouringModel } from '../../examples/colouring/model.js';
import { readGraph } from '../../examples/colouring/read.js';
import { readText } from '../../examples/input/decode.js';
import { jobShopModel } from '../../examples/job-shop/model.js';
import { readJobShop } from '../../examples/job-shop/read.js';
import { projectModel } from '../../examples/project/model.js';
import { readProject } from '../../examples/project/read.js';
import { rosterModel } from '../../examples/roster/model.js';
import { readRoster } from '../../examples/roster/read.js';
import { timetableModel } from '../../examples/timetable/model.js';
import { readTimetable } from '../../examples/timetable/read.js';
import { networkModel } from '../../examples/weighted-csp/model.js';
import { readNetwork } from '../../examples/weighted-csp/read.js';

function sample<Problem, Built>(file: string, read: (text: string) => Problem, build: (problem: Problem) => Built) {
  return { text: readText(new URL(`../../examples/${file}`, import.meta.url)), read, build };
}

export const SAMPLES = {
  roster: sample('roster/fortnight.txt', readRoster, rosterModel),
  timetable: sample('timetable/faculty.ctt', readTimetable, timetableModel),
  jobShop: sample('job-shop/workshop.txt', readJobShop, jobShopModel),
  project: sample('project/refit.sm', readProject, projectModel),
  colouring: sample('colouring/masts.col', readGraph, colouringModel),
  network: sample('weighted-csp/triangle.wcsp', readNetwork, networkModel),
};
