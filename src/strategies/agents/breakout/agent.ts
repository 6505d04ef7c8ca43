// One variable's agent in iterative distributed breakout. A round has two exchanges with the neighbours: values, then
// gains. No neighbour can be more than one exchange ahead, so counting the messages of each kind keeps the rounds apart.
import { firstAtLeast } from '../../../expressions/domain.js';
import type { Steps } from '../../../expressions/steps.js';
import { DIRECTOR, type Agent, type Port } from '../../../messaging/agent.js';
import type { Landscape } from './landscape.js';
import type { BreakoutMessage, Improve } from './messages.js';

type BreakoutPort = Port<BreakoutMessage>;

/** An agent with no neighbour and a sampled domain gives up after so many rounds without a gain. */
const LONE_PATIENCE = 200;

export class BreakoutAgent implements Agent<BreakoutMessage> {
  private phase: 'start' | 'values' | 'gains' | 'stopped' = 'start';
  private round = 0;
  private readonly view: number[];
  private valuesHeard = 0;
  private gainsHeard = 0;
  private isMeasured = false;
  /** What its best move would save, while that is known. */
  private knownGain: number | undefined = undefined;
  private gain = 0;
  /** The best gain that a neighbour has offered in this round, and who offered it. */
  private rivalGain = 0;
  private rival = 0;
  private fruitlessRounds = 0;
  private readonly own = { bound: Number.MAX_VALUE, counter: 0, worst: 0 };
  /** The least bound and counter, and the highest cost, that the neighbours have sent in this round. */
  private readonly heard = { bound: Number.MAX_VALUE, counter: Number.MAX_VALUE, worst: 0 };

  /** No agent that it can reach is more than `reach` links away. */
  constructor(
    private readonly variable: number,
    private value: number,
    private readonly neighbours: Int32Array,
    private readonly reach: number,
    private readonly landscape: Landscape,
  ) {
    this.view = Array.from(neighbours, () => NaN);
  }

  receive(message: BreakoutMessage, from: number, port: BreakoutPort): void {
    if (message.type === 'ok') {
      const index = firstAtLeast(this.neighbours, from);
      this.isMeasured &&= this.view[index] === message.value;
      this.view[index] = message.value;
      this.valuesHeard++;
    } else if (message.type === 'improve') this.noteGain(message, from);
    this.proceed(port);
  }

  *act(port: BreakoutPort): Steps {
    if (this.phase === 'start') this.announce(port);
    else if (this.phase === 'values' && this.valuesHeard === this.neighbours.length)
      this.offer(yield* this.seekGain(port), port);
    this.proceed(port);
  }

  private get isSatisfied(): boolean {
    return this.landscape.isFeasible && this.landscape.cost < this.own.bound;
  }

  private proceed(port: BreakoutPort): void {
    const count = this.neighbours.length;
    // An agent at rest has nothing to work out, so it needs no turn. A lone one takes turns, or it would never pause.
    const isReady = this.phase === 'values' && this.valuesHeard === count;
    if (isReady && count > 0 && this.isMeasured && this.isSatisfied) this.offer(0, port);
    if (this.phase === 'gains' && this.gainsHeard === count) this.decide(port);
    if (this.phase === 'values' && this.valuesHeard === count) port.wake();
  }

  private announce(port: BreakoutPort): void {
    this.phase = 'values';
    this.tellNeighbours(port, { type: 'ok', value: this.value });
  }

  private *seekGain(port: BreakoutPort): Steps<number> {
    const { landscape, value } = this;
    if (!this.isMeasured || !this.isSatisfied) landscape.load(this.neighbours, this.view);
    if (!this.isMeasured) yield* landscape.measure(value, port);
    if (!this.isMeasured || !landscape.isExhaustive) this.knownGain = undefined;
    this.isMeasured = true;
    return this.isSatisfied ? 0 : (this.knownGain ??= yield* landscape.seekGain(value, port));
  }

  private offer(gain: number, port: BreakoutPort): void {
    const { landscape, own, value } = this;
    this.valuesHeard = 0;
    this.gain = gain;
    own.counter = this.isSatisfied ? own.counter + 1 : 0;
    own.worst = this.isSatisfied ? Math.max(own.worst, landscape.cost) : 0;
    this.phase = 'gains';
    const { bound, counter, worst } = own;
    const { broken, costs } = landscape.share;
    this.tellNeighbours(port, { type: 'improve', gain, bound, counter, worst });
    port.send(DIRECTOR, { type: 'standing', round: this.round++, value, broken, costs });
  }

  private noteGain({ gain, bound, counter, worst }: Improve, from: number): void {
    const { heard } = this;
    this.gainsHeard++;
    if (gain > this.rivalGain || (gain === this.rivalGain && from < this.rival)) {
      this.rivalGain = gain;
      this.rival = from;
    }
    heard.bound = Math.min(heard.bound, bound);
    // A count that was made under another bound says nothing.
    heard.counter = Math.min(heard.counter, bound === this.own.bound ? counter : 0);
    heard.worst = Math.max(heard.worst, worst);
  }

  private decide(port: BreakoutPort): void {
    const { gain, rivalGain, landscape } = this;
    if (gain > rivalGain || (gain > 0 && gain === rivalGain && this.variable < this.rival)) {
      this.value = landscape.bestValue;
      this.isMeasured = false;
      this.fruitlessRounds = 0;
    } else if (rivalGain === 0 && !this.isSatisfied) {
      landscape.breakOut();
      this.knownGain = undefined;
      this.fruitlessRounds++;
    }
    this.gainsHeard = this.rivalGain = 0;
    this.updateBound();
    const isStuck = this.neighbours.length === 0 && this.fruitlessRounds > (landscape.isExhaustive ? 0 : LONE_PATIENCE);
    // At a bound of 0 nothing is left to gain. Its neighbours then wait, and the network goes quiet.
    if (this.own.bound === 0 || isStuck) this.phase = 'stopped';
    else this.announce(port);
  }

  /** Once the counter shows that every agent is satisfied, the next assignment must beat the worst of them. */
  private updateBound(): void {
    const { own, heard } = this;
    const bound = Math.min(heard.bound, own.counter > this.reach ? own.worst : own.bound);
    own.counter = bound < own.bound ? 0 : Math.min(own.counter, heard.counter);
    own.worst = own.counter === 0 ? 0 : Math.max(own.worst, heard.worst);
    own.bound = bound;
    heard.counter = Number.MAX_VALUE;
    heard.worst = 0;
  }

  private tellNeighbours(port: BreakoutPort, message: BreakoutMessage): void {
    for (let index = 0; index < this.neighbours.length; index++) port.send(this.neighbours[index], message);
  }
}
