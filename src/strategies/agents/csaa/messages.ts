// What the swarms of distributed CSAA say. A swarm's address is its host's number, counted from 0.
import type { PartialValues } from '../society.js';

export interface Visit {
  readonly host: number;
  /** With private rules: the variables that the ant set there, in order, and what that host's rules cost it. */
  readonly path?: readonly number[];
  readonly costs?: readonly number[];
}

/** An ant between hosts. It carries values and costs, and nothing of the rules. */
export interface Traveller {
  readonly values: PartialValues;
  /** By level: the least that any completion of its values could cost, as far as its hosts know. */
  readonly costs: readonly number[];
  readonly visits: readonly Visit[];
  /** With private rules: the hosts that have not seen it, or must see it again once it has every value. */
  readonly revisits: readonly number[];
  /** Whether it follows the warm start. */
  readonly isGuided: boolean;
}

export type CsaaMessage =
  | { readonly type: 'ants'; readonly ants: readonly Traveller[] }
  /** How many of the receiver's ants a swarm has taken from its queue, and how many of those failed or paid there. */
  | { readonly type: 'receipt'; readonly taken: number; readonly strained: number }
  /** To every host, from the variable's last owner. `moves` counts its moves, so that late news is ignored. */
  | { readonly type: 'moved'; readonly variable: number; readonly host: number; readonly moves: number }
  | { readonly type: 'solution'; readonly values: readonly number[]; readonly costs: readonly number[] };
