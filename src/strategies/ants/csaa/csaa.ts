// The constraint satisfaction ant algorithm as a strategy.
import { refuse } from '../../../expressions/arguments.js';
import { searchOnHosts } from '../../agents/csaa/hosts.js';
import { hostChecks, hostSettings, type HostOptions } from '../../agents/csaa/options.js';
import { builtIn, type Strategy } from '../../strategy.js';
import { checkOptions, recipeOf } from '../checks.js';
import { csaaSettings, swarmChecks, type SwarmOptions } from './options.js';
import { CSAA, searchOnOneHost } from './single-host.js';

/** The options of {@link csaa}. */
export interface CsaaOptions extends SwarmOptions, HostOptions {}

/**
 * The constraint satisfaction ant algorithm of Mertens and Holvoet. Its ants never break a hard rule, and its trails
 * learn both good values and a good order of the variables. It proves only what bounds show.
 * With `hosts`, each host has a swarm and some of the variables, and the ants travel between them.
 */
export function csaa(options?: CsaaOptions): Strategy {
  const checked = checkOptions(options, { ...swarmChecks(), ...hostChecks() }, 'csaa()');
  const { hosts, nextHost, flowControl, migration, ...swarm } = checked;
  const settings = csaaSettings(swarm);
  const engine = { name: CSAA, isComplete: settings.cycles < Infinity };
  if (hosts === undefined) {
    if ((nextHost ?? flowControl ?? migration) !== undefined)
      refuse('The options of csaa()', 'say how ants travel, but give no "hosts". Add it, as in { hosts: 2 }.');
    return builtIn({
      ...engine,
      recipe: recipeOf(CSAA, swarm),
      search: (context) => searchOnOneHost(context, settings),
    });
  }
  if (settings.polish) refuse('The option "polish" of csaa()', 'needs every variable on one host. Leave out "hosts".');
  const spread = hostSettings({ hosts, nextHost, flowControl, migration });
  return builtIn({ ...engine, spreads: true, search: (context) => searchOnHosts(context, settings, spread) });
}
