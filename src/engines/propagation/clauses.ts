// Clauses with two watched literals, stated and learnt.
import { Lists, widened, type Premises } from './lists.js';
import type { Literals } from './literals.js';
import { BY_CLAUSE, BY_LITERAL, type Trail } from './trail.js';

/** A clause is its size, its glue, when it last took part in a conflict, and then its literals. */
const GLUE = 1;
const USED = 2;
const HEADER = 3;
/** The glue of a clause that is never dropped. A learnt clause's glue is the number of levels that it spanned. */
export const PERMANENT = 0;
const DROPPED = -1;
/** A clause of two literals lives in the watch lists alone. */
const BINARY = -1;

const FIRST_LIMIT = 3000;
const LIMIT_GROWTH = 150;
const MOST_LEARNT_LITERALS = 1_500_000;

export class Clauses {
  /** By literal: pairs of a clause to visit when it becomes true, and another literal of that clause. */
  readonly watches = new Lists();
  private arena = new Int32Array(1024);
  private used = 0;
  /** Clauses before this place never move. */
  private firstLearnt = -1;
  private learntCount = 0;
  private learntLiterals = 0;
  private limit = FIRST_LIMIT;
  private clock = 0;

  constructor(
    private readonly trail: Trail,
    private readonly literals: Literals,
  ) {}

  get isCrowded(): boolean {
    return this.learntCount > this.limit || this.learntLiterals > MOST_LEARNT_LITERALS;
  }

  /** Watches the first two of two or more literals. Returns the clause's place. */
  attach(literals: readonly number[], glue: number): number {
    if (literals.length === 2) {
      this.literals.keep(literals[0]);
      this.literals.keep(literals[1]);
      this.watch(BINARY, literals[0], literals[1]);
      return BINARY;
    }
    const clause = this.used;
    this.used += HEADER + literals.length;
    if (this.used > this.arena.length) this.arena = widened(this.arena, 2 * this.used);
    const { arena } = this;
    arena[clause] = literals.length;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = this.clock;
    for (let index = 0; index < literals.length; index++) arena[clause + HEADER + index] = literals[index];
    this.watch(clause, literals[0], literals[1]);
    return clause;
  }

  /** Adds a clause in which all but the first literal are false, the second being the latest, and applies it. */
  learn(literals: readonly number[], glue: number): boolean {
    const { views, bounds } = this.literals;
    const [first] = literals;
    this.clock++;
    if (literals.length === 1) return this.trail.raise(views[first], bounds[first], BY_LITERAL, 0);
    const clause = this.attach(literals, glue);
    if (clause === BINARY) return this.trail.raise(views[first], bounds[first], BY_LITERAL, literals[1] ^ 1);
    if (this.firstLearnt < 0) this.firstLearnt = clause;
    this.learntCount++;
    this.learntLiterals += literals.length;
    return this.trail.raise(views[first], bounds[first], BY_CLAUSE, clause);
  }

  /** Visits the clauses that a literal, now true, may have made unit. Returns false on a conflict. */
  propagate(literal: number): boolean {
    const { trail, arena, watches } = this;
    const { views, bounds } = this.literals;
    const { lower } = trail;
    const { spans } = watches;
    const end = spans[3 * literal + 1];
    let { items } = watches;
    let read = spans[3 * literal];
    let write = read;
    let work = end - read;
    let isConsistent = true;
    visiting: while (read < end && isConsistent) {
      const clause = (items[write] = items[read]);
      const blocker = (items[write + 1] = items[read + 1]);
      read += 2;
      write += 2;
      if (lower[views[blocker]] >= bounds[blocker]) continue;
      if (clause === BINARY) {
        isConsistent = trail.raise(views[blocker], bounds[blocker], BY_LITERAL, literal);
        continue;
      }
      const head = clause + HEADER;
      const first = (items[write - 1] = arena[head] ^ arena[head + 1] ^ literal ^ 1);
      work += 6;
      if (lower[views[first]] >= bounds[first]) continue;
      arena[head] = first;
      for (let at = head + 2, stop = head + arena[clause]; at < stop; at++) {
        const negated = arena[at] ^ 1;
        work++;
        if (lower[views[negated]] >= bounds[negated]) continue;
        arena[head + 1] = negated ^ 1;
        arena[at] = literal ^ 1;
        watches.pushPair(negated, clause, first);
        items = watches.items;
        write -= 2;
        continue visiting;
      }
      arena[head + 1] = literal ^ 1;
      isConsistent = trail.raise(views[first], bounds[first], BY_CLAUSE, clause);
    }
    while (read < end) items[write++] = items[read++];
    spans[3 * literal + 1] = write;
    trail.work += work;
    return isConsistent;
  }

  /** What made a clause imply its first literal. */
  explain(clause: number, into: Premises): void {
    const { arena } = this;
    const { views, bounds } = this.literals;
    for (let at = clause + HEADER + 1, stop = clause + HEADER + arena[clause]; at < stop; at++)
      into.push(views[arena[at] ^ 1], bounds[arena[at] ^ 1]);
  }

  noteUse(clause: number): void {
    this.arena[clause + USED] = this.clock;
  }

  /** Drops the less useful half of the learnt clauses. Call it at the root, with nothing left to propagate. */
  reduce(): void {
    const { arena } = this;
    const learnt: number[] = [];
    const watched = new Set<number>();
    for (let clause = this.firstLearnt; clause < this.used; clause += HEADER + arena[clause]) {
      watched.add(arena[clause + HEADER] ^ 1).add(arena[clause + HEADER + 1] ^ 1);
      if (arena[clause + GLUE] !== PERMANENT) learnt.push(clause);
    }
    const staleness = (clause: number): number => (this.clock - arena[clause + USED] + 50) * arena[clause + GLUE];
    learnt.sort((first, second) => staleness(first) - staleness(second));
    for (const clause of learnt.slice(learnt.length >> 1)) arena[clause + GLUE] = DROPPED;
    for (const literal of watched) this.unwatchMovable(literal);
    this.trail.work += 2 * this.learntLiterals + 100 * learnt.length;
    this.compact();
    this.limit += LIMIT_GROWTH;
    if (16 * this.literals.learntCount > this.literals.atomCount) this.sweepLiterals();
  }

  private watch(clause: number, first: number, second: number): void {
    this.watches.pushPair(first ^ 1, clause, second);
    this.watches.pushPair(second ^ 1, clause, first);
  }

  private unwatchMovable(literal: number): void {
    const { items, spans } = this.watches;
    let write = spans[3 * literal];
    for (let read = write; read < spans[3 * literal + 1]; read += 2) {
      if (items[read] >= this.firstLearnt) continue;
      items[write++] = items[read];
      items[write++] = items[read + 1];
    }
    spans[3 * literal + 1] = write;
  }

  /** Closes the gaps, and leaves out what the root has settled. */
  private compact(): void {
    const { arena, literals, used } = this;
    this.used = this.firstLearnt;
    this.learntCount = this.learntLiterals = 0;
    const open: number[] = [];
    for (let clause = this.firstLearnt, next = 0; clause < used; clause = next) {
      next = clause + HEADER + arena[clause];
      const [glue, lastUse] = [arena[clause + GLUE], arena[clause + USED]];
      let isNeeded = glue !== DROPPED;
      open.length = 0;
      for (let at = clause + HEADER; at < next && isNeeded; at++) {
        isNeeded = !literals.isTrue(arena[at]);
        if (!literals.isTrue(arena[at] ^ 1)) open.push(arena[at]);
      }
      const moved = isNeeded ? this.attach(open, glue) : BINARY;
      if (moved === BINARY || glue === PERMANENT) continue;
      arena[moved + USED] = lastUse;
      this.learntCount++;
      this.learntLiterals += open.length;
    }
  }

  private sweepLiterals(): void {
    const { arena } = this;
    const isUsed = new Uint8Array(this.literals.atomCount);
    for (let clause = this.firstLearnt; clause < this.used; clause += HEADER + arena[clause])
      for (let index = 0; index < arena[clause]; index++) isUsed[arena[clause + HEADER + index] >> 1] = 1;
    this.literals.sweep(isUsed);
  }
}
