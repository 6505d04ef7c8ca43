// A worker's part in one run: it takes the problem in, then searches or hosts agents until it is told to stop.
import { describeThrown, ModelError, type RuleError } from '../../expressions/errors.js';
import type { Problem } from '../../problem/problem.js';
import { Clock } from '../clock.js';
import { Unpacker } from '../parcel/unpack.js';
import { VERSION, type Fault, type Order, type Report } from '../team/protocol.js';
import { Lodging } from './lodging.js';
import { rebuild } from './rebuild.js';
import { Searcher } from './searcher.js';
import { Uplink } from './uplink.js';

export interface Loaded {
  readonly problem: Problem;
  readonly names: readonly string[];
}

function plainOrText(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return String(value);
  }
}

/** Errors are told apart by name, as a source module may have its own copy of the library. */
function faultOf(thrown: unknown): Fault {
  const { name, message, rule, args, cause } = Object(thrown) as RuleError;
  if (name === 'RuleError')
    return { type: 'fault', name, message, rule, args: args.map(plainOrText), cause: describeThrown(cause) };
  if (name === 'ModelError') return { type: 'fault', name, message };
  return { type: 'fault', name: 'Error', message: `A worker failed with ${describeThrown(thrown)}` };
}

function requireVersion(version: string): void {
  if (version === VERSION) return;
  throw new ModelError(`A worker has myrmex ${VERSION}, but the caller has ${version}. Give both the same version.`);
}

export class Member {
  private readonly uplink: Uplink;
  /** Slices the loading. */
  private readonly clock = new Clock({}, () => this.uplink.keepAlive());
  private unpacker: Unpacker | undefined = undefined;
  private loaded: Loaded | undefined = undefined;
  private searcher: Searcher | undefined = undefined;
  private lodging: Lodging | undefined = undefined;
  private blame = (thrown: unknown): unknown => thrown;

  /** `memory` outlives the run if the worker does. */
  constructor(
    send: (report: Report) => void,
    private readonly memory: Map<string, unknown>,
  ) {
    this.uplink = new Uplink(send);
  }

  receive(order: Order): void {
    if (this.uplink.isStopped) return;
    this.uplink.hear();
    this.obey(order).catch((thrown: unknown) => {
      this.stop();
      this.uplink.send(faultOf(this.blame(thrown)));
    });
  }

  stop(): void {
    this.clock.isAbandoned = true;
    this.uplink.stop();
  }

  private async obey(order: Order): Promise<void> {
    const { uplink, unpacker, loaded } = this;
    const isIdle = loaded !== undefined && this.searcher === undefined && this.lodging === undefined;
    if (order.type === 'tick' && this.searcher) this.searcher.report();
    else if (order.type === 'tick') uplink.keepAlive(true);
    else if (order.type === 'stop') this.stop();
    else if (order.type === 'load') {
      requireVersion(order.version);
      this.unpacker = new Unpacker(order.shape);
    } else if (order.type === 'part' && unpacker) {
      unpacker.addPart(order.column, order.values);
      uplink.keepAlive();
    } else if (order.type === 'names' && unpacker) unpacker.addNames(order.names);
    else if (order.type === 'loaded' && unpacker) {
      this.unpacker = undefined;
      const problem = await this.clock.attempt(unpacker.finish());
      this.announce(problem && { problem, names: unpacker.names });
    } else if (order.type === 'rebuild') {
      requireVersion(order.version);
      this.announce(await rebuild(order, this.clock, (blame) => (this.blame = blame)));
    } else if (order.type === 'search' && isIdle)
      await (this.searcher = new Searcher(loaded, order, uplink)).run(this.memory);
    else if (order.type === 'share' && this.searcher) this.searcher.adopt(order);
    else if (order.type === 'host' && isIdle) await (this.lodging = new Lodging(loaded.problem, order, uplink)).run();
    else if (order.type === 'packet' && this.lodging) this.lodging.accept(order.packet);
    else throw new Error('An order is unknown or out of turn.');
  }

  private announce(loaded: Loaded | undefined): void {
    this.loaded = loaded;
    if (loaded !== undefined) this.uplink.send({ type: 'ready' });
  }
}
