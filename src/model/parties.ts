// Solving a problem that no one party holds: each keeps its own model, and only values and costs pass between them.
import { refuse, requireFunction, requireOptions } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import { createParty } from '../run/parties/local-party.js';
import { startNegotiation, type Negotiation } from '../run/parties/negotiation.js';
import { requireNegotiateOptions, requireParties, type NegotiateOptions } from '../run/parties/options.js';
import type { Party } from '../run/parties/protocol.js';
import { requireNames, type VariableName } from '../strategies/agents/csaa/options.js';
import { statementOf } from './drac.js';
import type { Model } from './model.js';

/** The options of {@link party}. */
export interface PartyOptions {
  /** The variables that this party chooses. Each of the model's others must be decided by another party, by name. */
  decides: Iterable<VariableName>;
  /** Gets this party's errors, of which the others learn only that one happened. Default `console.error`. */
  onError?: (error: unknown) => void;
}

/** One side of a negotiation, over the model as it is now. All the model's rules are private. */
export function party(model: Model, options: PartyOptions): Party {
  const statement = statementOf(model, 'party()');
  const what = 'The option "decides" of party()';
  const given = requireOptions(options, ['decides', 'onError'], 'The options of party()');
  const { decides, onError = (error: unknown): void => console.error(error) } = given;
  const decided = [...new Set(requireNames(decides as Iterable<VariableName>, what))].map(
    (name) => statement.find(name) ?? refuse(what, `names ${describe(name)}, which is no variable of this model.`),
  );
  return createParty(statement, decided, requireFunction(onError, 'The option "onError" of party()'));
}

/**
 * Seeks values that meet every party's hard rules at the least total cost, by ants that travel between the parties.
 * The keys of `parties` name them in errors.
 */
export function negotiate(parties: Readonly<Record<string, Party>>, options?: NegotiateOptions): Negotiation {
  return startNegotiation(requireParties(parties), requireNegotiateOptions(options));
}
