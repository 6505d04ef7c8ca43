// How an algorithm's agents come to live on hosts. A host is made from plain data: the problem and a plan.
import { Random } from '../../engines/random.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import type { Agent, Director, Port } from '../../messaging/agent.js';
import { Host, hostOf, type Layout } from '../../messaging/host.js';
import { SimulatedNetwork, type Conditions } from '../../messaging/simulated-network.js';
import { combineTallies } from '../../messaging/tally.js';
import { HOME, type Transport } from '../../messaging/transport.js';
import type { Problem } from '../../problem/problem.js';
import type { SearchContext } from '../search.js';
import { preside } from './remote.js';

/** Plain JSON, the same for every host of a run. */
export interface Plan<Options> extends Layout {
  readonly options: Options;
  readonly seed: string;
}

/** The agents of one problem, not yet made. Those made from one roll may share scratch space. */
export interface Roll<Message> {
  readonly size: number;
  create(address: number): Agent<Message> | Steps<Agent<Message>>;
}

/** An algorithm, but for its director, which stays with the caller. */
export interface Society<Options, Message> {
  readonly name: string;
  roll(problem: Problem, plan: Plan<Options>, random: Random): Steps<Roll<Message>>;
}

/** Makes host `index`, from 1 to `plan.hostCount`. */
export function* createHost<Options, Message>(
  society: Society<Options, Message>,
  problem: Problem,
  plan: Plan<Options>,
  index: number,
  transport: Transport<Message>,
): Steps<Host<Message>> {
  const random = new Random(`${plan.seed}/${index}`);
  const roll = yield* society.roll(problem, plan, random);
  const residents: (Agent<Message> | undefined)[] = [];
  const pace = new Pace();
  for (let address = 0; address < roll.size; address++) {
    const made = hostOf(plan, address) === index ? roll.create(address) : undefined;
    residents.push(made === undefined || 'act' in made ? made : yield* made);
    if (pace.due(made === undefined ? 0 : 256)) yield;
  }
  return new Host(index, plan, residents, transport, random);
}

export function createHome<Message>(
  director: Director<Message>,
  plan: Plan<unknown>,
  transport: Transport<Message>,
): Host<Message> {
  return new Host(HOME, plan, [], transport, new Random(`${plan.seed}/${HOME}`), director);
}

/** How the agents are spread and delayed in this process. By default they share one host. */
export type Setting<Message> = Partial<Layout> & Conditions<Message>;

/** Runs a society on the run's workers, or else on the in-process network, until its director is done. */
export function* convene<Options, Message>(
  context: Pick<SearchContext, 'problem' | 'random' | 'budget' | 'count' | 'venue'>,
  society: Society<Options, Message>,
  options: Options,
  director: Director<Message>,
  setting: Setting<Message> = {},
): Generator<number | void, void, void> {
  const { problem, random, budget, venue } = context;
  const { hostCount = venue?.size ?? 1, placement } = setting;
  const plan: Plan<Options> = { options, hostCount, placement, seed: `${random.bits()}/${random.bits()}` };
  if (venue !== undefined) {
    venue.open(society.name, plan);
    return yield* preside(createHome(director, plan, venue), venue, context.count);
  }
  const network = new SimulatedNetwork(random, setting);
  network.join(createHome(director, plan, network));
  try {
    for (let index = 1; index <= hostCount; index++)
      network.join(yield* createHost(society, problem, plan, index, network));
    while (!network.isOver) yield network.advance(Math.max(1, budget.stepsLeft()));
  } finally {
    const totals = combineTallies(network.hosts.map(({ tally }) => tally));
    for (const [counter, amount] of Object.entries(totals)) context.count(counter, amount);
  }
}

export function* broadcast<Message>(port: Port<Message>, agentCount: number, message: Message): Steps {
  const pace = new Pace();
  for (let address = 0; address < agentCount; address++) {
    port.send(address, message);
    if (pace.due()) yield;
  }
}

/** JSON has no NaN, so a missing value travels as `null`. */
export type PartialValues = readonly (number | null)[];

export function toPartialValues(values: Float64Array): PartialValues {
  return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
}
