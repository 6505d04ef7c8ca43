// Finds out whether a makespan search suits a shop, which one, and what bound holds.
import type { Random } from '../../../../engines/random.js';
import type { Steps } from '../../../../expressions/steps.js';
import { leastMakespan } from './bounds.js';
import type { Breeder } from './breeder.js';
import { frameFor, latestEnd, type Frame } from './frame.js';
import { ListBreeder, suitsLists } from './list-breeder.js';
import { isOnMachines, MachineBreeder, neighboursSuffice } from './machine-breeder.js';
import type { Project } from './project.js';

export interface Campaign {
  readonly project: Project;
  /** As `latestEnd` gives it. */
  readonly horizon: number;
  /** No schedule has a lower makespan. */
  readonly bound: number;
  /** The frame to begin with. */
  readonly frame: Frame;
  /** Whether the breeder's schedules meet every rule, once they meet their deadlines. */
  readonly isFaithful: boolean;
  createBreeder(random: Random): Breeder;
}

export function* planCampaign(project: Project): Steps<{ bound: number; campaign: Campaign | undefined }> {
  const bound = yield* leastMakespan(project);
  const horizon = latestEnd(project);
  yield;
  const frame = frameFor(project, horizon, project.makespan.most);
  yield;
  const hasMachines = isOnMachines(project);
  if (frame === undefined || !(hasMachines || suitsLists(project))) return { bound, campaign: undefined };
  const keepsSetups = hasMachines
    ? yield* neighboursSuffice(project)
    : project.shop.resources.every(({ setups }) => setups.length === 0);
  const createBreeder = (random: Random): Breeder => new (hasMachines ? MachineBreeder : ListBreeder)(project, random);
  return {
    bound,
    campaign: { project, horizon, bound, frame, isFaithful: project.isWhole && keepsSetups, createBreeder },
  };
}
