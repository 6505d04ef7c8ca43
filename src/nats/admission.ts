// What a host lets through to its threads. They check the indices of what they get; this checks what it may cost.
import { describe } from '../expressions/errors.js';
import { bytesOf } from '../run/parcel/columns.js';
import type { Order } from '../run/team/protocol.js';

export interface Terms {
  /** By file name: the URLs of the only modules that may be loaded. */
  readonly modules: ReadonlyMap<string, string>;
  readonly maxBytes: number;
}

/** Gives the order to pass on, or throws the reason to refuse it. */
export function admit(order: Order, { modules, maxBytes }: Terms): Order {
  if (order.type === 'load' && !(bytesOf(order.shape) <= maxBytes))
    throw new Error(`The problem has ${bytesOf(order.shape)} bytes, and the host's --max-bytes is ${maxBytes}.`);
  if (order.type !== 'rebuild') return order;
  const module = modules.get(order.module);
  if (module !== undefined) return { ...order, module };
  throw new Error(`The host does not list the "source" module ${describe(order.module)}. Add it with --module.`);
}
