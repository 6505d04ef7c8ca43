// What an app holds: variables and rules go in, runs come out.
import { requireRecord } from '../expressions/arguments.js';
import type { EnumVar } from '../expressions/enums.js';
import type { Scope, ValuesOf } from '../expressions/expression.js';
import { integerNode, type Condition, type IntLike } from '../expressions/integers.js';
import type { IntervalVar, Span } from '../expressions/intervals.js';
import type { Rule, Statement } from '../expressions/rules.js';
import { finish } from '../expressions/steps.js';
import type { Values } from '../expressions/stored-values.js';
import {
  Variables,
  type BoolVar,
  type EnumOptions,
  type IntervalOptions,
  type IntVar,
} from '../expressions/variables.js';
import { Checker } from '../run/checker.js';
import { Enumeration, type Solutions } from '../run/enumeration.js';
import { explain, type Explanation } from '../run/explanation.js';
import { readComplete } from '../run/given-values.js';
import { Inquiry, type InquiryOptions } from '../run/inquiry.js';
import { requireSolveOptions, type SolveOptions } from '../run/options.js';
import { LiveRun, type Run } from '../run/run.js';
import { createSolution, type Evaluation } from '../run/solution.js';
import { constraintNode, requireLevel, RuleBook, type LevelOptions, type SoftRules } from './rule-book.js';

/** A problem: variables, hard rules and prioritised wishes. A variable's name is any string, unique in its model. */
export class Model {
  private readonly variables = new Variables();
  private readonly rules = new RuleBook(this.variables);

  /** An integer from `min` to `max`, both included. */
  intVar(name: string, min: number, max: number): IntVar;
  /** An integer that is one of `values`. */
  intVar(name: string, values: Iterable<number>): IntVar;
  intVar(name: string, first: number | Iterable<number>, max?: number): IntVar {
    return typeof first === 'object' && max === undefined
      ? this.variables.integerList(name, first)
      : this.variables.integerRange(name, first, max);
  }

  /** A condition that the solver makes true or false. */
  boolVar(name: string): BoolVar {
    return this.variables.boolean(name);
  }

  /** One of `values`: strings, numbers, `null` or the app's objects. Without a `key` they compare as in a `Set`. */
  enumVar<Value extends string | number | boolean | bigint | symbol | object | null>(
    name: string,
    values: Iterable<Value>,
    options?: EnumOptions<Value>,
  ): EnumVar<Value>;
  /** One of `values`, whose type is not known yet, as in generic code. */
  enumVar<Value>(name: string, values: Iterable<Value>, options?: EnumOptions<Value>): EnumVar<Value>;
  enumVar<Value>(name: string, values: Iterable<Value>, options?: EnumOptions<Value>): EnumVar<Value> {
    return this.variables.enumeration(name, values, options);
  }

  /** A task that takes place. */
  intervalVar(name: string, options: IntervalOptions & { optional?: false }): IntervalVar<Span>;
  /** A task that may be left out, in which case its value is `null`. */
  intervalVar(name: string, options: IntervalOptions): IntervalVar;
  intervalVar(name: string, options: IntervalOptions): IntervalVar {
    return this.variables.interval(name, options);
  }

  /** A condition that must hold. */
  constraint(condition: Condition): Rule;
  /** A pure function of the scope's values that must return true. */
  constraint<const Items extends Scope>(scope: Items, holds: (...values: ValuesOf<Items>) => boolean): Rule;
  constraint(first: unknown, holds?: unknown): Rule {
    return this.rules.add('hard', constraintNode(first, holds));
  }

  /** States wishes that cost `priority` each time that they are broken. Priorities add up. */
  soft(priority: number, options?: LevelOptions): SoftRules {
    return this.rules.soft(priority, options);
  }

  /** Adds the expression's value to the cost. */
  minimize(expression: IntLike, options?: LevelOptions): Rule {
    return this.rules.add(
      'objective',
      integerNode(expression, 'The argument of minimize()'),
      1,
      requireLevel(options, 'minimize()'),
    );
  }

  /** Subtracts the expression's value from the cost. */
  maximize(expression: IntLike, options?: LevelOptions): Rule {
    return this.rules.add(
      'objective',
      integerNode(expression, 'The argument of maximize()'),
      -1,
      requireLevel(options, 'maximize()'),
    );
  }

  /** The model as it is now. @internal */
  snapshot(): Statement {
    return this.rules.snapshot();
  }

  /** A run over the model as it is now: loop over it with `for await`, or await its `result()`. */
  solve(options?: SolveOptions): Run {
    return new LiveRun(this.rules.snapshot(), requireSolveOptions(options, 'solve()'));
  }

  /** Every assignment that meets the hard rules, each once, in no particular order. */
  solutions(options?: InquiryOptions): Solutions {
    return new Enumeration(new Inquiry(this.rules.snapshot(), options, 'solutions()'));
  }

  /** Why there is no solution: the names of hard rules, and pins, that cannot hold together. */
  explain(options?: InquiryOptions): Promise<Explanation> {
    return explain(new Inquiry(this.rules.snapshot(), options, 'explain()'));
  }

  /** Scores a complete schedule, in the form of `solution.values`, at once. */
  evaluate(values: Values): Evaluation {
    const statement = this.rules.snapshot();
    const assignment = readComplete(statement, requireRecord(values, 'The argument of evaluate()'));
    try {
      const verdict = finish(finish(Checker.create(statement)).check(assignment));
      return Object.assign(createSolution(statement, verdict, 0, 'evaluate'), { feasible: verdict.feasible });
    } catch (thrown) {
      throw statement.blame(thrown);
    }
  }
}
