// What a propagator is, and the queue in which propagators wait.
import type { Premises } from './lists.js';
import type { Solver } from './solver.js';

/** A propagator runs only when none of a cheaper class is waiting. */
export const CHEAP = 0;
export const MODERATE = 1;
export const COSTLY = 2;

/**
 * It keeps no state that would need undoing. Unless it only repeats what others enforce, it must fail when its
 * variables are fixed and break its relation.
 */
export interface Propagator {
  readonly cost: number;
  /** Narrows bounds, by `solver.because` and `solver.imply`, or by `solver.implyLazily`. Returns false on a conflict. */
  propagate(solver: Solver): boolean;
  /** For `implyLazily`: bounds that held before `moment` and imply `bound`, which may be weaker than what was set. */
  explain?(solver: Solver, detail: number, bound: number, moment: number, into: Premises): void;
}

const LAST = -1;
const IDLE = -2;

export class PropagatorQueue {
  private readonly costs: number[] = [];
  /** By propagator: the one after it in its class, `LAST`, or `IDLE`. */
  private readonly next: number[] = [];
  private readonly heads = Int32Array.of(LAST, LAST, LAST);
  private readonly tails = new Int32Array(3);

  register(cost: number): void {
    this.costs.push(cost);
    this.next.push(IDLE);
  }

  add(propagator: number): void {
    if (this.next[propagator] !== IDLE) return;
    const cost = this.costs[propagator];
    this.next[propagator] = LAST;
    if (this.heads[cost] === LAST) this.heads[cost] = propagator;
    else this.next[this.tails[cost]] = propagator;
    this.tails[cost] = propagator;
  }

  /** Negative if none is waiting. */
  take(): number {
    for (let cost = CHEAP; cost <= COSTLY; cost++) {
      const propagator = this.heads[cost];
      if (propagator === LAST) continue;
      this.heads[cost] = this.next[propagator];
      this.next[propagator] = IDLE;
      return propagator;
    }
    return LAST;
  }

  clear(): void {
    while (this.take() !== LAST);
  }
}

const LONGEST_REST = 64;

/** Lets a redundant propagator skip more turns the longer it finds nothing. Near the root it always runs. */
export class Throttle {
  private rest = 0;
  private waited = 0;

  skips({ trail }: Solver): boolean {
    if (trail.level <= 1 || ++this.waited > this.rest) this.waited = 0;
    return this.waited > 0;
  }

  note(hasPaid: boolean): void {
    this.rest = hasPaid ? this.rest >> 2 : Math.min(LONGEST_REST, this.rest + 1);
  }
}
