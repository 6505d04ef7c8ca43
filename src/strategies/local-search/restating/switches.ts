// A 0/1 variable that only chooses which of two rules must hold, by implications or by a large coefficient, becomes
// "one or the other". That is how models in the style of integer programming keep two tasks apart.
import { addComparison } from '../../../compile/comparisons.js';
import { addConnective } from '../../../compile/connectives.js';
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { rangeDomain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { select } from '../../../problem/adjacency.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import { LinearSum } from '../../../problem/linear-sum.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { countUses, markBelow } from '../../../problem/scopes.js';
import { isBit } from '../choices/groups.js';
import { Draft } from './draft.js';
import type { Restater } from './restatement.js';

const LEAST_COVER = 0.1;
const MOST_INPUTS = 8;
/** Restated sums must stay exact. */
const LARGEST_SUM = 2 ** 48;

/** A rule that one value of a bit makes easier to keep. */
interface Reliance {
  readonly rule: number;
  readonly bit: number;
  /** The node that reads the bit: the rule itself, the bit's negation, or a sum. */
  readonly reader: number;
  readonly helps: number;
  /** In a sum. */
  readonly coefficient: number;
}

function readReliance(problem: Problem, rule: number): Reliance | undefined {
  const { firstEdge, inputs, coefficients, positions, lower, upper } = problem;
  const kind = kindOf(problem, rule);
  const holder = kind === 'within' ? inputs[firstEdge[rule]] : rule;
  const isSum = kind === 'within' && kindOf(problem, holder) === 'linear';
  if (!(isSum || kind === 'any') || firstEdge[holder + 1] - firstEdge[holder] > MOST_INPUTS) return undefined;
  let found: Reliance | undefined;
  for (let edge = firstEdge[holder]; edge < firstEdge[holder + 1]; edge++) {
    const input = inputs[edge];
    const bit = kindOf(problem, input) === 'lookup' ? inputs[firstEdge[input]] : input;
    if (!isBit(problem, bit)) continue;
    if (found !== undefined || positions[edge] !== WHOLE_VALUE) return undefined;
    if (isSum) {
      const [hasLow, hasHigh] = Array.from(dataOf(problem, rule), Number.isFinite);
      if (bit !== input || hasLow === hasHigh || Math.max(-lower[holder], upper[holder]) > LARGEST_SUM)
        return undefined;
      found = {
        rule,
        bit,
        reader: holder,
        helps: +(coefficients[edge] > 0 === hasLow),
        coefficient: coefficients[edge],
      };
    } else if (bit === input) found = { rule, bit, reader: rule, helps: 1, coefficient: 0 };
    else if (dataOf(problem, input)[0] === 1 && dataOf(problem, input)[1] === 0)
      found = { rule, bit, reader: input, helps: 0, coefficient: 0 };
    else return undefined;
  }
  return found;
}

/** Each is the rule that 0 helps, and the rule that 1 helps. Nothing else reads their bit. */
function* findSwitches(problem: Problem): Steps<Reliance[][]> {
  const byBit = new Map<number, Reliance[]>();
  const pace = new Pace();
  for (const rule of problem.constraints) {
    if (pace.due(32)) yield;
    const reliance = readReliance(problem, rule);
    if (reliance === undefined) continue;
    if (!byBit.has(reliance.bit)) byBit.set(reliance.bit, []);
    byBit.get(reliance.bit)?.push(reliance);
  }
  const pairs = [...byBit.values()].filter((list) => list.length === 2 && list[0].helps !== list[1].helps);
  if (pairs.length === 0) return [];
  const uses = yield* countUses(problem);
  return pairs
    .filter(([one, other]) => {
      const isShared = one.reader === other.reader;
      const isAlone = ({ rule, reader }: Reliance): boolean => uses[rule] === 1 && uses[reader] === 1 + +isShared;
      return uses[one.bit] === 2 - +isShared && isAlone(one) && isAlone(other);
    })
    .map((pair) => pair.sort((one, other) => one.helps - other.helps));
}

/** What is left of the rule when its bit has a value. */
function* addRest(builder: ProblemBuilder, problem: Problem, reliance: Reliance, value: number): Steps<number> {
  const { rule, bit, reader, helps, coefficient } = reliance;
  if (kindOf(problem, rule) === 'any') {
    const others = [...inputsOf(problem, rule)].filter((input) => input !== bit && input !== reader);
    return value === helps ? builder.constant(1) : addConnective(builder, 'any', others);
  }
  const sum = new LinearSum(builder);
  sum.addTermsOf(reader, 1);
  const rest = yield* sum.add(bit, -coefficient).build();
  const [low, high] = dataOf(problem, rule);
  return (yield* addComparison(builder, rest, builder.constant(-coefficient * value), low, high)) as number;
}

export const removeSwitches: Restater = function* (problem) {
  if (!problem.domains.some(({ lower, upper }) => lower === 0 && upper === 1)) return undefined;
  const switches = yield* findSwitches(problem);
  if (switches.length === 0 || switches.length < LEAST_COVER * problem.variableCount) return undefined;
  const draft = yield* Draft.create(problem);
  const { builder } = draft;
  const pace = new Pace();
  for (const [low, high] of switches) {
    if (pace.due(1024)) yield;
    const either = [yield* addRest(builder, problem, low, 1), yield* addRest(builder, problem, high, 0)];
    draft.rules.set(low.rule, [addConnective(builder, 'any', either), yield* addRest(builder, problem, low, 0)]);
    draft.rules.set(high.rule, [yield* addRest(builder, problem, high, 1)]);
  }
  const restated = yield* draft.finish();
  const [domains, pinned] = [[...problem.domains], rangeDomain(0, 0)];
  for (const [{ bit }] of switches) [domains[bit], restated.upper[bit]] = [pinned, 0];
  const isRead = yield* markBelow(
    problem,
    switches.map(([, { rule }]) => rule),
  );
  const cone = yield* select(problem.nodeCount, (node) => isRead[node] === 1);
  const direct = new DirectEvaluator(problem, KINDS);
  return {
    problem: { ...restated, domains },
    encode: (values) => values.map((value, variable) => (domains[variable] === pinned ? 0 : value)),
    // A bit deeper inside another switch's rule has a third use, so it is no switch.
    decode(values) {
      direct.values.set(values);
      direct.updateAll(cone);
      const decoded = values.slice();
      for (const [, { bit, rule }] of switches) decoded[bit] = 1 - direct.values[rule];
      return decoded;
    },
    originOf: (variable) => variable,
  };
};
