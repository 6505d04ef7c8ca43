// Reads costs that are all small tables as one integer price, in which each level outweighs all those below it.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { leastCosts, type Problem } from '../../../../problem/problem.js';
import { converter, type Factor, type FactorReader } from './factors.js';
import { linkFactors, type Links } from './links.js';
import type { Slots } from './slots.js';

/** An assignment's price is the constant, plus that of each of its slots, plus its entries in the links. */
export interface Prices {
  readonly constant: number;
  readonly bySlot: Float64Array;
  readonly links: Links;
  /** The least and the most by which two entries of one table differ, as far as a sample shows. */
  readonly finest: number;
  readonly coarsest: number;
  /** The exact costs, by level. */
  costsOf(price: number): number[];
}

/** Sums of prices pass through a few times the largest price, and must stay exact. */
const LARGEST_PRICE = 2 ** 50;
const SAMPLES = 100;

export function* readPrices(reader: FactorReader, slots: Slots): Steps<Prices | undefined> {
  const { problem } = reader;
  const { nodes, weights, levels } = problem.costs;
  const units = unitsOf(problem);
  if (units === undefined || !(yield* looksSmall(reader))) return undefined;
  const bySlot = new Float64Array(slots.count);
  const factors: Factor[] = [];
  const converters = new Map<string, ReturnType<typeof converter>>();
  const summaries = new Map<Float64Array, Summary>();
  const pace = new Pace();
  let [constant, finest, coarsest] = [0, Infinity, 1];
  for (const [term, node] of nodes.entries()) {
    const stated = yield* reader.read(node);
    if (stated === undefined) return undefined;
    const summary = summaries.get(stated.table) ?? summarise(stated.table);
    if (pace.due(200 + (summaries.has(stated.table) ? 0 : 4 * stated.table.length))) yield;
    summaries.set(stated.table, summary);
    const weight = weights[term] * units[levels[term]];
    constant += weight * (summary.usual - (weight > 0 ? problem.lower[node] : problem.upper[node]));
    if (summary.span === 0) continue;
    finest = Math.min(finest, Math.abs(weight) * summary.gap);
    coarsest = Math.max(coarsest, Math.abs(weight) * summary.span);

    const key = `${weight} ${summary.usual}`;
    const convert = converters.get(key) ?? converter((entry) => weight * (entry - summary.usual));
    converters.set(key, convert);
    const factor = yield* convert(stated);
    if (factor.scope.length > 1) factors.push(factor);
    else factor.table.forEach((price, position) => (bySlot[slots.first[factor.scope[0]] + position] += price));
  }
  const links = yield* linkFactors(slots, factors);
  const least = leastCosts(problem);
  const costsOf = (price: number): number[] =>
    units.map((unit, level) => least[level] + Math.floor((level === 0 ? price : price % units[level - 1]) / unit));
  return links && { constant, bySlot, links, finest: Math.min(finest, coarsest), coarsest, costsOf };
}

/** One large term makes all the tables useless, so a sample is measured before any is filled. */
function* looksSmall(reader: FactorReader): Steps<boolean> {
  const { nodes } = reader.problem.costs;
  for (let sample = Math.min(SAMPLES, nodes.length), stride = nodes.length / sample; sample > 0; sample--) {
    if (reader.measure(nodes[Math.floor((sample - 1) * stride)]) === undefined) return false;
    if (sample % 16 === 0) yield;
  }
  return true;
}

/** By level: the price of one unit of cost. Nothing if prices would be too large to be exact. */
function unitsOf({ costs, lower, upper }: Problem): number[] | undefined {
  const spans = Array.from(costs.offsets, () => 0);
  costs.nodes.forEach(
    (node, term) => (spans[costs.levels[term]] += Math.abs(costs.weights[term]) * (upper[node] - lower[node])),
  );
  const units = spans.map(() => 1);
  let unit = 1;
  for (let level = spans.length - 1; level >= 0; unit *= spans[level--] + 1) units[level] = unit;
  return unit <= LARGEST_PRICE ? units : undefined;
}

interface Summary {
  /** The commoner of the table's extremes. With that taken off, most entries are 0 and need no link. */
  readonly usual: number;
  readonly span: number;
  /** From the least entry to the next. */
  readonly gap: number;
}

function summarise(table: Float64Array): Summary {
  let [least, most, next, lead] = [Infinity, -Infinity, Infinity, 0];
  for (let tuple = 0; tuple < table.length; tuple++) {
    least = Math.min(least, table[tuple]);
    most = Math.max(most, table[tuple]);
  }
  for (let tuple = 0; tuple < table.length; tuple++) {
    lead += +(table[tuple] === least) - +(table[tuple] === most);
    if (table[tuple] > least) next = Math.min(next, table[tuple]);
  }
  return { usual: lead >= 0 ? least : most, span: most - least, gap: next - least };
}
