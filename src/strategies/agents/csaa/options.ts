// The options that spread `csaa()` over hosts, and the placement that follows from them.
import { refuse, requireBoolean, requireList } from '../../../expressions/arguments.js';
import { describe } from '../../../expressions/errors.js';
import { countIn, numberIn, oneOf, type Check } from '../../ants/checks.js';
import type { SearchContext } from '../../search.js';

/** A variable, or its name. */
export type VariableName = string | { readonly name: string };

/** How ants travel between hosts. */
export interface TravelOptions {
  /** Whether ants visit hosts in a fixed order (the default), or follow trails that lead to the hardest host first. */
  nextHost?: 'order' | 'pheromone';
  /** Whether a host sends only as many ants as the next can take, in favour of the better ones. Default true. */
  flowControl?: boolean;
}

/** How `csaa()` is spread over hosts. */
export interface HostOptions extends TravelOptions {
  /** A number of hosts, or a list of variables for each. Variables that are not listed are spread at random. */
  hosts?: number | Iterable<Iterable<VariableName>>;
  /**
   * Whether a variable moves to the host that it most often breaks rules with. A number is the lead that the trace for
   * that host needs: `true` is 2, or one more rule of average priority broken in a swarm of five.
   * Default true if `hosts` is a number.
   */
  migration?: boolean | number;
}

export const MOST_HOSTS = 256;
const THRESHOLD = 2;

export function travelChecks(): Record<keyof TravelOptions, Check> {
  return { nextHost: oneOf('order', 'pheromone'), flowControl: requireBoolean };
}

/** A list in `hosts` may be one that can be read only once, so `hostSettings` checks it. */
export function hostChecks(): Record<keyof HostOptions, Check> {
  return {
    ...travelChecks(),
    hosts: (value, what) => typeof value === 'object' || countIn(1, MOST_HOSTS)(value, what),
    migration: (value, what) => typeof value === 'boolean' || numberIn(0, 1e9, ' Or pass true or false.')(value, what),
  };
}

export interface HostSettings extends Required<TravelOptions> {
  readonly hostCount: number;
  /** The host of each listed variable, by name. */
  readonly listed: ReadonlyMap<string, number>;
  /** The trace at which a variable migrates, if any does. */
  readonly threshold: number | null;
}

export function requireNames(variables: Iterable<VariableName>, what: string): string[] {
  return requireList(variables, what).map((item) => {
    const name = typeof item === 'string' ? item : item?.name;
    return typeof name === 'string' ? name : refuse(what, `must hold variables or names, but holds ${describe(item)}.`);
  });
}

/** The options have passed `hostChecks`. */
export function hostSettings(options: HostOptions): HostSettings {
  const what = 'The option "hosts" of csaa()';
  const { hosts = 1, nextHost = 'order', flowControl = true, migration = typeof hosts === 'number' } = options;
  const lists = typeof hosts === 'number' ? [] : requireList(hosts, what);
  const hostCount = typeof hosts === 'number' ? hosts : lists.length;
  if (hostCount < 1 || hostCount > MOST_HOSTS) refuse(what, `lists ${hostCount} hosts. List 1 to ${MOST_HOSTS}.`);
  const listed = new Map<string, number>();
  lists.forEach((list, host) => {
    for (const name of requireNames(list, `Host ${host} in the option "hosts"`)) {
      if ((listed.get(name) ?? host) !== host) refuse(what, `puts ${describe(name)} on two hosts. Choose one.`);
      listed.set(name, host);
    }
  });
  const threshold = migration === false ? null : migration === true ? THRESHOLD : migration;
  return { hostCount, listed, nextHost, flowControl, threshold };
}

/** By variable: its host. The parts of an interval share a name, and so a host. */
export function place({ problem, random, nameOf }: SearchContext, { hostCount, listed }: HostSettings): number[] {
  const names = problem.domains.map((_, variable) => nameOf(variable));
  const hosts = new Map(listed);
  const known = new Set(names);
  for (const name of listed.keys()) {
    if (!known.has(name))
      refuse('The option "hosts"', `names ${describe(name)}, which is no variable of this model. Leave it out.`);
  }
  const unlisted = [...known].filter((name) => !listed.has(name));
  random.shuffle([...unlisted.keys()]).forEach((index, turn) => hosts.set(unlisted[index], turn % hostCount));
  return names.map((name) => hosts.get(name) as number);
}
