// Turns a conflict into a clause at its first unique implication point, and a failed assumption into a core.
// Each bound is explained only as far as it is needed, which is often less than what was known.
import type { Branching } from './branching.js';
import { Premises, widened } from './lists.js';
import { LEARNT } from './literals.js';
import type { Solver } from './solver.js';
import { BY_CLAUSE, DECIDED, ROOT } from './trail.js';

/** What is known of an entry. */
const UNSEEN = 0;
const NEEDED = 1;
const REDUNDANT = 2;
const ESSENTIAL = 3;

const DEEPEST_PROOF = 20;

export class Analysis {
  /** Of the last clause learnt. */
  glue = 0;
  private readonly premises = new Premises();
  /** By entry: its mark, and the bound that the mark is about. */
  private marks = new Uint8Array(0);
  private needs = new Float64Array(0);
  private readonly marked: number[] = [];
  /** By view: its entry in the clause, plus one. */
  private inClause = new Int32Array(0);
  /** By level: the last conflict whose clause had an entry there. */
  private levelStamps = new Int32Array(0);
  private stamp = 0;
  /** The clause's entries below the conflict's level. */
  private readonly earlier: number[] = [];
  private readonly clause: number[] = [];

  constructor(
    private readonly solver: Solver,
    private readonly branching: Branching,
  ) {}

  /** Learns from the solver's conflict, jumps back, and applies what it learnt. It declines one at or below a level. */
  learn(floorLevel: number): boolean {
    const { solver, premises, earlier } = this;
    const { trail } = solver;
    this.prepare();
    solver.explainConflict(premises);
    let last = ROOT;
    for (let at = 0; at < premises.size; at++)
      last = Math.max(last, trail.entryOf(premises.views[at], premises.bounds[at]));
    if (last === ROOT) solver.isImpossible = true;
    if (last === ROOT || trail.levels[last] <= floorLevel) return false;
    const levelStart = trail.levelStarts[trail.levels[last]];
    earlier.length = 0;
    for (let open = this.markPremises(levelStart); open > 1;) {
      if (trail.reasons[last] === BY_CLAUSE) solver.clauses.noteUse(trail.details[last]);
      this.explain(last, this.needs[last]);
      open += this.markPremises(levelStart) - 1;
      while (this.marks[--last] === UNSEEN);
    }
    this.shorten(last);
    this.record(last);
    return true;
  }

  /** The levels of the decisions that together imply `view >= bound`, which must hold. */
  decisionsBehind(view: number, bound: number): number[] {
    const { trail } = this.solver;
    const levels: number[] = [];
    this.prepare();
    this.premises.push(view, bound);
    for (let entry = trail.size - 1, open = this.markPremises(0); open > 0; entry--) {
      if (this.marks[entry] === UNSEEN) continue;
      if (trail.reasons[entry] === DECIDED) levels.push(trail.levels[entry]);
      else this.explain(entry, this.needs[entry]);
      open += this.markPremises(0) - 1;
    }
    return levels;
  }

  private prepare(): void {
    const { trail } = this.solver;
    for (const entry of this.marked) this.marks[entry] = UNSEEN;
    this.marked.length = this.premises.size = 0;
    this.stamp++;
    if (this.marks.length < trail.size) {
      this.marks = new Uint8Array(trail.views.length);
      this.needs = new Float64Array(trail.views.length);
    }
    if (this.inClause.length < trail.lower.length) this.inClause = new Int32Array(trail.lower.length);
    if (this.levelStamps.length <= trail.level) this.levelStamps = widened(this.levelStamps, 2 * trail.level + 1);
  }

  private explain(entry: number, bound: number): void {
    const { trail } = this.solver;
    this.solver.explain(trail.reasons[entry], trail.details[entry], bound, entry, this.premises);
  }

  /** Takes in the premises, and returns how many new entries they have from `levelStart` on. */
  private markPremises(levelStart: number): number {
    const { premises, marks, needs } = this;
    const { trail } = this.solver;
    let added = 0;
    for (let at = 0; at < premises.size; at++) {
      const bound = premises.bounds[at];
      const entry = trail.entryOf(premises.views[at], bound);
      if (entry === ROOT) continue;
      if (marks[entry] === NEEDED) {
        if (bound > needs[entry]) needs[entry] = bound;
        continue;
      }
      this.mark(entry, NEEDED, bound);
      this.branching.bumpPremise(premises.views[at], bound, entry >= levelStart);
      if (entry >= levelStart) added++;
      else this.earlier.push(entry);
    }
    trail.work += 10 + 8 * premises.size;
    premises.size = 0;
    return added;
  }

  private mark(entry: number, mark: number, bound: number): void {
    this.marks[entry] = mark;
    this.needs[entry] = bound;
    this.marked.push(entry);
  }

  /** Leaves out the entries that a stronger bound on the same view, or the rest of the clause, implies. */
  private shorten(last: number): void {
    const { earlier, inClause } = this;
    const { views, levels } = this.solver.trail;
    inClause[views[last]] = last + 1;
    for (const entry of earlier) {
      inClause[views[entry]] = Math.max(inClause[views[entry]], entry + 1);
      this.levelStamps[levels[entry]] = this.stamp;
    }
    let kept = 0;
    for (let at = 0; at < earlier.length; at++) {
      const entry = earlier[at];
      if (inClause[views[entry]] !== entry + 1 || this.isImplied(entry, this.needs[entry], last, 0)) continue;
      earlier[at] = earlier[kept];
      earlier[kept++] = entry;
    }
    inClause[views[last]] = 0;
    for (const entry of earlier) inClause[views[entry]] = 0;
    earlier.length = kept;
  }

  /** An entry may rest only on earlier ones and on the implication point, or two could each excuse the other. */
  private isImplied(entry: number, bound: number, last: number, depth: number): boolean {
    const { premises, marks, needs } = this;
    const { trail } = this.solver;
    if (trail.reasons[entry] === DECIDED || depth > DEEPEST_PROOF) return false;
    const from = premises.size;
    this.explain(entry, bound);
    const to = premises.size;
    trail.work += 10 + 4 * (to - from);
    let isImplied = true;
    for (let at = from; at < to && isImplied; at++) {
      const view = premises.views[at];
      const need = premises.bounds[at];
      const stated = this.inClause[view] - 1;
      if (stated !== ROOT && (stated < entry || stated === last) && needs[stated] >= need) continue;
      const cause = trail.entryOf(view, need);
      if (cause === ROOT || (marks[cause] === REDUNDANT && needs[cause] >= need)) continue;
      isImplied = marks[cause] === UNSEEN && this.levelStamps[trail.levels[cause]] === this.stamp;
      if (!isImplied) break;
      isImplied = this.isImplied(cause, need, last, depth + 1);
      this.mark(cause, isImplied ? REDUNDANT : ESSENTIAL, need);
    }
    premises.size = from;
    return isImplied;
  }

  private record(last: number): void {
    const { solver, clause, levelStamps } = this;
    const { views, levels } = solver.trail;
    let backLevel = 0;
    this.stamp++;
    this.glue = 1;
    clause.length = 0;
    clause.push(this.negationOf(views[last], this.needs[last]));
    for (const entry of this.earlier) {
      const level = levels[entry];
      const place = clause.push(this.negationOf(views[entry], this.needs[entry])) - 1;
      if (levelStamps[level] !== this.stamp) this.glue++;
      levelStamps[level] = this.stamp;
      if (level <= backLevel) continue;
      backLevel = level;
      const literal = clause[place];
      clause[place] = clause[1];
      clause[1] = literal;
    }
    solver.trail.work += 100 + 30 * clause.length;
    this.branching.backtrack(backLevel);
    solver.clauses.learn(clause, this.glue);
  }

  private negationOf(view: number, bound: number): number {
    const literal = this.solver.literals.atLeast(view, bound, LEARNT);
    if (literal !== view) this.branching.bump(literal >> 1);
    return literal ^ 1;
  }
}
