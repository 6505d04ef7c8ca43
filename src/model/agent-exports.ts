// What the agents add to the package from above the strategies' layer.
export { drac } from './drac.js';
export type { DracOptions, DracResult, DracStats } from '../run/arc-consistency.js';
export { negotiate, party, type PartyOptions } from './parties.js';
export type { Agreement } from '../run/parties/mediator.js';
export type { Negotiation, NegotiationResult } from '../run/parties/negotiation.js';
export type { NegotiateOptions } from '../run/parties/options.js';
export type { Party } from '../run/parties/protocol.js';
