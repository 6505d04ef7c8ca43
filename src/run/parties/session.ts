// One party's part in one negotiation: a CSAA host whose problem holds that party's rules alone.
import { compile } from '../../compile/compile.js';
import { Random } from '../../engines/random.js';
import { decisionsAmong } from '../../expressions/graph.js';
import { Statement } from '../../expressions/rules.js';
import type { Steps } from '../../expressions/steps.js';
import { toStored } from '../../expressions/stored-values.js';
import type { Variable } from '../../expressions/variables.js';
import { Host } from '../../messaging/host.js';
import type { Packet } from '../../messaging/transport.js';
import type { CsaaMessage } from '../../strategies/agents/csaa/messages.js';
import { Ownership } from '../../strategies/agents/csaa/ownership.js';
import { SwarmAgent } from '../../strategies/agents/csaa/swarm-agent.js';
import { PrivateViewpoint } from '../../strategies/agents/csaa/viewpoint.js';
import { csaaSettings } from '../../strategies/ants/csaa/options.js';
import { Swarm } from '../../strategies/ants/csaa/swarm.js';
import { Checker } from '../checker.js';
import { locate } from './entries.js';
import type { Agenda, Judgement, Turn } from './protocol.js';

/** A turn is one swarm, or so many steps of one, so that a party always answers soon. */
const LONGEST_TURN = 100_000;

export class Session {
  static *open(own: Statement, decided: readonly Variable[], agenda: Agenda, seat: number): Steps<Session> {
    const { travel, revisit, revisitShare } = agenda;
    const { places, owners } = locate(own, agenda);
    const checker = yield* Checker.create(withLevels(own, agenda.levels));
    const problem = yield* compile(checker.statement, checker.graph);
    const watched = decisionsAmong(checker.graph.nodes).map(({ index }) => index);
    const viewpoint = new PrivateViewpoint(seat, problem, places, watched, revisit);
    const settings = csaaSettings(agenda.settings);
    const random = new Random(`${agenda.seed}/${seat}`);
    const swarm = yield* Swarm.create(problem, settings, random);
    const ownership = new Ownership(owners, agenda.entries.length);
    const agent = new SwarmAgent({ host: seat, swarm, settings, travel, ownership, viewpoint, random, revisitShare });
    const residents = agenda.entries.map((_, other) => (other === seat ? agent : undefined));
    const outbox: Packet<CsaaMessage>[] = [];
    const transport = { send: (packet: Packet<CsaaMessage>): unknown => outbox.push(packet) };
    const host = new Host(seat + 1, { hostCount: residents.length }, residents, transport, random);
    return new Session(decided, checker, viewpoint, agent, host, outbox);
  }

  private constructor(
    private readonly decided: readonly Variable[],
    private readonly checker: Checker,
    private readonly viewpoint: PrivateViewpoint,
    private readonly agent: SwarmAgent,
    private readonly host: Host<CsaaMessage>,
    private readonly outbox: Packet<CsaaMessage>[],
  ) {}

  *takeTurn(packets: Turn['packets'], budget: number): Steps<Turn> {
    const { agent, host } = this;
    const { cycles } = agent;
    for (const packet of packets) host.accept(packet);
    let steps = 0;
    while (agent.cycles === cycles && host.hasWork && steps < Math.min(budget, LONGEST_TURN)) {
      steps += host.run(1);
      yield;
    }
    return { packets: this.outbox.splice(0), steps, tally: host.tally };
  }

  *judge(values: readonly number[]): Steps<Judgement> {
    const { assignment, feasible, costs } = yield* this.checker.check(this.viewpoint.read({ values }));
    const stored = this.decided.map((variable) => [variable.name, toStored(variable, assignment)]);
    return { feasible, costs, values: Object.fromEntries(stored) };
  }
}

/** Every party's costs then have the same levels, and add up. */
function withLevels(statement: Statement, levels: readonly number[]): Statement {
  return Object.assign(Object.create(Statement.prototype) as Statement, statement, { levels });
}
