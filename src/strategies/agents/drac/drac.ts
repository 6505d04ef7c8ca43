// Distributed reinforcement of arc consistency (Ben Hassine and Ghédira): the society, and its interface agent.
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Director, Port } from '../../../messaging/agent.js';
import type { Problem } from '../../../problem/problem.js';
import { broadcast, type Society } from '../society.js';
import { RangeEvaluator } from '../terms/range-evaluator.js';
import { termsOf } from '../terms/terms.js';
import { ConstraintAgent, type DracMessage } from './agent.js';
import { relationsOf, requireFewValues } from './relations.js';

export const dracSociety: Society<null, DracMessage> = {
  name: 'drac',
  *roll(problem) {
    const relations = yield* relationsOf(problem);
    const watchers = problem.domains.map((): number[] => []);
    const pace = new Pace();
    let values = 0;
    for (const [address, { scope }] of relations.entries()) {
      for (const variable of scope) {
        watchers[variable].push(address);
        values += problem.domains[variable].size;
      }
      requireFewValues(values);
      if (pace.due(scope.length)) yield;
    }
    const evaluator = new RangeEvaluator(problem);
    return {
      size: relations.length,
      create: (address) => new ConstraintAgent(address, relations[address], watchers, evaluator),
    };
  },
};

export class InterfaceAgent implements Director<DracMessage> {
  /** It waits until the agents have stopped. */
  readonly isDone = false;
  /** Unknown until a wipe-out or the fixpoint. */
  isConsistent: boolean | undefined = undefined;
  /** By variable: 1 at each position that an agent has deleted. */
  readonly deleted = new Map<number, Uint8Array>();
  private agentCount: number | undefined = undefined;
  private hasStoppedAgents = false;

  constructor(private readonly problem: Problem) {}

  receive(message: DracMessage, _: number, port: Port<DracMessage>): void {
    if (message.type === 'reduceDomains') {
      const marks = this.deleted.get(message.variable) ?? new Uint8Array(this.problem.domains[message.variable].size);
      this.deleted.set(message.variable, marks);
      for (const position of message.positions) marks[position] = 1;
    } else {
      this.isConsistent = false;
      port.wake();
    }
  }

  *act(port: Port<DracMessage>): Steps {
    if (this.agentCount === undefined) {
      const { all } = yield* termsOf(this.problem);
      if (yield* new RangeEvaluator(this.problem).isBrokenOutright(all)) this.isConsistent = false;
      this.agentCount = (yield* relationsOf(this.problem)).length;
      port.count('agents', this.agentCount);
    }
    if (this.isConsistent === false) yield* this.stopAgents(port);
  }

  *onQuiet(port: Port<DracMessage>): Steps {
    this.isConsistent ??= true;
    yield* this.stopAgents(port);
  }

  private *stopAgents(port: Port<DracMessage>): Steps {
    if (this.hasStoppedAgents) return;
    this.hasStoppedAgents = true;
    yield* broadcast(port, this.agentCount ?? 0, { type: 'stopLocalBehavior' });
  }
}
