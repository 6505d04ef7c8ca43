// Everything that the package exports. It stays supported for good, so add only what is worth keeping.
export { Model } from './model/model.js';
export type { LevelOptions, SoftRules } from './model/rule-book.js';

export { all, any, count, element, ifThenElse, max, min, sum } from './expressions/aggregates.js';
export { ModelError, RuleError } from './expressions/errors.js';
export { compute, predicate } from './expressions/functions.js';
export type { EnumVar } from './expressions/enums.js';
export type { Expression, Scope, ValueOf, ValuesOf } from './expressions/expression.js';
export type { Condition, IntExpression, IntLike } from './expressions/integers.js';
export type { IntervalVar, Span } from './expressions/intervals.js';
export type { Rule } from './expressions/rules.js';
export type { Values } from './expressions/stored-values.js';
export type { BoolVar, EnumOptions, IntervalOptions, IntVar } from './expressions/variables.js';

export { allDifferent } from './constraints/all-different/definition.js';
export { alternative } from './constraints/alternative/definition.js';
export { automaton, type AutomatonOptions } from './constraints/automaton/definition.js';
export { countDistinct } from './constraints/count-distinct/definition.js';
export { cumulative, type Usage } from './constraints/cumulative/definition.js';
export { noOverlap, type NoOverlapOptions } from './constraints/no-overlap/definition.js';
export { runLength, type RunLengthOptions } from './constraints/run-length/definition.js';
export { table, type CellOf } from './constraints/table/definition.js';

export { auto } from './strategies/auto/auto.js';
export { localSearch } from './strategies/local-search/local-search.js';
export type { Choice, Score, SearchSpace, Strategy } from './strategies/strategy.js';

export type { StoppedBy } from './run/clock.js';
export type { Limits, Progress, SolveOptions } from './run/options.js';
export type { Result, Stats, Status } from './run/result.js';
export type { Run } from './run/run.js';
export type { Cluster, Source } from './run/team/crew.js';
export type { Evaluation, Solution, Violation } from './run/solution.js';
export * from './strategies/exact/exports.js';
export * from './strategies/ants/exports.js';
export * from './strategies/agents/exports.js';

export { live, type LiveOptions, type Plan, type PlanSolution, type PlanState } from './model/live.js';
export type { Instant } from './model/timeline-instants.js';
export { timeline, type Rounding, type Timeline, type TimelineOptions } from './model/timeline.js';
export * from './model/agent-exports.js';
export type { Solutions } from './run/enumeration.js';
export type { Explanation } from './run/explanation.js';
export type { InquiryOptions } from './run/inquiry.js';
