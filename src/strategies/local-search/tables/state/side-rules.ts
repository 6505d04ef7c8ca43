// Scores the few constraints that are too large for tables, with the general incremental evaluator.
import { KINDS } from '../../../../constraints/registry.js';
import { Evaluator } from '../../../../engines/incremental/evaluator.js';
import type { Random } from '../../../../engines/random.js';
import { CALL_WORK, Pace, type Steps } from '../../../../expressions/steps.js';
import type { Problem } from '../../../../problem/problem.js';
import type { SideRule } from '../structure/rules.js';

const TRIAL_WORK = 150;

/** Distances may be fractions, and conflicts are whole and must fit their table. */
const toConflicts = (distance: number): number =>
  Math.sign(distance) * Math.min(2 ** 20, Math.ceil(Math.abs(distance) - 1e-9));

export class SideRules {
  /** How many conflicts the broken rules count as; 0 only if all hold. */
  violation = 0;

  static *create(problem: Problem, rules: readonly SideRule[]): Steps<SideRules | undefined> {
    if (rules.length === 0) return undefined;
    const none = new Int32Array(0);
    const costs = { ...problem.costs, nodes: none, levels: none, rules: none, weights: new Float64Array(0) };
    const constraints = Int32Array.from(rules, ({ node }) => node);
    const evaluator = yield* Evaluator.create({ ...problem, constraints, costs }, KINDS);
    yield* evaluator.load(problem.domains.map(({ lower }) => lower));
    const isInvolved = new Uint8Array(problem.variableCount);
    const pace = new Pace();
    for (const { scope } of rules) {
      for (const variable of scope) isInvolved[variable] = 1;
      if (pace.due(scope.length)) yield;
    }
    const work = problem.functions.length > 0 ? 4 * CALL_WORK : TRIAL_WORK;
    return new SideRules(evaluator, rules, isInvolved, work);
  }

  private constructor(
    private readonly evaluator: Evaluator,
    private readonly rules: readonly SideRule[],
    /** By variable. */
    readonly isInvolved: Uint8Array,
    /** The work of one trial or change. */
    readonly work: number,
  ) {
    this.measure();
  }

  riseIf(variable: number, position: number): number {
    this.evaluator.setPosition(variable, position);
    const rise = this.evaluator.settleHard();
    this.evaluator.undo();
    return toConflicts(rise);
  }

  set(variable: number, position: number): void {
    this.evaluator.setPosition(variable, position);
    this.evaluator.commit();
    this.measure();
  }

  /** A variable of a broken rule, or -1 if that has none. Some rule must be broken. */
  suspect(random: Random): number {
    const { broken, layout } = this.evaluator;
    const { scope } = this.rules[layout.constraintOf[broken.items[random.below(broken.size)]]];
    return scope.length === 0 ? -1 : scope[random.below(scope.length)];
  }

  private measure(): void {
    const { evaluator } = this;
    const { items, size } = evaluator.broken;
    let distance = 0;
    for (let at = 0; at < size; at++) distance += evaluator.weightOf(items[at]) * evaluator.outputOf(items[at]);
    this.violation = Math.max(size, toConflicts(distance));
  }
}
