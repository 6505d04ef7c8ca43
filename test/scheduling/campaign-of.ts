// The makespan search that suits a problem, if any does.
import { finish } from '../../src/expressions/steps.js';
import { planCampaign } from '../../src/strategies/local-search/scheduling/makespan/campaign.js';
import { readMakespan } from '../../src/strategies/local-search/scheduling/makespan/objective.js';
import { readProject } from '../../src/strategies/local-search/scheduling/makespan/project.js';
import { readShop } from '../../src/strategies/local-search/scheduling/structure/shop.js';

export function campaignOf(problem) {
  const shop = finish(readShop(problem));
  const makespan = finish(readMakespan(shop));
  const project = makespan && finish(readProject(shop, makespan));
  return project && finish(planCampaign(project)).campaign;
}
