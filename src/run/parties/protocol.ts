// Everything that passes between a negotiation and a party, as JSON text. No rule is in any of it.
import type { Values } from '../../expressions/stored-values.js';
import type { Tally } from '../../messaging/tally.js';
import type { Packet } from '../../messaging/transport.js';
import type { CsaaMessage } from '../../strategies/agents/csaa/messages.js';
import type { TravelOptions } from '../../strategies/agents/csaa/options.js';
import type { CsaaSettings } from '../../strategies/ants/csaa/options.js';

/** One side of a negotiation. It may be the result of `party()`, or anything that carries text to one and back. */
export interface Party {
  /** Answers one request. Both are JSON text, to be passed on unchanged. */
  handle(request: string): Promise<string>;
}

export const PROTOCOL = 1;

/** A variable as the other parties know it. */
export interface Entry {
  readonly name: string;
  /** Equal for two variables exactly if they have the same values, in the same order. */
  readonly shape: string;
  /** How many places it takes in an ant's values. */
  readonly width: number;
}

export interface Introduction {
  /** The variables that the party decides. It does not say which others it reads. */
  readonly entries: readonly Entry[];
  readonly levels: readonly number[];
}

/** What all parties go by. */
export interface Agenda {
  /** By party. An ant's values follow this order. */
  readonly entries: readonly (readonly Entry[])[];
  readonly levels: readonly number[];
  readonly settings: CsaaSettings;
  readonly travel: Required<TravelOptions>;
  readonly revisit: 'all' | 'unchecked';
  readonly revisitShare: number;
  readonly seed: string;
}

export interface Turn {
  readonly packets: readonly Packet<CsaaMessage>[];
  readonly steps: number;
  readonly tally: Tally;
}

/** What a party's rules, by their plain meanings, say of a complete assignment. */
export interface Judgement {
  readonly feasible: boolean;
  readonly costs: readonly number[];
  /** Of the variables that it decides. */
  readonly values: Values;
}

export type Request =
  | { readonly type: 'introduce'; readonly protocol: number }
  | { readonly type: 'open'; readonly agenda: Agenda; readonly seat: number }
  | { readonly type: 'turn'; readonly session: string; readonly packets: Turn['packets']; readonly steps: number }
  | { readonly type: 'judge'; readonly session: string; readonly values: readonly number[] }
  | { readonly type: 'close'; readonly session: string };

export interface Answers {
  readonly introduce: Introduction;
  /** The session. */
  readonly open: string;
  readonly turn: Turn;
  readonly judge: Judgement;
  readonly close: null;
}

/** A failure has no answer, and gives no reason: an error's text could show a rule. */
export interface Reply<Answer> {
  readonly answer?: Answer;
}
