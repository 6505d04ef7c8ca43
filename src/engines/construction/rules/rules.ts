// The rule for each kind of node. They are listed apart from the registry, so that a bundle without ants has none.
import type { Bounds, Rule } from '../bounds.js';
import { allDifferentRule, countDistinctRule } from './distinct.js';
import { alternativeRule, cumulativeRule, noOverlapRule } from './intervals.js';
import { LinearRule, outsideRule, withinRule } from './linear.js';
import {
  connectiveRule,
  divRule,
  elementRule,
  extremumRule,
  lookupRule,
  memberRule,
  notRule,
  tableRule,
  timesRule,
} from './operators.js';
import { automatonRule, runLengthRule } from './sequences.js';

const RULES: Readonly<Record<string, ((bounds: Bounds) => Rule) | undefined>> = {
  linear: (bounds) => new LinearRule(bounds),
  within: withinRule,
  outside: outsideRule,
  lookup: lookupRule,
  not: notRule,
  any: (bounds) => connectiveRule(bounds, 1),
  all: (bounds) => connectiveRule(bounds, 0),
  times: timesRule,
  div: divRule,
  min: (bounds) => extremumRule(bounds, false),
  max: (bounds) => extremumRule(bounds, true),
  element: elementRule,
  in: memberRule,
  table: tableRule,
  allDifferent: allDifferentRule,
  countDistinct: countDistinctRule,
  runLength: runLengthRule,
  automaton: automatonRule,
  noOverlap: noOverlapRule,
  cumulative: cumulativeRule,
  alternative: alternativeRule,
};

/** A kind without a rule keeps its static bounds until all its inputs are fixed, and then takes its plain value. */
export function ruleFor(kind: string, bounds: Bounds): Rule {
  return RULES[kind]?.(bounds) ?? { isExact: false, start() {}, change() {} };
}
