// What the agents of distributed breakout say. An agent's address is its variable.

export interface Improve extends Consensus {
  readonly type: 'improve';
  readonly gain: number;
}

/** What an agent knows of the others' satisfaction. */
export interface Consensus {
  /** An agent is satisfied while it breaks no constraint and its own costs are below this. */
  readonly bound: number;
  /** All agents fewer than this many links away were satisfied together. */
  readonly counter: number;
  /** The highest cost among those. */
  readonly worst: number;
}

/** To the director, once a round. It counts the terms whose first variable is the sender's, so each counts once. */
export interface Standing {
  readonly type: 'standing';
  readonly round: number;
  readonly value: number;
  readonly broken: number;
  readonly costs: readonly number[];
}

export type BreakoutMessage = { readonly type: 'ok'; readonly value: number } | Improve | Standing;
