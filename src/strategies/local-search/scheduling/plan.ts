// Local search for intervals on resources: it searches orders and choices, and derives the starts.
//
// A makespan has searches of its own, which are many times faster than the general walk. Where side rules keep them
// from seeing the whole problem they still run, and hand their schedules to the walk.
import { isFixed } from '../../../problem/problem.js';
import { interleave } from '../../interleave.js';
import type { Search, SearchContext } from '../../search.js';
import type { Method } from '../method.js';
import { walk, type Mailbox } from './general/walk.js';
import { planCampaign, type Campaign } from './makespan/campaign.js';
import { evolve } from './makespan/evolve.js';
import { readMakespan } from './makespan/objective.js';
import { readProject } from './makespan/project.js';
import { promoteStarts } from './structure/promote.js';
import { readShop, type Shop } from './structure/shop.js';
import { NONE } from './structure/sums.js';

/** The makespan search's part of the steps, by how much of the problem it sees and how its last record fared. */
const SHARES = { unhindered: 0.995, withDeadlines: 0.8, valid: 0.6, invalid: 0.05 };
/** Where it sees the whole problem, it gets so many steps for each task before the walk is set up. */
const HEAD_START = 100;

export const planScheduling: Method = function* (stated) {
  const problem = stated.intervals.length > 0 ? stated : yield* promoteStarts(stated);
  if (problem === undefined) return undefined;
  const shop = yield* readShop(problem);
  if (
    shop.resources.length === 0 &&
    shop.forward.every(({ from }) => from === NONE) &&
    shop.activities.length === shop.activityOf.length
  )
    return undefined;
  const makespan = yield* readMakespan(shop);
  const project = makespan && (yield* readProject(shop, makespan));
  const { bound, campaign } = project ? yield* planCampaign(project) : {};
  return {
    share: campaign?.isFaithful ? 1 : shareFor(shop),
    search(given) {
      const context = { ...given, problem };
      if (bound !== undefined && makespan?.tails.size) context.incumbent.raiseBound(0, makespan.costAt(bound));
      return campaign ? searchWith(campaign, context) : walk(context, shop, { suggestion: undefined });
    },
  };
};

/** The more there is to decide apart from intervals, the more plain annealing gets. */
function shareFor({ problem, reader, activities }: Shop): number {
  const others = reader.intervalOf.filter(
    (interval, variable) => interval === NONE && reader.isTimed[variable] === 0 && !isFixed(problem, variable),
  ).length;
  return Math.max(0.2, Math.min(0.97, (4 * activities.length) / (others + 1)));
}

function* searchWith(campaign: Campaign, context: SearchContext): Search {
  const { shop } = campaign.project;
  const mailbox: Mailbox = { suggestion: undefined };
  if (campaign.isFaithful && !campaign.frame.hasDeadlines) {
    yield* evolve(context, campaign);
    return yield* walk(context, shop, mailbox);
  }
  const general = { search: walk({ ...context, random: context.random.fork() }, shop, mailbox), share: 0.5 };
  const fast = {
    share: 0.5,
    search: evolve(context, campaign, (values, isSolution, hasDeadlines) => {
      if (!isSolution) mailbox.suggestion = values.slice();
      const whole = hasDeadlines ? SHARES.withDeadlines : SHARES.unhindered;
      fast.share = !isSolution ? SHARES.invalid : campaign.isFaithful ? whole : SHARES.valid;
      general.share = 1 - fast.share;
    }),
  };
  for (let left = campaign.isFaithful ? HEAD_START * shop.activities.length : 0; left > 0;) {
    const step = fast.search.next();
    if (step.done) break;
    left -= step.value ?? 0;
    yield step.value;
  }
  return yield* interleave([general, fast]);
}
