// A constraint agent of DRAC: it deletes the values that its rule cannot support, and tells the others that hold them.
import { firstAtLeast } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { DIRECTOR, type Agent, type Port } from '../../../messaging/agent.js';
import type { RangeEvaluator } from '../terms/range-evaluator.js';
import { SupportSearch, type Relation } from './support-search.js';
import { Supports } from './supports.js';

interface Reduction {
  readonly type: 'reduceDomains';
  readonly variable: number;
  readonly positions: readonly number[];
}

/** The paper's names. `stopBehavior` reports a wipe-out to the interface, which ends a run with `stopLocalBehavior`. */
export type DracMessage = Reduction | { readonly type: 'stopBehavior' } | { readonly type: 'stopLocalBehavior' };

export class ConstraintAgent implements Agent<DracMessage> {
  private readonly supports: Supports;
  private readonly search: SupportSearch;
  private unread: Reduction[] = [];
  /** By place: its own deletions that the others have not heard of. */
  private readonly deleted = new Map<number, number[]>();
  private hasStarted = false;
  private isStopped = false;

  /** `watchers` lists, for each variable, the agents that hold a copy of its domain. */
  constructor(
    private readonly address: number,
    private readonly relation: Relation,
    private readonly watchers: readonly (readonly number[])[],
    private readonly evaluator: RangeEvaluator,
  ) {
    this.supports = new Supports(relation.scope.map((variable) => evaluator.problem.domains[variable].size));
    this.search = new SupportSearch(evaluator, relation, this.supports);
  }

  receive(message: DracMessage, _: number, port: Port<DracMessage>): void {
    if (message.type !== 'reduceDomains') this.isStopped = true;
    else if (!this.isStopped) {
      this.unread.push(message);
      port.wake();
    }
  }

  *act(port: Port<DracMessage>): Steps {
    if (this.isStopped) return;
    if (!this.hasStarted) yield* this.start(port);
    yield* this.propagate(port);
    if (this.supports.isWipedOut) {
      this.isStopped = true;
      port.send(DIRECTOR, { type: 'stopBehavior' });
    } else yield* this.report(port);
  }

  private *start(port: Port<DracMessage>): Steps {
    const { supports } = this;
    this.hasStarted = true;
    for (const [place, size] of supports.sizes.entries()) {
      for (let position = 0; position < size && !supports.isWipedOut; position++) {
        if (supports.needsSupport(place, position)) yield* this.revise(place, position, port);
      }
    }
    port.count('startupChecks', this.search.checks);
  }

  private *propagate(port: Port<DracMessage>): Steps {
    const { supports, unread } = this;
    const { orphans } = supports;
    this.unread = [];
    for (const { variable, positions } of unread) {
      const place = firstAtLeast(this.relation.scope, variable);
      for (const position of positions) {
        supports.delete(place, position);
        if (this.evaluator.isPauseDue()) yield;
      }
    }
    for (let next = 0; next < orphans.length && !supports.isWipedOut; next += 2) {
      const [place, position] = [orphans[next], orphans[next + 1]];
      if (supports.needsSupport(place, position)) yield* this.revise(place, position, port);
    }
    orphans.length = 0;
  }

  private *revise(place: number, position: number, port: Port<DracMessage>): Steps {
    const { supports, search, deleted } = this;
    const support = yield* search.seek(place, position, port);
    if (support === undefined) {
      supports.delete(place, position);
      if (!deleted.get(place)?.push(position)) deleted.set(place, [position]);
    } else supports.add(support, place);
    if (this.evaluator.isPauseDue()) yield;
  }

  private *report(port: Port<DracMessage>): Steps {
    const pace = new Pace();
    for (const [place, positions] of this.deleted) {
      const variable = this.relation.scope[place];
      const message: DracMessage = { type: 'reduceDomains', variable, positions };
      port.send(DIRECTOR, message);
      for (const watcher of this.watchers[variable]) {
        if (watcher !== this.address) port.send(watcher, message);
        if (pace.due()) yield;
      }
    }
    this.deleted.clear();
  }
}
