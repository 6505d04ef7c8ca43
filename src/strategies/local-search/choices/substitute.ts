// Builds the nodes that stand for dependent variables, and what is left of the rules that push them.
import { addComparison, addDistance } from '../../../compile/comparisons.js';
import { addNot } from '../../../compile/connectives.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf } from '../../../problem/problem.js';
import type { Dependents, Push } from './dependents.js';
import type { Translator } from './translator.js';

/** Call it once every node that reads no dependent is translated. */
export function* substitute(translator: Translator, dependents: Dependents): Steps {
  const { builder, problem, nodes } = translator;
  const zero = builder.constant(0);
  const pace = new Pace();
  /** By rule: its input without the dependents, and the range in which they can make up for that. */
  const rests = new Map<number, { node: number; ends: number[] }>();
  for (const variable of dependents.keys()) nodes[variable] = zero;
  for (const [variable, pushes] of dependents) {
    for (const { rule, coefficient } of pushes) {
      const isAny = kindOf(problem, rule) === 'any';
      const rest = rests.get(rule) ?? {
        node: (yield* translator.translate(isAny ? rule : inputsOf(problem, rule)[0])) as number,
        ends: isAny ? [-Infinity, Infinity] : [...dataOf(problem, rule)],
      };
      rest.ends[coefficient > 0 ? 0 : 1] -= coefficient * problem.upper[variable];
      rests.set(rule, rest);
      if (pace.due(256)) yield;
    }
  }
  // The sums are small, so every comparison compiles.
  for (const [rule, { node, ends }] of rests) {
    nodes[rule] = (yield* addComparison(builder, node, zero, ends[0], ends[1])) as number;
    if (pace.due(256)) yield;
  }

  function* addNeed({ rule, coefficient }: Push, isFlag: boolean): Steps<number> {
    const { node } = rests.get(rule) as { node: number };
    if (kindOf(problem, rule) === 'any') return addNot(builder, node);
    const [low, high] = dataOf(problem, rule);
    const [least, most] = coefficient > 0 ? [low, Infinity] : [-Infinity, high];
    if (!isFlag && Math.abs(coefficient) === 1) return (yield* addDistance(builder, node, zero, least, most)) as number;
    return addNot(builder, (yield* addComparison(builder, node, zero, least, most)) as number);
  }

  for (const [variable, pushes] of dependents) {
    const isFlag = problem.upper[variable] === 1 && pushes.length !== 1;
    const needs: number[] = [];
    for (const push of pushes) needs.push(yield* addNeed(push, isFlag));
    const upper = needs.reduce((most, need) => Math.max(most, builder.rangeOf(need).upper), 0);
    const distinct = [...new Set(needs)];
    if (isFlag) nodes[variable] = translator.connect('any', needs);
    else if (distinct.length <= 1 || upper === 0) nodes[variable] = distinct[0] ?? zero;
    else nodes[variable] = builder.add('max', distinct, undefined, { lower: 0, upper });
    if (pace.due(256 * pushes.length)) yield;
  }
}
