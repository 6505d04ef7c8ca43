// Numbers variables and literals. A literal names `view >= bound`, and is made only when a clause needs it, so a wide
// domain costs no more than a narrow one.
//
// Both are *atoms*, numbered together: atom `a` has the literals `2a` and `2a + 1`, each the negation of the other.
// A 0/1 variable's views are its literals.
import { widened } from './lists.js';
import { FALSE, TRUE, type Trail } from './trail.js';

/** Who needs an atom. */
export const VARIABLE = 0;
export const KEPT = 1;
export const LEARNT = 2;
const FREE = 3;

export class Literals {
  atomCount = 0;
  /** By literal. */
  views = new Int32Array(0);
  bounds = new Float64Array(0);
  /** By atom. */
  roles = new Uint8Array(0);
  /** By variable that is not 0/1: the literals on its even view, in rising order of bound. */
  readonly ladders: (number[] | undefined)[] = [];
  /** How many literals only learnt clauses have needed. */
  learntCount = 0;
  private readonly free: number[] = [];

  /** `onGrowth` makes room for so many literals elsewhere. */
  constructor(
    private readonly trail: Trail,
    private readonly onGrowth: (literalCount: number) => void,
  ) {}

  /** Returns its even view. */
  addVariable(least: number, most: number): number {
    const view = 2 * this.addAtom();
    const { lower, rootLower } = this.trail;
    this.name(view, view, 1, VARIABLE);
    lower[view] = rootLower[view] = least;
    lower[view + 1] = rootLower[view + 1] = 1 - most;
    if (least < 0 || most > 1) this.ladders[view >> 1] = [];
    return view;
  }

  isTrue(literal: number): boolean {
    return this.trail.lower[this.views[literal]] >= this.bounds[literal];
  }

  /** The literal for `view >= bound`. */
  atLeast(view: number, bound: number, role = KEPT): number {
    const { rootLower } = this.trail;
    if (bound <= rootLower[view]) return TRUE;
    if (bound + rootLower[view ^ 1] > 1) return FALSE;
    const ladder = this.ladders[view >> 1];
    if (ladder === undefined) return view;
    const side = view & 1;
    const threshold = side === 0 ? bound : 2 - bound;
    const rung = this.firstRung(ladder, threshold);
    if (rung === ladder.length || this.bounds[ladder[rung]] !== threshold) {
      const literal = 2 * (this.free.pop() ?? this.addAtom());
      this.name(literal, view ^ side, threshold, LEARNT);
      this.learntCount++;
      ladder.splice(rung, 0, literal);
    }
    if (role === KEPT) this.keep(ladder[rung]);
    return ladder[rung] ^ side;
  }

  atMost(view: number, bound: number): number {
    return this.atLeast(view ^ 1, 1 - bound);
  }

  /** Saves a literal from `sweep`. */
  keep(literal: number): void {
    if (this.roles[literal >> 1] !== LEARNT) return;
    this.roles[literal >> 1] = KEPT;
    this.learntCount--;
  }

  /** The first place on a ladder whose bound is `threshold` or more. */
  firstRung(ladder: readonly number[], threshold: number): number {
    const { bounds } = this;
    let low = 0;
    for (let high = ladder.length; low < high;) {
      const middle = (low + high) >> 1;
      if (bounds[ladder[middle]] < threshold) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Frees the learnt literals whose atoms are not marked. They read as true until they are used again. */
  sweep(isUsed: Uint8Array): void {
    const shortened = new Set<number>();
    for (let atom = 0; atom < this.atomCount; atom++) {
      if (this.roles[atom] !== LEARNT || isUsed[atom] === 1) continue;
      shortened.add(this.views[2 * atom] >> 1);
      this.name(2 * atom, TRUE, 1, FREE);
      this.free.push(atom);
      this.learntCount--;
    }
    for (const variable of shortened)
      this.ladders[variable] = this.ladders[variable]?.filter((literal) => this.roles[literal >> 1] !== FREE);
  }

  private name(literal: number, view: number, bound: number, role: number): void {
    this.views[literal] = view;
    this.bounds[literal] = bound;
    this.views[literal + 1] = view + 1;
    this.bounds[literal + 1] = 2 - bound;
    this.roles[literal >> 1] = role;
  }

  private addAtom(): number {
    if (this.atomCount === this.roles.length) {
      const room = Math.max(64, 2 * this.atomCount);
      this.roles = widened(this.roles, room);
      this.views = widened(this.views, 2 * room);
      this.bounds = widened(this.bounds, 2 * room);
      this.onGrowth(2 * room);
    }
    this.ladders.push(undefined);
    return this.atomCount++;
  }
}
