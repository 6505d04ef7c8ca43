// The cells' changing state: adds to sums, settles outputs in rank order, and undoes both from a log.
import type { Tracker } from './form.js';
import { CellDetail, CellNumber, CellState, respond, Response, type Layout, Stride } from './layout.js';

/** Throughout, `at` is a cell times `Stride.Cell`. */
export class Cells {
  /** The cells touched since the last `clear` or `undo`, and for each its former sum and output. */
  readonly log: Int32Array;
  readonly saved: Float64Array;
  logLength = 0;

  private readonly numbers: Float64Array;
  private readonly details: Int32Array;
  private readonly responses: Float64Array;
  private readonly linkTargets: Int32Array;
  private readonly linkAmounts: Float64Array;
  private readonly trackers: readonly Tracker[];
  private readonly trackerInputs: readonly Float64Array[];
  /** By rank: the first cell that waits to settle. */
  private readonly queues: Int32Array;
  private queued = 0;
  /** Triples of a tracker, an input's index and that input's former value. */
  private inputLog = new Float64Array(3 * 64);
  private inputLogLength = 0;

  constructor(layout: Layout) {
    this.numbers = layout.numbers;
    this.details = layout.details;
    this.responses = layout.responses;
    this.linkTargets = layout.links.targets;
    this.linkAmounts = layout.links.amounts;
    this.trackers = layout.trackers;
    this.trackerInputs = layout.trackerInputs;
    this.log = new Int32Array(layout.cellCount);
    this.saved = new Float64Array(2 * layout.cellCount);
    this.queues = new Int32Array(layout.rankCount).fill(CellState.LastInQueue);
  }

  add(at: number, amount: number): void {
    const { numbers, details } = this;
    const state = details[at + CellDetail.State];
    if (state < CellState.LastInQueue) {
      if (state === CellState.Clean) {
        const entry = this.logLength++;
        this.log[entry] = at;
        this.saved[2 * entry] = numbers[at + CellNumber.Sum];
        this.saved[2 * entry + 1] = numbers[at + CellNumber.Output];
      }
      const rank = details[at + CellDetail.Rank];
      details[at + CellDetail.State] = this.queues[rank];
      this.queues[rank] = at;
      this.queued++;
    }
    numbers[at + CellNumber.Sum] += amount;
  }

  /** Sets one input of a cell's tracker. */
  notify(at: number, index: number, value: number): void {
    const tracker = this.details[at + CellDetail.Response] >> 2;
    const inputs = this.trackerInputs[tracker];
    const previous = inputs[index];
    if (previous === value) return;
    if (this.inputLogLength === this.inputLog.length) this.growInputLog();
    const { inputLog } = this;
    inputLog[this.inputLogLength++] = tracker;
    inputLog[this.inputLogLength++] = index;
    inputLog[this.inputLogLength++] = previous;
    inputs[index] = value;
    this.trackers[tracker].change?.(index, previous);
    this.add(at, 0);
  }

  /** Settles the waiting cells of these ranks. Returns the weighted change in their outputs, or stops once that passes `limit`. */
  settle(fromRank: number, toRank: number, limit: number): number {
    const { numbers, details, responses, queues, linkTargets, linkAmounts } = this;
    let rise = 0;
    for (let rank = fromRank; rank < toRank && this.queued > 0; rank++) {
      let next = queues[rank];
      queues[rank] = CellState.LastInQueue;
      while (next !== CellState.LastInQueue) {
        const at = next;
        next = details[at + CellDetail.State];
        details[at + CellDetail.State] = CellState.Settled;
        this.queued--;
        const response = details[at + CellDetail.Response];
        const output =
          (response & 3) === Response.Tracker
            ? this.trackers[response >> 2].output()
            : respond(responses, response, numbers[at + CellNumber.Sum]);
        const change = output - numbers[at + CellNumber.Output];
        if (change === 0) continue;
        numbers[at + CellNumber.Output] = output;
        rise += change * numbers[at + CellNumber.Weight];
        if (rise > limit) return rise;
        const lastLink = details[at + Stride.Cell + CellDetail.FirstLink];
        for (let link = details[at + CellDetail.FirstLink]; link < lastLink; link++) {
          const target = linkTargets[link];
          if (target >= 0) this.add(target, change * linkAmounts[link]);
          else this.notify(~target, linkAmounts[link] | 0, output);
        }
      }
    }
    return rise;
  }

  /** How many sums and tracker inputs differ. None do after two variables that no rule tells apart have swapped. */
  changedSums(): number {
    const { log, saved, numbers } = this;
    let count = this.inputLogLength / 3;
    for (let entry = 0; entry < this.logLength; entry++)
      if (numbers[log[entry] + CellNumber.Sum] !== saved[2 * entry]) count++;
    return count;
  }

  /** Forgets the log, keeping the changes. Nothing may be waiting. */
  clear(): void {
    const { log, details } = this;
    for (let entry = 0; entry < this.logLength; entry++) details[log[entry] + CellDetail.State] = CellState.Clean;
    this.logLength = 0;
    this.inputLogLength = 0;
  }

  undo(): void {
    const { log, saved, numbers, details, queues } = this;
    for (let entry = 0, end = this.logLength; entry < end; entry++) {
      const at = log[entry];
      numbers[at + CellNumber.Sum] = saved[2 * entry];
      numbers[at + CellNumber.Output] = saved[2 * entry + 1];
      if (details[at + CellDetail.State] !== CellState.Settled)
        queues[details[at + CellDetail.Rank]] = CellState.LastInQueue;
      details[at + CellDetail.State] = CellState.Clean;
    }
    this.logLength = 0;
    this.queued = 0;
    if (this.inputLogLength > 0) this.undoInputs();
  }

  private undoInputs(): void {
    const { inputLog } = this;
    for (let entry = this.inputLogLength - 3; entry >= 0; entry -= 3) {
      const tracker = inputLog[entry] | 0;
      const index = inputLog[entry + 1] | 0;
      const inputs = this.trackerInputs[tracker];
      const current = inputs[index];
      inputs[index] = inputLog[entry + 2];
      this.trackers[tracker].change?.(index, current);
    }
    this.inputLogLength = 0;
  }

  private growInputLog(): void {
    const larger = new Float64Array(2 * this.inputLog.length);
    larger.set(this.inputLog);
    this.inputLog = larger;
  }
}
