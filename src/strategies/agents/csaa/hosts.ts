// CSAA over several hosts that all know the rules: the society, and the director that collects its solutions.
import type { Steps } from '../../../expressions/steps.js';
import type { Director } from '../../../messaging/agent.js';
import type { CsaaSettings } from '../../ants/csaa/options.js';
import { CSAA } from '../../ants/csaa/single-host.js';
import { Swarm } from '../../ants/csaa/swarm.js';
import type { Incumbent } from '../../incumbent.js';
import type { Search, SearchContext } from '../../search.js';
import { convene, toPartialValues, type PartialValues, type Setting, type Society } from '../society.js';
import { termsOf } from '../terms/terms.js';
import type { CsaaMessage } from './messages.js';
import { Migration } from './migration.js';
import { place, type HostSettings, type TravelOptions } from './options.js';
import { Ownership } from './ownership.js';
import { SwarmAgent } from './swarm-agent.js';
import { sharedViewpoint } from './viewpoint.js';

interface CsaaPlan {
  readonly settings: CsaaSettings;
  readonly travel: Required<TravelOptions>;
  readonly swarmCount: number;
  /** By variable: the swarm that has it first. */
  readonly owners: readonly number[];
  readonly threshold: number | null;
  readonly start: PartialValues;
}

export const csaaSociety: Society<CsaaPlan, CsaaMessage> = {
  name: CSAA,
  *roll(problem, { options }, random) {
    const { settings, travel, swarmCount, owners, threshold, start } = options;
    const terms = threshold === null ? undefined : yield* termsOf(problem);
    const guide = Float64Array.from(start, (value) => value ?? NaN);
    return {
      size: swarmCount,
      *create(host) {
        const swarm = yield* Swarm.create(problem, settings, random);
        const ownership = new Ownership(owners, swarmCount);
        const migration = terms && new Migration(problem, terms, host, ownership, threshold as number);
        const viewpoint = sharedViewpoint(host);
        return new SwarmAgent({ host, swarm, settings, travel, ownership, viewpoint, random, migration, guide });
      },
    };
  },
};

/** It only listens. */
export class SolutionCollector implements Director<CsaaMessage> {
  readonly isDone = false;

  constructor(private readonly incumbent: Incumbent) {}

  receive(message: CsaaMessage): void {
    if (message.type === 'solution') this.incumbent.offer(message.values, message.costs, CSAA);
  }

  *act(): Steps {}

  *onQuiet(): Steps {}
}

/** JSON has no infinity. */
export function portable(settings: CsaaSettings): CsaaSettings {
  const finite = (count: number): number => Math.min(count, Number.MAX_SAFE_INTEGER);
  return { ...settings, cycles: finite(settings.cycles), restartAfter: finite(settings.restartAfter) };
}

export function* searchOnHosts(
  context: SearchContext,
  settings: CsaaSettings,
  hosts: HostSettings,
  setting?: Setting<CsaaMessage>,
): Search {
  const { hostCount, nextHost, flowControl, threshold } = hosts;
  const plan: CsaaPlan = {
    settings: portable(settings),
    travel: { nextHost, flowControl },
    swarmCount: hostCount,
    owners: place(context, hosts),
    threshold,
    start: toPartialValues(context.incumbent.best?.values ?? context.hints),
  };
  yield* convene(context, csaaSociety, plan, new SolutionCollector(context.incumbent), { hostCount, ...setting });
}
