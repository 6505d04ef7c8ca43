// Runs a negotiation: it passes packets between the parties in rounds, and has every party check a solution before
// anyone sees it. It holds no rule.
import { refuse } from '../../expressions/arguments.js';
import { describe } from '../../expressions/errors.js';
import type { Values } from '../../expressions/stored-values.js';
import { combineTallies, type Tally } from '../../messaging/tally.js';
import { HOME, type Packet } from '../../messaging/transport.js';
import { compareCosts } from '../../problem/problem.js';
import { portable, SolutionCollector } from '../../strategies/agents/csaa/hosts.js';
import type { CsaaMessage } from '../../strategies/agents/csaa/messages.js';
import { createHome } from '../../strategies/agents/society.js';
import { csaaSettings } from '../../strategies/ants/csaa/options.js';
import { Incumbent, type Found } from '../../strategies/incumbent.js';
import { Clock, type StoppedBy } from '../clock.js';
import { total } from '../solution.js';
import type { NegotiateOptions } from './options.js';
import { PROTOCOL, type Agenda, type Introduction, type Party } from './protocol.js';
import { Table } from './table.js';

/** Values that meet every party's hard rules. A party sees its own violations with `model.evaluate(values)`. */
export interface Agreement {
  /** Every party's variables by name, as in `solution.values`. */
  readonly values: Values;
  /** The parties' costs added up: one for each level that any of them uses, highest first. */
  readonly costs: readonly number[];
  /** The sum of `costs`. */
  readonly cost: number;
  readonly elapsedMs: number;
}

export class Mediator {
  readonly clock: Clock;
  best: Agreement | undefined = undefined;
  private readonly table: Table;
  private tallies: Tally[] = [];
  private solutions = 0;
  private compileMs = 0;

  constructor(
    parties: Readonly<Record<string, Party>>,
    private readonly options: NegotiateOptions,
  ) {
    this.clock = new Clock(options);
    this.table = new Table(parties, this.clock, options.replyLimitMs ?? 30_000);
  }

  get counters(): Record<string, number> & { compileMs: number; solutions: number } {
    return { ...combineTallies(this.tallies), compileMs: this.compileMs, solutions: this.solutions };
  }

  async *run(): AsyncGenerator<Agreement, StoppedBy, void> {
    const { table, clock } = this;
    try {
      const introductions = await table.askAll(() => ({ type: 'introduce', protocol: PROTOCOL }));
      const agenda = introductions && this.agendaFor(introductions);
      const sessions = agenda && (await table.askAll((seat) => ({ type: 'open', agenda, seat })));
      this.compileMs = clock.elapsedMs;
      return sessions === undefined ? (clock.interruption() as StoppedBy) : yield* this.search(sessions);
    } finally {
      table.close();
    }
  }

  private agendaFor(introductions: readonly Introduction[]): Agenda {
    const { swarm, nextHost = 'order', flowControl = true, revisit = 'all', revisitShare = 0.5, seed } = this.options;
    const deciders = new Map<string, string>();
    introductions.forEach(({ entries }, seat) => {
      const party = describe(this.table.names[seat]);
      for (const { name } of entries) {
        if (deciders.has(name))
          refuse(
            `Variable ${describe(name)}`,
            `is decided by both ${deciders.get(name)} and ${party}. Leave it to one.`,
          );
        deciders.set(name, party);
      }
    });
    return {
      entries: introductions.map(({ entries }) => entries),
      levels: [...new Set(introductions.flatMap(({ levels }) => levels))].sort((first, second) => second - first),
      settings: portable(csaaSettings(swarm)),
      travel: { nextHost, flowControl },
      revisit,
      revisitShare,
      seed: String(seed ?? 0),
    };
  }

  private async *search(sessions: readonly string[]): AsyncGenerator<Agreement, StoppedBy, void> {
    const { table, clock } = this;
    const incumbent = new Incumbent([]);
    const plan = { hostCount: sessions.length, options: null, seed: '' };
    const home = createHome(new SolutionCollector(incumbent), plan, { send: () => undefined });
    let waiting: Packet<CsaaMessage>[] = [];
    clock.beginSearch();
    while (this.reasonToStop() === undefined) {
      const steps = Math.ceil(Math.min(clock.stepsLeft(), Number.MAX_SAFE_INTEGER) / sessions.length);
      const turns = await table.askAll((seat) => {
        const packets = waiting.filter(({ to }) => to === seat + 1);
        return { type: 'turn', session: sessions[seat], packets, steps };
      });
      if (turns === undefined) break;
      this.tallies = turns.map(({ tally }) => tally);
      clock.steps += total(turns.map((turn) => turn.steps));
      waiting = turns.flatMap(({ packets }) => packets);
      const earlier = incumbent.best;
      for (const packet of waiting) if (packet.to === HOME) home.accept(packet);
      while (home.hasWork) home.run(1024);
      const agreement = incumbent.best === earlier ? undefined : await this.confirm(incumbent.best as Found, sessions);
      if (agreement !== undefined) yield* this.publish(agreement);
      if (clock.isSliceOver) await clock.endSlice();
    }
    return this.reasonToStop() as StoppedBy;
  }

  private reasonToStop(): StoppedBy | undefined {
    const { best } = this;
    if (best?.costs.length === 0) return 'proof';
    return best !== undefined && best.cost <= (this.options.targetCost ?? -Infinity)
      ? 'target'
      : this.clock.limitReached();
  }

  private async confirm({ values, costs }: Found, sessions: readonly string[]): Promise<Agreement | undefined> {
    const judgements = await this.table.askAll((seat) => ({
      type: 'judge',
      session: sessions[seat],
      values: [...values],
    }));
    if (judgements === undefined) return undefined;
    const sums = costs.map((_, level) => total(judgements.map((judgement) => judgement.costs[level])));
    if (!judgements.every(({ feasible }) => feasible) || compareCosts(sums, costs) !== 0) {
      throw new Error(
        "A solution failed the parties' check. Make sure that every rule's function is pure, and that the total cost " +
          'stays within ±2^53. If so, this is a fault in myrmex.',
      );
    }
    const entries = judgements.flatMap((judgement) => Object.entries(judgement.values));
    return { values: Object.fromEntries(entries), costs: sums, cost: total(sums), elapsedMs: this.clock.elapsedMs };
  }

  private *publish(agreement: Agreement): Generator<Agreement, void, void> {
    this.best = agreement;
    this.solutions++;
    yield agreement;
    // Time spent in the reader's loop is no stall.
    this.clock.noteImprovement();
  }
}
