// Turns rules into constraints and cost terms, each as small as it can be.
import { refuse } from '../expressions/arguments.js';
import { magnitude } from '../expressions/arithmetic.js';
import type { Statement } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';
import type { ProblemBuilder } from '../problem/builder.js';
import { floatColumn, intColumn } from '../problem/columns.js';
import { LinearSum } from '../problem/linear-sum.js';
import type { Costs } from '../problem/problem.js';
import { addNot } from './connectives.js';
import type { Lowering } from './lowering.js';

/** Sums within sums are split until a rule has this many terms, as they may be shared many times over. */
const MOST_NESTED_TERMS = 4096;

export class ConstraintList {
  readonly nodes = intColumn();
  readonly rules = intColumn();

  constructor(private readonly builder: ProblemBuilder) {}

  /** A conjunction gives one constraint for each part, which local search can then weigh apart. */
  *add(root: number, rule: number, pace: Pace): Steps {
    const { builder } = this;
    const parts = new Set([root]);
    for (const node of parts) {
      const kind = builder.kindOf(node);
      const [first] = builder.inputsOf(node);
      if (kind === 'all') for (const input of builder.inputsOf(node)) parts.add(input);
      else if (kind === 'not' && builder.kindOf(first) === 'any') {
        for (const input of builder.inputsOf(first).slice()) parts.add(addNot(builder, input));
      } else if (builder.fixedValue(node) !== 1) {
        this.nodes.push(node);
        this.rules.push(rule);
      }
      if (pace.due(32)) yield;
    }
  }
}

/** A sum gives one term for each part, so `minimize(sum(penalties))` runs as the penalties would. */
export function* collectCosts(builder: ProblemBuilder, lowering: Lowering, { rules, levels }: Statement): Steps<Costs> {
  const terms = { nodes: intColumn(), weights: floatColumn(), levels: intColumn(), rules: intColumn() };
  const offsets = new Float64Array(levels.length);
  const rankOf = new Map(levels.map((level, rank) => [level, rank]));
  const pace = new Pace();
  // Splitting a sum can only raise the total of the magnitudes, so it stops when no room is left.
  let room = Number.MAX_SAFE_INTEGER;
  for (const { kind, node, weight } of rules) {
    if (kind !== 'hard')
      room -= Math.abs(weight) * (kind === 'wish' ? 1 : magnitude(builder.rangeOf(lowering.nodeOf(node))));
    if (pace.due()) yield;
  }
  if (room < 0)
    refuse('The total cost', 'could pass ±2^53 with what its functions return. Lower the priorities, or use levels.');

  for (const [rule, { kind, node: stated, weight, level }] of rules.entries()) {
    if (pace.due(32)) yield;
    if (kind === 'hard' || weight === 0) continue;
    const rank = rankOf.get(level) as number;
    const root = lowering.nodeOf(stated);
    const pending = [{ node: kind === 'wish' ? addNot(builder, root) : root, factor: weight }];
    for (const { node, factor } of pending) {
      if (pace.due(32)) yield;
      const sum = new LinearSum(builder);
      const isSplit = builder.kindOf(node) === 'linear' && pending.length < MOST_NESTED_TERMS;
      if (isSplit) sum.addTermsOf(node, factor);
      if (isSplit && sum.gross <= room) {
        room -= sum.gross;
        offsets[rank] += sum.constant;
        for (const term of sum.terms()) {
          if (term.steps.length === 0) pending.push({ node: term.node, factor: term.slope });
          else
            pending.push({
              node: builder.lookup({ variable: term.node, table: builder.pool.intern(sum.tableOf(term)) }),
              factor: 1,
            });
          if (pace.due(32)) yield;
        }
      } else if (builder.fixedValue(node) !== undefined) offsets[rank] += factor * builder.rangeOf(node).lower;
      else {
        terms.nodes.push(node);
        terms.weights.push(factor);
        terms.levels.push(rank);
        terms.rules.push(rule);
      }
    }
  }
  return {
    offsets,
    nodes: terms.nodes.view(),
    weights: terms.weights.view(),
    levels: terms.levels.view(),
    rules: terms.rules.view(),
  };
}
