// Builds negations, conjunctions and disjunctions in their simplest form.
import type { ProblemBuilder } from '../problem/builder.js';

/** A nested connective of the same kind with so few inputs is copied into its user. */
const MOST_COPIED_INPUTS = 4;

export function addNot(builder: ProblemBuilder, condition: number): number {
  const view = builder.viewOf(condition);
  if (view !== undefined) return builder.negate(view);
  const fixed = builder.fixedValue(condition);
  if (fixed !== undefined) return builder.constant(1 - fixed);
  const kind = builder.kindOf(condition);
  if (kind === 'not') return builder.inputsOf(condition)[0];
  if (kind === 'within') {
    const [least, most] = builder.dataOf(condition);
    if (least === -Infinity) return addWithin(builder, builder.inputsOf(condition)[0], most + 1, Infinity);
    if (most === Infinity) return addWithin(builder, builder.inputsOf(condition)[0], -Infinity, least - 1);
  }
  return builder.add('not', [condition]);
}

/** The condition `least <= node <= most`. An end that the node cannot pass becomes infinite. */
export function addWithin(builder: ProblemBuilder, node: number, least: number, most: number): number {
  const view = builder.viewOf(node);
  if (view !== undefined) return builder.mapView(view, (value) => +(least <= value && value <= most));
  const { lower, upper } = builder.rangeOf(node);
  if (least > most || least > upper || most < lower) return builder.constant(0);
  if (least <= lower && upper <= most) return builder.constant(1);
  if (lower === 0 && upper === 1 && builder.kindOf(node) !== 'linear')
    return least === 1 ? node : addNot(builder, node);
  return builder.add('within', [node], [least <= lower ? -Infinity : least, most >= upper ? Infinity : most]);
}

export function addConnective(builder: ProblemBuilder, kind: 'any' | 'all', conditions: readonly number[]): number {
  const deciding = kind === 'any' ? 1 : 0;
  // Large 0/1 models consist mostly of plain pairs.
  if (conditions.length === 2) {
    const [first, second] = conditions;
    const isPlain = (node: number): boolean => builder.fixedValue(node) === undefined && builder.kindOf(node) !== kind;
    if (first !== second && isPlain(first) && isPlain(second))
      return builder.add(kind, first < second ? conditions : [second, first]);
  }
  const open = new Set<number>();
  for (const condition of conditions) {
    const fixed = builder.fixedValue(condition);
    if (fixed === deciding) return builder.constant(deciding);
    if (fixed !== undefined) continue;
    const isCopied = builder.kindOf(condition) === kind && builder.inputsOf(condition).length <= MOST_COPIED_INPUTS;
    if (isCopied) for (const input of builder.inputsOf(condition)) open.add(input);
    else open.add(condition);
  }
  const inputs = [...open].sort((first, second) => first - second);
  if (inputs.length === 0) return builder.constant(1 - deciding);
  return inputs.length === 1 ? inputs[0] : builder.add(kind, inputs);
}
