// Local search for intervals on resources: it searches orders and choices, and derives the starts.
import type { Method } from '../method.js';
import { leastMakespan } from './makespan/bounds.js';
import { evolve } from './makespan/evolve.js';
import { frameFor, latestEnd } from './makespan/frame.js';
import { ListBreeder, suitsLists } from './makespan/list-breeder.js';
import { isOnMachines, MachineBreeder } from './makespan/machine-breeder.js';
import { readMakespan } from './makespan/objective.js';
import { readProject } from './makespan/project.js';
import { readShop } from './structure/shop.js';

export const planScheduling: Method = function* (problem) {
  if (problem.intervals.length === 0) return undefined;
  const shop = yield* readShop(problem);
  const makespan = yield* readMakespan(shop);
  const project = makespan && (yield* readProject(shop, makespan));
  if (!project?.isWhole) return undefined;
  const bound = yield* leastMakespan(project);
  const horizon = latestEnd(project);
  const frame = frameFor(project, horizon, project.makespan.most);
  const Breeder = isOnMachines(project) ? MachineBreeder : suitsLists(project) ? ListBreeder : undefined;
  if (!frame || !Breeder) return undefined;
  return {
    share: 0.95,
    search(context) {
      if (project.makespan.tails.size > 0) context.incumbent.raiseBound(0, project.makespan.costAt(bound));
      return evolve(context, { project, bound, horizon, frame, breeder: new Breeder(project, context.random) });
    },
  };
};
