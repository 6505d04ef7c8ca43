// Variables that are tied in one expression, such as a time and a place, where no two such tuples may coincide.
import type { Random } from '../../../engines/random.js';
import { valueAt } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, SMALL_DOMAIN, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import type { Menu } from './menu.js';

const MOST_PLACES = 2 ** 22;

/** A sum of functions of two small variables. */
interface Pair {
  readonly variables: readonly number[];
  /** For each variable, what it adds at each position. The first includes the constant. */
  readonly parts: readonly number[][];
}

function readPair(problem: Problem, node: number): Pair | undefined {
  if (kindOf(problem, node) !== 'linear') return undefined;
  const variables = [...new Set(inputsOf(problem, node))];
  if (variables.length !== 2 || variables.some((input) => !(problem.domains[input]?.size <= SMALL_DOMAIN)))
    return undefined;
  const parts = variables.map((variable, side) =>
    new Array<number>(problem.domains[variable].size).fill(side === 0 ? dataOf(problem, node)[0] : 0),
  );
  for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
    const variable = problem.inputs[edge];
    const part = parts[variables.indexOf(variable)];
    if (problem.positions[edge] !== WHOLE_VALUE) part[problem.positions[edge]] += problem.coefficients[edge];
    else
      part.forEach(
        (_, position) => (part[position] += problem.coefficients[edge] * valueAt(problem.domains[variable], position)),
      );
  }
  // The coarser part comes first in every pair, however the variables were declared.
  const spread = (part: number[]): number => (Math.max(...part) - Math.min(...part)) / Math.max(1, part.length - 1);
  return spread(parts[0]) >= spread(parts[1])
    ? { variables, parts }
    : { variables: variables.reverse(), parts: parts.reverse() };
}

/** The tuples of one `allDifferent` constraint. A *place* is a value of theirs, counted from the least. */
export class Tuples {
  readonly count: number;
  /** Two for each tuple: the coarse one, then the fine one. */
  readonly variables: Int32Array;
  /** By variable: its index in `variables`, or -1. */
  readonly indexOf: Int32Array;
  private readonly firstPart: Int32Array;
  private readonly parts: Int32Array;

  constructor(
    problem: Problem,
    readonly constraint: number,
    pairs: readonly Pair[],
    least: number,
    readonly placeCount: number,
  ) {
    this.count = pairs.length;
    this.variables = Int32Array.from(pairs.flatMap((pair) => pair.variables));
    this.indexOf = new Int32Array(problem.variableCount).fill(-1);
    this.variables.forEach((variable, index) => (this.indexOf[variable] = index));
    const parts = pairs.flatMap(({ parts: [coarse, fine] }) => [
      coarse.map((part) => part + fine[0] - least),
      fine.map((part) => part - fine[0]),
    ]);
    this.firstPart = new Int32Array(parts.length + 1);
    parts.forEach((part, index) => (this.firstPart[index + 1] = this.firstPart[index] + part.length));
    this.parts = new Int32Array(this.firstPart[parts.length]);
    parts.forEach((part, index) => this.parts.set(part, this.firstPart[index]));
  }

  placeOf(tuple: number, coarse: number, fine: number): number {
    return this.parts[this.firstPart[2 * tuple] + coarse] + this.parts[this.firstPart[2 * tuple + 1] + fine];
  }

  /** Gives every tuple a place of its own, moving as few as it can. Returns false if its greedy attempt fails. */
  *separate(menu: Menu, random: Random, values: Float64Array): Steps<boolean> {
    const isTaken = new Uint8Array(this.placeCount);
    const pace = new Pace();
    const choices = (tuple: number): number =>
      menu.optionCount(this.variables[2 * tuple]) * menu.optionCount(this.variables[2 * tuple + 1]);
    const claim = (tuple: number, tries: number): boolean => {
      const [coarse, fine] = this.variables.subarray(2 * tuple);
      const [firstCoarse, firstFine] = [coarse, fine].map((variable) =>
        menu.optionWith(variable, values[variable], random),
      );
      const fineCount = menu.optionCount(fine);
      for (let tried = 0; tried < tries; tried++) {
        const coarsePosition = menu.option(
          coarse,
          (firstCoarse + Math.floor(tried / fineCount)) % menu.optionCount(coarse),
        );
        const finePosition = menu.option(fine, (firstFine + tried) % fineCount);
        const place = this.placeOf(tuple, coarsePosition, finePosition);
        if (isTaken[place] === 1) continue;
        isTaken[place] = 1;
        values[coarse] = menu.valueAt(coarse, coarsePosition);
        values[fine] = menu.valueAt(fine, finePosition);
        return true;
      }
      return false;
    };
    const displaced: number[] = [];
    for (const tuple of Array.from({ length: this.count }, (_, index) => index).sort(
      (a, b) => choices(a) - choices(b),
    )) {
      if (!claim(tuple, 1)) displaced.push(tuple);
      if (pace.due(64)) yield;
    }
    for (const tuple of displaced) {
      if (!claim(tuple, choices(tuple))) return false;
      if (pace.due(choices(tuple))) yield;
    }
    return true;
  }
}

/** The tuples of the largest constraint that has them. */
export function* findTuples(problem: Problem): Steps<Tuples | undefined> {
  const pace = new Pace();
  let best: { constraint: number; pairs: Pair[]; least: number; most: number } | undefined;
  for (const [constraint, node] of problem.constraints.entries()) {
    if (pace.due()) yield;
    if (kindOf(problem, node) !== 'allDifferent' || inputsOf(problem, node).length <= (best?.pairs.length ?? 2))
      continue;
    const found = { constraint, pairs: [] as Pair[], least: Infinity, most: -Infinity };
    const used = new Set<number>();
    for (const input of inputsOf(problem, node)) {
      const pair = readPair(problem, input);
      if (pair === undefined || pair.variables.some((variable) => used.has(variable))) continue;
      for (const variable of pair.variables) used.add(variable);
      found.pairs.push(pair);
      found.least = Math.min(found.least, problem.lower[input]);
      found.most = Math.max(found.most, problem.upper[input]);
      if (pace.due(512)) yield;
    }
    if (found.pairs.length > (best?.pairs.length ?? 1) && found.most - found.least < MOST_PLACES) best = found;
  }
  return best && new Tuples(problem, best.constraint, best.pairs, best.least, best.most - best.least + 1);
}
