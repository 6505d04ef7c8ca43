// What a run and its workers say to each other, on threads and between machines alike.
// A message is flat: JSON, but for typed arrays in its own fields. Each side gets the other's once, and in order.
import type { Layout } from '../../messaging/host.js';
import type { Tally } from '../../messaging/tally.js';
import type { Packet } from '../../messaging/transport.js';
import type { Recipe } from '../../strategies/search.js';
import type { Column, ColumnName, Shape } from '../parcel/columns.js';

/** The package's version. Both sides must have the same, as the compiled form is private to a release. */
export const VERSION = '0.1.0';

export interface Place {
  readonly index: number;
  readonly count: number;
}

export interface RebuildOrder {
  readonly type: 'rebuild';
  readonly version: string;
  readonly module: string;
  readonly data: unknown;
  readonly previousValues: unknown;
  readonly pins: Float64Array;
  readonly fingerprint: string;
}

export interface SearchOrder extends Standing {
  readonly type: 'search';
  readonly recipe: Recipe;
  readonly seed: string;
  readonly seat: Place;
  readonly hints: Float64Array;
  readonly timeLimitMs: number;
  readonly maxSteps: number;
}

export interface HostOrder {
  readonly type: 'host';
  readonly society: string;
  readonly plan: Layout;
  readonly seat: Place;
}

/** The best that one side knows. `best` is left out if the other side has had it. */
export interface Standing {
  readonly best?: Float64Array;
  readonly costs?: readonly number[];
  readonly strategy?: string;
  readonly bounds: readonly number[];
}

/** From a run to a worker: `load` to `loaded`, or `rebuild`; then, once it is ready, `search` or `host`. */
export type Order =
  | { readonly type: 'load'; readonly version: string; readonly shape: Shape }
  | { readonly type: 'part'; readonly column: ColumnName; readonly values: Column }
  | { readonly type: 'names'; readonly names: readonly string[] }
  | { readonly type: 'loaded' }
  | RebuildOrder
  | SearchOrder
  | HostOrder
  | ({ readonly type: 'share' } & Standing)
  | { readonly type: 'packet'; readonly packet: Packet }
  | { readonly type: 'tick' }
  | { readonly type: 'stop' };

export interface Status extends Standing {
  readonly type: 'status';
  /** Like `counters`, the total so far. */
  readonly steps: number;
  readonly counters: Readonly<Record<string, number>>;
  readonly closest?: Float64Array;
  readonly broken?: number;
  /** Present in the last one. */
  readonly end?: 'proof' | 'strategy' | 'limit';
}

export interface Fault {
  readonly type: 'fault';
  readonly name: string;
  readonly message: string;
  /** Of a `RuleError`. */
  readonly rule?: string;
  readonly args?: readonly unknown[];
  readonly cause?: string;
}

/** From a worker to a run. */
export type Report =
  | { readonly type: 'alive' }
  | { readonly type: 'ready' }
  | Status
  | {
      readonly type: 'packets';
      readonly packets: readonly Packet[];
      readonly steps: number;
      readonly tallies: readonly Tally[];
    }
  | Fault;
