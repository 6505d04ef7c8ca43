// The bounds of integer variables, and the history of how each came about.
//
// Variable `x` has two *views*: `2x` is its value and `2x + 1` is one minus its value. So every bound is a lower bound
// on a view, the negation of `view >= bound` is `(view ^ 1) >= 2 - bound`, and `view ^ 1` negates a 0/1 condition.
import { widened } from './lists.js';

/** The views of a variable that is always 1. */
export const TRUE = 0;
export const FALSE = 1;

/** Reasons. One that is not negative is the index of a propagator, which explains itself when asked. */
export const DECIDED = -1;
export const BY_LITERAL = -2;
export const BY_CLAUSE = -3;
export const BY_DIFFERENCE = -4;
export const BY_BROKEN_DIFFERENCE = -5;
export const BY_PREMISES = -6;

/** No entry: the bound holds at the root. */
export const ROOT = -1;

export class Trail {
  /** By view: its bound now, its bound at the root, and the entry that last raised it. */
  lower = new Float64Array(0);
  rootLower = new Float64Array(0);
  latest = new Int32Array(0);

  /** By entry: the view, its bound before and after, its entry before, and why it was raised. */
  views = new Int32Array(256);
  before = new Float64Array(256);
  after = new Float64Array(256);
  previous = new Int32Array(256);
  reasons = new Int32Array(256);
  details = new Int32Array(256);
  levels = new Int32Array(256);
  size = 0;

  level = 0;
  /** By level: its first entry. */
  readonly levelStarts: number[] = [0];

  /** The last raise that passed its view's upper bound. */
  readonly failure = { view: 0, reason: 0, detail: 0 };
  /** The solver's counted work, in ticks of a few nanoseconds. */
  work = 0.5;

  reserve(viewCount: number): void {
    const known = this.latest.length;
    this.lower = widened(this.lower, viewCount);
    this.rootLower = widened(this.rootLower, viewCount);
    this.latest = widened(this.latest, viewCount).fill(ROOT, known);
  }

  upper(view: number): number {
    return 1 - this.lower[view ^ 1];
  }

  isFixed(view: number): boolean {
    return this.lower[view] + this.lower[view ^ 1] === 1;
  }

  /** Makes `view >= bound`. Returns false, and notes the failure, if no value would be left. */
  raise(view: number, bound: number, reason: number, detail: number): boolean {
    const { lower } = this;
    if (bound <= lower[view]) return true;
    if (bound + lower[view ^ 1] > 1) return this.fail(view, reason, detail);
    if (this.size === this.views.length) this.grow();
    const entry = this.size++;
    this.views[entry] = view;
    this.before[entry] = lower[view];
    this.after[entry] = lower[view] = bound;
    this.previous[entry] = this.latest[view];
    this.reasons[entry] = reason;
    this.details[entry] = detail;
    this.levels[entry] = this.level;
    this.latest[view] = entry;
    return true;
  }

  /** The entry that first made `view >= bound`, which must hold now. */
  entryOf(view: number, bound: number): number {
    let entry = this.latest[view];
    for (; entry !== ROOT && this.before[entry] >= bound; this.work++) entry = this.previous[entry];
    return entry;
  }

  /** The view's bound just before an entry. */
  lowerBefore(view: number, moment: number): number {
    let bound = this.lower[view];
    for (let entry = this.latest[view]; entry >= moment; entry = this.previous[entry]) {
      bound = this.before[entry];
      this.work++;
    }
    return bound;
  }

  openLevel(): void {
    this.levelStarts[++this.level] = this.size;
  }

  undoTo(level: number): void {
    const { lower, latest, views, before, previous } = this;
    const size = this.levelStarts[level + 1];
    for (let entry = this.size - 1; entry >= size; entry--) {
      lower[views[entry]] = before[entry];
      latest[views[entry]] = previous[entry];
    }
    this.size = size;
    this.level = level;
  }

  /** At the root nothing needs a reason, so the history is dropped, but for the entries from `kept` on. */
  forgetRoot(kept: number): void {
    const { views, size } = this;
    for (let entry = 0; entry < size; entry++) {
      this.latest[views[entry]] = ROOT;
      this.rootLower[views[entry]] = this.lower[views[entry]];
    }
    this.size = 0;
    for (let entry = kept; entry < size; entry++) {
      const moved = this.size++;
      this.before[moved] = this.before[entry];
      this.after[moved] = this.after[entry];
      this.reasons[moved] = DECIDED;
      this.previous[moved] = ROOT;
      this.latest[(views[moved] = views[entry])] = moved;
    }
  }

  private fail(view: number, reason: number, detail: number): boolean {
    this.failure.view = view;
    this.failure.reason = reason;
    this.failure.detail = detail;
    return false;
  }

  private grow(): void {
    const length = 2 * this.size;
    this.views = widened(this.views, length);
    this.before = widened(this.before, length);
    this.after = widened(this.after, length);
    this.previous = widened(this.previous, length);
    this.reasons = widened(this.reasons, length);
    this.details = widened(this.details, length);
    this.levels = widened(this.levels, length);
  }
}
