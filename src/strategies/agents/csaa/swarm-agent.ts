// One host of distributed CSAA (Mertens and Holvoet, 2004). Each turn it fills a swarm from its queue, tops that up
// with new ants, lets them set its own variables, and sends the survivors on.
import type { Random } from '../../../engines/random.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { DIRECTOR, type Agent, type Port } from '../../../messaging/agent.js';
import { compareCosts } from '../../../problem/problem.js';
import type { CsaaSettings } from '../../ants/csaa/options.js';
import type { Swarm } from '../../ants/csaa/swarm.js';
import type { Counted } from '../../ants/finishing.js';
import { Deposits, type Stay } from './deposits.js';
import type { CsaaMessage, Traveller } from './messages.js';
import type { Migration } from './migration.js';
import type { TravelOptions } from './options.js';
import type { Ownership } from './ownership.js';
import { Routes, type Departure } from './routes.js';
import type { Viewpoint } from './viewpoint.js';

type CsaaPort = Port<CsaaMessage>;

export interface SwarmSite {
  readonly host: number;
  readonly swarm: Swarm;
  readonly settings: CsaaSettings;
  readonly travel: Required<TravelOptions>;
  readonly ownership: Ownership;
  readonly viewpoint: Viewpoint;
  readonly random: Random;
  readonly revisitShare?: number;
  readonly migration?: Migration;
  /** The warm start, which the host's first ant follows. */
  readonly guide?: Float64Array;
}

export class SwarmAgent implements Agent<CsaaMessage> {
  /** How many swarms it has finished. */
  cycles = 0;
  private readonly queue: { readonly from: number; readonly traveller: Traveller }[] = [];
  private readonly routes: Routes;
  private readonly deposits: Deposits;
  private readonly newborn: Traveller;
  private readonly pace = new Pace();
  private hasNewVariables = true;
  private reportedChecks = 0;
  private bestCosts: readonly number[] | undefined = undefined;

  constructor(private readonly site: SwarmSite) {
    const { host, swarm, settings, ownership, travel, random, revisitShare = 0 } = site;
    const values = new Array<null>(ownership.loads.reduce((total, load) => total + load)).fill(null);
    const revisits = site.viewpoint.isPrivate ? [...ownership.loads.keys()] : [];
    this.newborn = { values, costs: [], visits: [], revisits, isGuided: false };
    this.routes = new Routes(host, ownership, travel, settings.ants, random);
    this.deposits = new Deposits(swarm, settings, host, ownership.loads.length, revisitShare);
  }

  receive(message: CsaaMessage, from: number, port: CsaaPort): void {
    if (message.type === 'ants') {
      for (const traveller of message.ants) this.queue.push({ from, traveller });
      port.countPeak('longestQueue', this.queue.length);
      if (this.isRetired) port.wake();
    } else if (message.type === 'receipt') this.routes.noteReceipt(from, message.taken, message.strained);
    else if (message.type === 'moved') {
      this.site.ownership.move(message.variable, message.host, message.moves);
      this.hasNewVariables ||= message.host === this.site.host;
    }
  }

  *act(port: CsaaPort): Steps {
    const { swarm, settings, ownership, viewpoint, host, guide } = this.site;
    if (this.isRetired && this.queue.length === 0) return;
    if (this.hasNewVariables) swarm.setVariables(viewpoint.localise(ownership.variablesOf(host)));
    this.hasNewVariables = false;
    const arrivals = this.queue.splice(0, settings.ants);
    const receipts = new Map<number, { taken: number; strained: number }>();
    for (const { from, traveller } of arrivals) {
      const { ant, traveller: after } = yield* this.walk(traveller, port);
      const receipt = receipts.get(from) ?? { taken: 0, strained: 0 };
      const isStrained = ant.failed >= 0 || compareCosts(after.costs, traveller.costs) > 0;
      receipts.set(from, { taken: receipt.taken + 1, strained: receipt.strained + +isStrained });
    }
    for (let born = 0; born < settings.ants - arrivals.length && !this.isRetired; born++)
      yield* this.walk({ ...this.newborn, isGuided: guide !== undefined && this.cycles + born === 0 }, port);

    const groups = yield* this.metered(this.deposits.settle(), port);
    yield* this.migrate(groups, port);
    for (const [from, receipt] of receipts) port.send(from, { type: 'receipt', ...receipt });
    this.sendOn(groups, port);
    port.countPeak('cycles', Math.min(++this.cycles, settings.cycles));
    port.wakeLast();
  }

  /** After its last swarm it makes no more ants, but still serves those that arrive. */
  private get isRetired(): boolean {
    return this.cycles >= this.site.settings.cycles;
  }

  private *walk(arrived: Traveller, port: CsaaPort): Steps<Stay> {
    const { swarm, viewpoint, host, guide } = this.site;
    const advice = { guide: arrived.isGuided ? guide : undefined };
    const walked = yield* this.metered(swarm.walk(viewpoint.read(arrived), advice), port);
    const traveller = viewpoint.write(arrived, walked);
    const firstPath = arrived.visits.find((visit) => visit.host === host)?.path;
    // A refusal can come before the replay has reached this host's own values, which are the ones to blame.
    const walk = firstPath && { path: viewpoint.localise(firstPath), values: viewpoint.read(arrived) };
    const ant = { ...walked, ...walk, score: Float64Array.of(walked.score[0], ...traveller.costs) };
    const stay = { ant, traveller, isRevisit: firstPath !== undefined };
    this.deposits.add(stay, arrived.values.filter((value) => value !== null).length);
    port.count('constructions', 1);
    if (ant.failed >= 0) port.count('failedAnts', 1);
    port.countChecks(0, 1 + (arrived.values.length >> 2));
    if (this.pace.due(16 * arrived.values.length)) yield;
    return stay;
  }

  private *migrate(groups: readonly Stay[][], port: CsaaPort): Steps {
    const { migration, ownership, host } = this.site;
    if (migration === undefined) return;
    const travelled = groups.filter(([best]) => best.traveller.visits.length > 1);
    const witnesses = travelled.flatMap((stays) => stays.filter(({ ant }, rank) => rank === 0 || ant.failed >= 0));
    yield* migration.observe(
      witnesses.map(({ ant }) => ant),
      port,
    );
    const move = migration.nextMove();
    if (move === undefined) return;
    const moves = ownership.movesOf(move.variable) + 1;
    ownership.move(move.variable, move.host, moves);
    this.hasNewVariables = true;
    for (const other of ownership.loads.keys()) if (other !== host) port.send(other, { type: 'moved', ...move, moves });
    port.count('migrations', 1);
  }

  private sendOn(groups: readonly Stay[][], port: CsaaPort): void {
    const departures: Departure[] = [];
    for (const stays of groups) {
      stays.forEach(({ ant, traveller }, rank) => {
        if (ant.failed >= 0) return;
        if (traveller.revisits.length === 0 && !traveller.values.includes(null)) this.report(traveller, port);
        else departures.push({ traveller, merit: traveller.visits.length / (1 + rank) });
      });
    }
    let dropped = departures.length;
    for (const [host, ants] of this.routes.dispatch(departures)) {
      port.send(host, { type: 'ants', ants });
      dropped -= ants.length;
    }
    port.count('droppedAnts', dropped);
  }

  private report({ values, costs }: Traveller, port: CsaaPort): void {
    if (this.bestCosts !== undefined && compareCosts(costs, this.bestCosts) >= 0) return;
    this.bestCosts = costs;
    port.send(DIRECTOR, { type: 'solution', values: values as number[], costs });
  }

  /** Passes the swarm's steps and checks on to the host. */
  private *metered<Result>(work: Counted<Result>, port: CsaaPort): Steps<Result> {
    for (;;) {
      const step = work.next();
      const { checks } = this.site.swarm;
      port.countChecks(checks - this.reportedChecks, step.done ? 0 : (step.value ?? 0));
      this.reportedChecks = checks;
      if (step.done) return step.value;
      yield;
    }
  }
}
