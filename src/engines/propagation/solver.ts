// Holds variables and constraints, and propagates bounds to a fixed point, keeping a reason for each.
import { Clauses, PERMANENT } from './clauses.js';
import { Differences } from './differences.js';
import { Lists, Premises, widened } from './lists.js';
import { Literals } from './literals.js';
import { PropagatorQueue, type Propagator } from './propagator.js';
import {
  BY_BROKEN_DIFFERENCE,
  BY_CLAUSE,
  BY_DIFFERENCE,
  BY_LITERAL,
  BY_PREMISES,
  DECIDED,
  FALSE,
  Trail,
  TRUE,
} from './trail.js';

export type Propagated = 'settled' | 'conflict' | 'paused';

/** About half a millisecond. */
const WORK_BETWEEN_PAUSES = 50_000;
/** Propagators can feed each other tiny gains for as long as domains are wide. A view takes so many between decisions. */
const MOST_TINY_GAINS = 300;
/** The root's history is dropped once it has so many entries more than the variables account for. */
const LONGEST_HISTORY = 20_000;
/** Ends a list of stated premises. */
const END = -1;

export class Solver {
  readonly trail = new Trail();
  readonly literals = new Literals(this.trail, (count) => this.reserve(count));
  readonly clauses = new Clauses(this.trail, this.literals);
  readonly differences = new Differences(this.trail);
  readonly propagators: Propagator[] = [];
  /** The even view of each variable. */
  readonly variables: number[] = [];
  /** Set once the constraints are known to have no solution. */
  isImpossible = false;
  /** The propagator that is running. */
  protected running = 0;
  private readonly subscribers = new Lists();
  private readonly queue = new PropagatorQueue();
  private readonly stated = new Premises();
  private statedFrom = 0;
  private readonly statedByLevel: number[] = [0];
  /** The first entry whose consequences have not been drawn. */
  private head = 0;
  /** By view: its tiny gains, counted up from `gainsBase`. Raising that resets every count at once. */
  private tinyGains = new Float64Array(0);
  private gainsBase = 0.5;
  private pauseAt = WORK_BETWEEN_PAUSES + 0.5;

  constructor() {
    this.addVariable(1, 1);
  }

  /** Whether it is time to yield. It says so once. */
  isDue(): boolean {
    if (this.trail.work < this.pauseAt) return false;
    this.pauseAt = this.trail.work + WORK_BETWEEN_PAUSES;
    return true;
  }

  /** Returns its even view. Variables and constraints are added at the root. */
  addVariable(least: number, most: number): number {
    const view = this.literals.addVariable(least, most);
    this.variables.push(view);
    this.trail.work += 80;
    return view;
  }

  addClause(clause: readonly number[]): void {
    const { literals } = this;
    this.trail.work += 60 + 10 * clause.length;
    const open: number[] = [];
    for (const literal of clause) {
      if (literals.isTrue(literal)) return;
      if (!literals.isTrue(literal ^ 1)) open.push(literal);
    }
    const distinct = open.length === 2 && open[0] !== open[1] ? open : [...new Set(open)];
    if (distinct.length > 1) this.clauses.attach(distinct, PERMANENT);
    else this.require(literals.views[distinct[0] ?? FALSE], literals.bounds[distinct[0] ?? FALSE]);
  }

  require(view: number, bound: number): void {
    if (!this.trail.raise(view, bound, BY_LITERAL, TRUE)) this.isImpossible = true;
  }

  /** `guard → to >= from + gap`, where the guard is a 0/1 view. */
  addDifference(guard: number, from: number, to: number, gap: number): void {
    const { trail } = this;
    trail.work += 100;
    if (trail.upper(guard) === 0 || trail.upper(from) + gap <= trail.lower[to]) return;
    if (from === to) this.addClause(gap > 0 ? [guard ^ 1] : [TRUE]);
    else if (!this.differences.add(guard, from, to, gap)) this.isImpossible = true;
  }

  /** It runs once, and again whenever one of the views rises. */
  addPropagator(propagator: Propagator, views: Iterable<number>): void {
    const index = this.propagators.push(propagator) - 1;
    this.queue.register(propagator.cost);
    this.queue.add(index);
    this.trail.work += 400;
    for (const view of views) this.subscribe(index, view);
  }

  subscribe(propagator: number, view: number): void {
    if (!this.trail.isFixed(view)) this.subscribers.push(view, propagator);
    this.trail.work += 20;
  }

  /** States one premise of the next `imply` or `fail`. It must hold now. */
  because(view: number, bound: number): void {
    if (bound > this.trail.rootLower[view]) this.stated.push(view, bound);
  }

  becauseOfLower(view: number): void {
    this.because(view, this.trail.lower[view]);
  }

  becauseOfBounds(view: number): void {
    this.becauseOfLower(view);
    this.becauseOfLower(view ^ 1);
  }

  /** The premises stated since the last call imply `view >= bound`. Returns false on a conflict. */
  imply(view: number, bound: number): boolean {
    const { stated, statedFrom } = this;
    this.trail.work += 2 * (stated.size - statedFrom);
    if (!this.isWorthwhile(view, bound)) {
      stated.size = statedFrom;
      return true;
    }
    stated.push(END, 0);
    this.statedFrom = stated.size;
    return this.trail.raise(view, bound, BY_PREMISES, statedFrom);
  }

  fail(): boolean {
    return this.imply(FALSE, 1);
  }

  /** The running propagator will give the premises if it is asked, and gets `detail` back then. */
  implyLazily(view: number, bound: number, detail: number): boolean {
    return !this.isWorthwhile(view, bound) || this.trail.raise(view, bound, this.running, detail);
  }

  /** Opens a level. The bound must be possible, and nothing may be left to propagate. */
  decide(view: number, bound: number): void {
    this.trail.openLevel();
    this.statedByLevel[this.trail.level] = this.stated.size;
    this.gainsBase += MOST_TINY_GAINS;
    this.trail.raise(view, bound, DECIDED, 0);
  }

  backtrack(level: number): void {
    if (level >= this.trail.level) return;
    this.trail.undoTo(level);
    this.head = this.trail.size;
    this.stated.size = this.statedFrom = this.statedByLevel[level + 1];
    this.gainsBase += MOST_TINY_GAINS;
    this.queue.clear();
  }

  propagate(): Propagated {
    const { trail } = this;
    if (this.isImpossible) return 'conflict';
    let state: Propagated = 'paused';
    while (trail.work < this.pauseAt) {
      if (this.head < trail.size) {
        if (this.follow(this.head++)) continue;
      } else if ((this.running = this.queue.take()) < 0) {
        state = 'settled';
        break;
      } else if (this.propagators[this.running].propagate(this)) continue;
      this.isImpossible = trail.level === 0;
      return 'conflict';
    }
    // A cycle of differences is found from its history, so that is kept while it is short.
    if (trail.level === 0 && (state === 'settled' || this.head > LONGEST_HISTORY + 8 * this.variables.length)) {
      trail.forgetRoot(this.head);
      this.head = this.stated.size = this.statedFrom = 0;
    }
    return state;
  }

  /** Adds bounds that held before `moment` and imply `bound` on the view that was raised for this reason. */
  explain(reason: number, detail: number, bound: number, moment: number, into: Premises): void {
    if (reason === BY_DIFFERENCE) this.differences.explain(detail, bound, into);
    else if (reason === BY_CLAUSE) this.clauses.explain(detail, into);
    else if (reason === BY_LITERAL) into.push(this.literals.views[detail], this.literals.bounds[detail]);
    else if (reason === BY_BROKEN_DIFFERENCE) this.differences.explainBroken(detail, moment, into);
    else if (reason === BY_PREMISES) {
      const { views, bounds } = this.stated;
      for (let at = detail; views[at] !== END; at++) into.push(views[at], bounds[at]);
    } else this.propagators[reason].explain?.(this, detail, bound, moment, into);
  }

  /** After a conflict: adds bounds that hold now and cannot all hold in a solution. */
  explainConflict(into: Premises): void {
    const { trail } = this;
    const { cycle } = this.differences;
    if (cycle.length > 0) {
      for (const guard of cycle.splice(0)) into.push(guard, 1);
      return;
    }
    const { view, reason, detail } = trail.failure;
    if (reason === BY_CLAUSE) this.clauses.noteUse(detail);
    this.explain(reason, detail, trail.upper(view) + 1, trail.size, into);
    into.push(view ^ 1, trail.lower[view ^ 1]);
  }

  private isWorthwhile(view: number, bound: number): boolean {
    const { lower } = this.trail;
    if (bound <= lower[view]) return false;
    if (16 * (bound - lower[view]) > 1 - lower[view ^ 1] - lower[view]) return true;
    const gains = Math.max(this.tinyGains[view], this.gainsBase) + 1;
    if (gains > this.gainsBase + MOST_TINY_GAINS) return false;
    this.tinyGains[view] = gains;
    return true;
  }

  private follow(entry: number): boolean {
    const { trail } = this;
    const view = trail.views[entry];
    const ladder = this.literals.ladders[view >> 1];
    trail.work += 12;
    if (!(ladder === undefined ? this.clauses.propagate(view) : this.climb(ladder, view, entry))) return false;
    if (trail.latest[view] !== entry) return true;
    const { items, spans } = this.subscribers;
    for (let at = spans[3 * view], end = spans[3 * view + 1]; at < end; at++) this.queue.add(items[at]);
    return this.differences.propagate(view);
  }

  /** Visits the clauses of every literal that an entry made true. */
  private climb(ladder: readonly number[], view: number, entry: number): boolean {
    const { trail, literals, clauses } = this;
    const { spans } = clauses.watches;
    const side = view & 1;
    const least = side === 0 ? trail.before[entry] + 1 : 2 - trail.after[entry];
    const most = side === 0 ? trail.after[entry] : 1 - trail.before[entry];
    trail.work += 8;
    for (let rung = literals.firstRung(ladder, least); rung < ladder.length; rung++) {
      if (literals.bounds[ladder[rung]] > most) break;
      const literal = ladder[rung] ^ side;
      trail.work++;
      if (spans[3 * literal] !== spans[3 * literal + 1] && !clauses.propagate(literal)) return false;
    }
    return true;
  }

  private reserve(literalCount: number): void {
    this.trail.reserve(literalCount);
    this.clauses.watches.reserve(literalCount);
    this.differences.arcsOf.reserve(literalCount);
    this.subscribers.reserve(literalCount);
    this.tinyGains = widened(this.tinyGains, literalCount);
  }
}
