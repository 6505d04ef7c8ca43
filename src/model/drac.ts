// Arc consistency for a model, by agents.
import { refuse } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import type { Statement } from '../expressions/rules.js';
import { ArcConsistencyJob, type DracOptions, type DracResult } from '../run/arc-consistency.js';
import { requireSolveOptions } from '../run/options.js';
import { Model } from './model.js';

export function statementOf(model: Model, caller: string): Statement {
  if (model instanceof Model) return model.snapshot();
  return refuse(`The first argument of ${caller}`, `must be a Model, but is ${describe(model)}.`);
}

/**
 * Removes each value that some hard rule, taken alone, cannot be met with, until none is left to remove.
 * There is an agent for each rule. No value of any solution is removed, and costs are ignored.
 */
export function drac(model: Model, options?: DracOptions): Promise<DracResult> {
  const checked = requireSolveOptions(options, 'drac()', ['timeLimitMs', 'maxSteps', 'signal', 'seed', 'fixed']);
  return new ArcConsistencyJob(statementOf(model, 'drac()'), checked).run();
}
