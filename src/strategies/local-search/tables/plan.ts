// Recognises problems that a variable × value table suits: rules over few small variables, with no cost, with a
// bottleneck, or with costs that are small tables too.
import type { Steps } from '../../../expressions/steps.js';
import { kindOf, type Problem } from '../../../problem/problem.js';
import type { Method, Plan } from '../method.js';
import { createTable, satisfy } from './satisfy.js';
import type { Bottleneck } from './structure/bottleneck.js';
import { readBoundingVariable } from './structure/bounding-variable.js';
import { distinctValues } from './structure/distinct-values.js';
import { FactorReader } from './structure/factors.js';
import { narrow } from './structure/narrow.js';
import { readPrices } from './structure/prices.js';
import { hasInterchangeableValues, readRules, type Rules } from './structure/rules.js';
import { numberSlots, type Slots } from './structure/slots.js';
import { gradeParts, partsOf, worstPart, type Parts } from './structure/worst-part.js';
import { tighten } from './tighten.js';
import { cheapen } from './weighted/cheapen.js';

/** The share of the steps where the tables see the whole problem but their moves may not suit it, and where not. */
const MOST = 0.9;
const HALF = 0.5;

export const planTables: Method = function* (problem) {
  if (problem.variableCount === 0 || problem.intervals.length > 0) return undefined;
  const reader = new FactorReader(problem);
  const { nodes, levels } = problem.costs;
  if (nodes.length === 0) return yield* planFeasibility(reader);
  const top = levels.reduce((highest, level) => Math.min(highest, level));
  const terms = [...nodes.keys()].filter((term) => levels[term] === top);
  if (terms.length === 1) return (yield* planBottleneck(reader, terms[0])) ?? (yield* planPrices(reader));
  const widest = widestTerm(problem, terms);
  return (yield* planPrices(reader)) ?? (widest === undefined ? undefined : yield* planBottleneck(reader, widest));
};

function* planFeasibility(reader: FactorReader): Steps<Plan | undefined> {
  const slots = yield* numberSlots(reader.problem);
  const rules = slots && (yield* readRules(reader, slots));
  if (rules === undefined) return undefined;
  return {
    share: shareFor(rules),
    *search(context) {
      return yield* satisfy(context, rules, yield* createTable(context, rules));
    },
  };
}

function* planPrices(reader: FactorReader): Steps<Plan | undefined> {
  const slots = yield* numberSlots(reader.problem);
  const prices = slots && (yield* readPrices(reader, slots));
  const rules = slots && prices && (yield* readRules(reader, slots));
  if (prices === undefined || rules === undefined) return undefined;
  return { share: rules.side.length > 0 ? HALF : MOST, search: (context) => cheapen(context, rules, prices) };
}

function* planBottleneck(original: FactorReader, term: number): Steps<Plan | undefined> {
  const { problem, ceiling } = yield* narrow(original.problem, term);
  const reader = problem === original.problem ? original : new FactorReader(problem);
  const found = yield* readBottleneck(reader, term);
  const rules = found && (yield* readRules(reader, found.slots, found.bottleneck.absorbed));
  if (found === undefined || rules === undefined) return undefined;
  const { bottleneck } = found;
  const isChancy = bottleneck.hasAlternatives && !hasInterchangeableValues(rules);
  const isWhole = problem.costs.nodes.length === 1 && bottleneck.isUnary && !isChancy;
  const share = Math.min(isWhole ? shareFor(rules) : HALF, reader === original ? 1 : MOST);
  return { share, search: (context) => tighten(context, rules, bottleneck, ceiling) };
}

function* readBottleneck(
  reader: FactorReader,
  term: number,
): Steps<{ slots: Slots; bottleneck: Bottleneck } | undefined> {
  const { problem } = reader;
  if (kindOf(problem, problem.costs.nodes[term]) === 'countDistinct') {
    const slots = problem.costs.weights[term] > 0 ? yield* numberSlots(problem) : undefined;
    const bottleneck = slots && (yield* distinctValues(problem, slots, term));
    return slots && bottleneck && { slots, bottleneck };
  }
  const parts = (yield* readExtremum(reader, term)) ?? (yield* readBoundingVariable(reader, term));
  const slots = parts && (yield* numberSlots(problem, parts.derived?.variable));
  return parts && slots && { slots, bottleneck: yield* worstPart(problem, slots, term, parts) };
}

function* readExtremum(reader: FactorReader, term: number): Steps<Parts | undefined> {
  const weight = reader.problem.costs.weights[term];
  const nodes = partsOf(reader.problem, reader.problem.costs.nodes[term], weight);
  const parts = nodes.length > 1 ? yield* gradeParts(reader, nodes, (value) => weight * value) : undefined;
  return parts && { parts, floor: -Infinity, absorbed: new Set() };
}

/** Among several terms of one level, a bottleneck that spans most of the variables. */
function widestTerm(problem: Problem, terms: readonly number[]): number | undefined {
  return terms.find((term) => {
    const node = problem.costs.nodes[term];
    const inputCount = problem.firstEdge[node + 1] - problem.firstEdge[node];
    return 2 * inputCount > problem.variableCount && ['max', 'min', 'countDistinct'].includes(kindOf(problem, node));
  });
}

function shareFor({ isPartition, side }: Rules): number {
  if (side.length > 0) return isPartition ? MOST : HALF;
  return isPartition ? 1 : MOST;
}
