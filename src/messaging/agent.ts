// What an agent is: a state machine that takes messages in and sends messages out, with no I/O and no shared state.
import type { Steps } from '../expressions/steps.js';

/** The address of the agent that speaks for the caller. The others are numbered from 0. */
export const DIRECTOR = -1;

/** An agent's only way to the outside. It is valid during the call that it is passed to. */
export interface Port<Message> {
  /**
   * A message is plain JSON, so it holds no NaN or infinity, and neither side changes it afterwards.
   * Those from one agent to another arrive in the order sent.
   */
  send(to: number, message: Message): void;
  /** Asks for a call of `act`. Whatever arrives until then is dealt with by that one call. */
  wake(): void;
  /** The same, but only once the host has delivered all that it holds. For an agent that always has work. */
  wakeLast(): void;
  /** Counts constraint checks, and the steps that they took: by default one each. */
  countChecks(checks: number, steps?: number): void;
  /** Adds to a counter of the run's `stats`. */
  count(counter: string, amount: number): void;
  /** Raises a counter of the run's `stats` to at least `level`. */
  countPeak(counter: string, level: number): void;
}

export interface Agent<Message> {
  /** Takes note of a message, quickly. It may come before the first `act`. */
  receive(message: Message, from: number, port: Port<Message>): void;
  /** Does the agent's work: once at the start, and then when woken. Nothing else runs on its host until it ends. */
  act(port: Port<Message>): Steps;
}

export interface Director<Message> extends Agent<Message> {
  /** Set to end the run at once. */
  readonly isDone: boolean;
  /** Called when every agent is idle and no message is in flight. If it sends nothing, the run is over. */
  onQuiet(port: Port<Message>): Steps;
}
