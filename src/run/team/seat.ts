// One worker as its run sees it: what it has reported, checked for form but not yet for truth.
import { describeThrown, ModelError, RuleError } from '../../expressions/errors.js';
import type { Tally } from '../../messaging/tally.js';
import type { Packet } from '../../messaging/transport.js';
import type { Found } from '../../strategies/incumbent.js';
import type { Line } from './crew.js';
import type { Fault, Order, Report, Status } from './protocol.js';

/** A worker that has been silent for longer at the end of a run is not kept for the next. */
const SOUND_SILENCE_MS = 2000;

function demand(holds: boolean): void {
  if (!holds) throw new TypeError('A field has the wrong type or size.');
}

const isCount = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0;
const areCosts = (costs: unknown): boolean => Array.isArray(costs) && costs.every(Number.isSafeInteger);
const areCounters = (counters: object): boolean => Object.values(counters).every(Number.isFinite);

function errorOf({ name, message, rule, args, cause }: Fault): Error {
  if (name !== 'RuleError') return name === 'ModelError' ? new ModelError(String(message)) : new Error(String(message));
  const error = new RuleError(String(rule), Array.isArray(args) ? args : [], '', new Error(String(cause)));
  return Object.assign(error, { message: String(message) });
}

export class Seat {
  state: 'loading' | 'ready' | 'working' | 'ended' | 'lost' = 'loading';
  /** Whether it ever took the problem in. */
  hasLoaded = false;
  /** Why it was lost. */
  error: Error | undefined = undefined;
  silentMs = 0;
  steps = 0;
  /** Its latest status, and its latest solution and near miss until the run takes them. */
  status: Status | undefined = undefined;
  claim: Found | undefined = undefined;
  closest: { readonly values: Float64Array; readonly broken: number } | undefined = undefined;
  tallies: readonly Tally[] = [];
  onPacket: ((packet: Packet) => void) | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly line: Line,
    onNews: () => void,
  ) {
    line.listen({
      onReport: (report) => {
        if (this.closing !== undefined) return;
        this.silentMs = 0;
        try {
          this.read(report);
        } catch (thrown) {
          this.lose(new Error(`A worker sent a malformed report (${describeThrown(thrown)})`));
        }
        onNews();
      },
      onLoss: (reason) => {
        if (this.isActive) this.lose(new Error(reason));
        onNews();
      },
    });
  }

  get isActive(): boolean {
    return this.state !== 'ended' && this.state !== 'lost';
  }

  send(order: Order): void {
    if (this.isActive) this.line.send(order);
  }

  begin(order: Order): void {
    this.state = 'working';
    this.send(order);
  }

  /** Its last solution still stands, as that will be checked. Its bounds and proof do not. */
  lose(error: Error): void {
    this.state = 'lost';
    this.error ??= error;
    this.status = undefined;
    void this.close();
  }

  close(): Promise<void> {
    return (this.closing ??= this.line.close(this.state !== 'lost' && this.silentMs < SOUND_SILENCE_MS));
  }

  private read(report: Report): void {
    if (report.type === 'fault') this.lose(errorOf(report));
    else if (report.type === 'ready' && this.state === 'loading') [this.state, this.hasLoaded] = ['ready', true];
    else if (report.type === 'status' && this.state === 'working') this.readStatus(report);
    else if (report.type === 'packets' && this.onPacket !== undefined) {
      demand(
        isCount(report.steps) && report.tallies.every(({ sums, peaks }) => areCounters(sums) && areCounters(peaks)),
      );
      this.steps = Math.max(this.steps, report.steps);
      this.tallies = report.tallies;
      for (const packet of report.packets) this.onPacket(packet);
    } else demand(report.type === 'alive');
  }

  private readStatus(status: Status): void {
    const { best, costs, strategy, closest, broken } = status;
    demand(isCount(status.steps) && areCosts(status.bounds) && areCounters(status.counters));
    if (best !== undefined) {
      demand(best instanceof Float64Array && areCosts(costs) && typeof strategy === 'string');
      this.claim = { values: best, costs: costs as number[], strategy: strategy as string };
    }
    if (closest !== undefined) {
      demand(closest instanceof Float64Array && isCount(broken));
      this.closest = { values: closest, broken: broken as number };
    }
    this.steps = Math.max(this.steps, status.steps);
    this.status = status;
    if (status.end !== undefined) this.state = 'ended';
  }
}
