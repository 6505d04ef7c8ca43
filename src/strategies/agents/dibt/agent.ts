// One variable's agent in distributed backtracking. The paper's Algorithm 2 is incomplete; docs/papers.md has the repair.
// Invariant: a value that the agent has given up cannot be extended to its subtree under its present view.
import { valueAt, type Domain } from '../../../expressions/domain.js';
import type { Steps } from '../../../expressions/steps.js';
import { DIRECTOR, type Agent, type Port } from '../../../messaging/agent.js';
import type { DibtMessage } from './messages.js';
import type { Ordering } from './ordering.js';
import type { ValueFilter } from './value-filter.js';

type DibtPort = Port<DibtMessage>;

export class DibtAgent implements Agent<DibtMessage> {
  private ancestors: readonly number[] | undefined = undefined;
  private readonly subscribers: number[] = [];
  private readonly treeChildren: number[] = [];
  private readonly view = new Map<number, number>();
  /** Values are tried in a circle, so those given up under this view are the ones just before the present value. */
  private givenUp = 0;
  private isRejected = false;
  private isDead = false;
  private mustChoose = false;
  private hasAnnounced = false;

  constructor(
    private readonly variable: number,
    private readonly domain: Domain,
    private position: number,
    private readonly neighbours: Int32Array,
    private readonly ordering: Ordering,
    private readonly filter: ValueFilter,
  ) {}

  receive(message: DibtMessage, from: number, port: DibtPort): void {
    switch (message.type) {
      case 'infoVal':
        return this.noteValue(from, message.value, port);
      case 'btSet':
        return this.noteFailure(message.variables, message.values, port);
      case 'priority':
        this.ordering.notePriority(from, message.priority);
        return port.wake();
      case 'level':
        this.ordering.noteLevel(from, message.level);
        return port.wake();
      case 'links':
        for (const place of message.places) this.ordering.link(place);
        return port.wake();
      case 'connect':
        return this.connect(port);
      case 'subscribe':
        this.subscribers.push(from);
        if (message.isTreeChild) this.treeChildren.push(from);
        return;
      case 'search':
        // What was given up under one bound stays so under a tighter one.
        this.filter.bound = message.bound;
        this.mustChoose = true;
        return port.wake();
      case 'report':
        return port.send(DIRECTOR, { type: 'value', value: this.value });
    }
  }

  *act(port: DibtPort): Steps {
    if (this.ancestors === undefined) return this.ordering.advance(port);
    if (this.mustChoose) yield* this.choose(port);
    if (this.isDead) this.backtrack(this.ancestors, port);
  }

  private get value(): number {
    return valueAt(this.domain, this.position);
  }

  private connect(port: DibtPort): void {
    const ancestors = (this.ancestors = this.ordering.ancestors());
    this.filter.adopt(this.ordering.parents);
    for (const ancestor of ancestors)
      port.send(ancestor, { type: 'subscribe', isTreeChild: ancestor === ancestors.at(-1) });
  }

  private noteValue(from: number, value: number, port: DibtPort): void {
    if (this.view.get(from) !== value) {
      this.view.set(from, value);
      this.givenUp = 0;
      this.isRejected = false;
      this.mustChoose = true;
    }
    if (this.mustChoose || this.isDead) port.wake();
  }

  private noteFailure(variables: readonly number[], values: readonly number[], port: DibtPort): void {
    const isCurrent = variables.every(
      (variable, index) => values[index] === (variable === this.variable ? this.value : this.view.get(variable)),
    );
    if (this.isDead || !isCurrent) return;
    this.isRejected = this.mustChoose = true;
    port.wake();
  }

  private *choose(port: DibtPort): Steps {
    const { filter, position: old } = this;
    const { size } = this.domain;
    const end = old + size - this.givenUp;
    yield* filter.load(this.neighbours, this.view, port);
    let found = yield* filter.firstAllowed(old + +this.isRejected, Math.min(size, end), port);
    if (found < 0 && end > size) found = yield* filter.firstAllowed(0, end - size, port);

    this.mustChoose = this.isRejected = false;
    this.isDead = found < 0;
    this.givenUp = this.isDead ? size : this.givenUp + ((found - old + size) % size);
    if (!this.isDead) this.position = found;
    if (this.position !== old || !this.hasAnnounced) this.announce(this.subscribers, port);
    // A dead child whose btSet was ignored would wait for ever without this.
    else if (!this.isDead) this.announce(this.treeChildren, port);
    this.hasAnnounced = true;
  }

  private announce(listeners: readonly number[], port: DibtPort): void {
    const message: DibtMessage = { type: 'infoVal', value: this.value };
    for (const listener of listeners) port.send(listener, message);
    port.count('searchMessages', listeners.length);
  }

  private backtrack(variables: readonly number[], port: DibtPort): void {
    if (variables.length === 0) return port.send(DIRECTOR, { type: 'noSolution' });
    if (this.view.size < variables.length) return;
    const values = variables.map((variable) => this.view.get(variable) as number);
    port.send(variables[variables.length - 1], { type: 'btSet', variables, values });
    port.count('searchMessages', 1);
  }
}
