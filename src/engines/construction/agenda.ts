// The variables that a construction has still to assign, and which of them the ordering lets come next.
import { SparseSet } from '../sparse-set.js';
import type { Ordering } from './ordering.js';

export class Agenda {
  private readonly ready: SparseSet;
  /** Followers whose turn has come. */
  private readonly urgent: SparseSet;
  /** By variable: how many pending ones it waits for; -1 if it is not pending. */
  private readonly waiting: Int32Array;
  private readonly isPassed: Uint8Array;

  constructor(private readonly ordering: Ordering) {
    const count = ordering.isStart.length;
    this.ready = new SparseSet(count);
    this.urgent = new SparseSet(count);
    this.waiting = new Int32Array(count);
    this.isPassed = new Uint8Array(count);
  }

  /** Whether any order will do. */
  get isUnordered(): boolean {
    return this.ordering.successors.items.length === 0;
  }

  /** What may come next. It is empty only when nothing is pending. */
  get next(): SparseSet {
    return this.urgent.size > 0 ? this.urgent : this.ready;
  }

  begin(pending: Int32Array): void {
    const { waiting } = this;
    const { first, items } = this.ordering.successors;
    this.ready.clear();
    this.urgent.clear();
    waiting.fill(-1);
    for (const variable of pending) waiting[variable] = 0;
    for (const variable of pending) {
      for (let at = first[variable]; at < first[variable + 1]; at++) if (waiting[items[at]] >= 0) waiting[items[at]]++;
    }
    for (const variable of pending) if (waiting[variable] === 0) this.ready.add(variable);
  }

  take(variable: number): void {
    const { successors, isFollower } = this.ordering;
    this.ready.delete(variable);
    this.urgent.delete(variable);
    this.waiting[variable] = -1;
    for (let at = successors.first[variable]; at < successors.first[variable + 1]; at++) {
      const successor = successors.items[at];
      if (this.waiting[successor] <= 0 || --this.waiting[successor] > 0) continue;
      (isFollower[successor] === 1 || this.isPassed[successor] === 1 ? this.urgent : this.ready).add(successor);
    }
  }

  /** Changes a wished-for order, in place, so that each variable comes after those that it waits for. */
  arrange(order: Int32Array): void {
    const { urgent, isPassed } = this;
    const wished = order.slice();
    let length = 0;
    this.begin(wished);
    for (const variable of wished) {
      if (this.waiting[variable] === 0) urgent.add(variable);
      else isPassed[variable] = 1;
      while (urgent.size > 0) this.take((order[length++] = urgent.items[urgent.size - 1]));
    }
    isPassed.fill(0);
  }
}
