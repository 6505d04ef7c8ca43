// Where one host sends its ants next, and how many may go.
import type { Random } from '../../../engines/random.js';
import type { Traveller } from './messages.js';
import type { TravelOptions } from './options.js';
import type { Ownership } from './ownership.js';

/** So many swarms' ants may wait at a host, which is about how long a receipt takes to come back. */
const WINDOW = 3;
const EVAPORATION = 0.1;
/** Every host keeps some chance of being next. */
const FAINTEST_TRAIL = 0.1;

export interface Departure {
  readonly traveller: Traveller;
  /** Its claim on a place, if not all can go. */
  readonly merit: number;
}

export class Routes {
  /** By host: the recent share of this host's ants that failed or paid there. */
  private readonly trails: number[];
  /** By host: the ants sent there that it has not yet taken from its queue. */
  private readonly waiting: number[];
  /** The most ants that go to one host from one swarm. */
  private readonly quota: number;

  constructor(
    private readonly host: number,
    private readonly ownership: Ownership,
    private readonly options: Required<TravelOptions>,
    swarmSize: number,
    private readonly random: Random,
  ) {
    const hostCount = ownership.loads.length;
    this.trails = new Array<number>(hostCount).fill(0);
    this.waiting = new Array<number>(hostCount).fill(0);
    // Among equal hosts, one ant in `hostCount` ends its journey on each.
    this.quota = options.flowControl ? Math.ceil((swarmSize * (hostCount - 1)) / hostCount) : Infinity;
  }

  noteReceipt(from: number, taken: number, strained: number): void {
    this.waiting[from] -= taken;
    this.trails[from] += EVAPORATION * (strained / taken - this.trails[from]);
  }

  /** The ants that go, by host. The rest die. Receipts free places, so the flow follows each host's throughput. */
  dispatch(departures: readonly Departure[]): Map<number, Traveller[]> {
    // Sorting by these keys draws without replacement, in proportion to merit.
    const drawn = departures.map(({ traveller, merit }) => ({ traveller, key: this.random.next() ** (1 / merit) }));
    const leaving = new Map<number, Traveller[]>();
    for (const { traveller } of drawn.sort((first, second) => second.key - first.key)) {
      const host = this.nextHost(traveller);
      if (this.waiting[host] >= WINDOW * this.quota || leaving.get(host)?.length === this.quota) continue;
      this.waiting[host]++;
      if (!leaving.get(host)?.push(traveller)) leaving.set(host, [traveller]);
    }
    return leaving;
  }

  /** It goes by the values that are missing, not by the hosts visited, as variables may have moved. */
  private nextHost({ values, revisits }: Traveller): number {
    const needed = new Set<number>();
    values.forEach((value, variable) => value === null && needed.add(this.ownership.hostOf(variable)));
    const hosts = needed.size > 0 ? [...needed] : revisits;
    if (this.options.nextHost === 'order') {
      const { length } = this.trails;
      const ahead = (host: number): number => (host - this.host + length) % length;
      return hosts.reduce((nearest, host) => (ahead(host) < ahead(nearest) ? host : nearest));
    }
    const weightOf = (host: number): number => FAINTEST_TRAIL + this.trails[host];
    let mark = this.random.next() * hosts.reduce((total, host) => total + weightOf(host), 0);
    return hosts.find((host) => (mark -= weightOf(host)) < 0) ?? hosts[0];
  }
}
