// The options of a negotiation, and their checks.
import { refuse, requireOptions, requireRecord } from '../../expressions/arguments.js';
import { describe } from '../../expressions/errors.js';
import { MOST_HOSTS, travelChecks, type TravelOptions } from '../../strategies/agents/csaa/options.js';
import { checkOptions, numberIn, oneOf } from '../../strategies/ants/checks.js';
import { swarmChecks, type SwarmOptions } from '../../strategies/ants/csaa/options.js';
import { requireSolveOptions, type SolveOptions } from '../options.js';
import type { Party } from './protocol.js';

/** The options of `negotiate()`. Limits and `seed` mean what they do in `solve()`. */
export interface NegotiateOptions
  extends
    Pick<SolveOptions, 'timeLimitMs' | 'stallLimitMs' | 'targetCost' | 'maxSteps' | 'signal' | 'seed'>,
    TravelOptions {
  /** How each party's swarm behaves, as in `csaa()`. */
  swarm?: Omit<SwarmOptions, 'cycles' | 'polish'>;
  /**
   * Whether a complete ant goes back to every party (the default), or only to those that said they had rules left to
   * check. The second sends less, and shows who has such rules.
   */
  revisit?: 'all' | 'unchecked';
  /** The share of its pheromone that an ant lays on the revisit, from 0 to 1. It lays the rest at first. Default 0.5. */
  revisitShare?: number;
  /** A party that takes longer over one request ends the run with an error. Default 30,000. */
  replyLimitMs?: number;
}

export function requireParties(parties: Readonly<Record<string, Party>>): Record<string, Party> {
  const what = 'The first argument of negotiate()';
  const entries = Object.entries(requireRecord(parties, what));
  if (entries.length < 1 || entries.length > MOST_HOSTS)
    refuse(what, `names ${entries.length} parties. Name 1 to ${MOST_HOSTS}, as in { north, south }.`);
  for (const [name, party] of entries) {
    if (typeof party?.handle !== 'function')
      refuse(
        `Party ${describe(name)}`,
        'has no handle(). Pass the result of party(), or an object that forwards to one.',
      );
  }
  return Object.fromEntries(entries);
}

export function requireNegotiateOptions(options: NegotiateOptions | undefined): NegotiateOptions {
  const limits = ['timeLimitMs', 'stallLimitMs', 'targetCost', 'maxSteps', 'signal', 'seed'] as const;
  const checks = {
    ...travelChecks(),
    revisit: oneOf('all', 'unchecked'),
    revisitShare: numberIn(0, 1),
    replyLimitMs: numberIn(0, Infinity),
  };
  const own = Object.keys(checks) as (keyof typeof checks)[];
  const given = requireOptions(options, [...limits, ...own, 'swarm'], 'The options of negotiate()');
  const pick = (names: readonly (keyof NegotiateOptions)[]): object =>
    Object.fromEntries(names.map((name) => [name, given[name]]));
  const forSwarm = Object.entries(swarmChecks()).filter(([name]) => name !== 'cycles' && name !== 'polish');
  return {
    ...requireSolveOptions(pick(limits), 'negotiate()'),
    ...checkOptions(pick(own), checks, 'negotiate()'),
    swarm: checkOptions(given.swarm as object, Object.fromEntries(forSwarm), 'the swarm of negotiate()'),
  };
}
