// Finds sequences that no rule lists: variables that small rules tie into a long, narrow band.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { kindOf, SMALL_DOMAIN, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import { joinPieces, type Piece } from './pieces.js';

/** The most neighbouring variables that a local rule spans, and the most nodes that it has. */
export const WIDEST_WINDOW = 9;
export const LARGEST_LOCAL_RULE = 96;
const SHORTEST_BAND = 6;
/** The part of a band's ties that may reach further, as those of a total over a few of its places do. */
const MOST_FAR_TIES = 0.1;
const MOST_NEIGHBOURS = 3 * WIDEST_WINDOW;

type Links = Map<number, Map<number, number>>;

/** For each pair of variables that share small rules: how tightly they are tied. */
function* linkVariables(problem: Problem, rules: Int32Array, placeOf: Int32Array): Steps<Links | undefined> {
  const scopes = new Scopes(problem);
  const links: Links = new Map();
  const pace = new Pace();
  let crowded = 0;
  for (const node of rules) {
    if (pace.due(64)) yield;
    // It has no order, and is no more local than its scope is small.
    if (kindOf(problem, node) === 'allDifferent') continue;
    const scope = scopes.variables(node, LARGEST_LOCAL_RULE);
    if (scope === undefined || scope.length < 2 || scope.length > WIDEST_WINDOW) continue;
    if (scope.some((variable) => placeOf[variable] >= 0 || problem.domains[variable].size > SMALL_DOMAIN)) continue;
    for (const variable of scope) {
      const around = links.get(variable) ?? new Map<number, number>();
      const wasCrowded = around.size > MOST_NEIGHBOURS;
      for (const other of scope)
        if (other !== variable) around.set(other, (around.get(other) ?? 0) + 1 / scope.length ** 2);
      links.set(variable, around);
      // A densely tied model has no bands, and is not worth finishing.
      if (!wasCrowded && around.size > MOST_NEIGHBOURS && ++crowded > problem.variableCount / 4) return undefined;
    }
    if (pace.due(16 * scope.length ** 2)) yield;
  }
  return links;
}

/** Lists a component, always going on to the variable that is most tightly tied to those already listed. */
function sweep(links: Links, start: number): number[] {
  const order: number[] = [];
  const listed = new Set<number>();
  const pull = new Map([[start, 0]]);
  while (pull.size > 0) {
    let [next, strongest] = [start, -1];
    for (const [variable, strength] of pull) if (strength > strongest) [next, strongest] = [variable, strength];
    pull.delete(next);
    listed.add(next);
    order.push(next);
    for (const [other, strength] of links.get(next) ?? [])
      if (!listed.has(other)) pull.set(other, (pull.get(other) ?? 0) + strength);
    if (pull.size > 8 * WIDEST_WINDOW) return [...order, ...pull.keys()];
  }
  return order;
}

/** How far apart tied variables lie, weighted by their ties; infinite if many lie too far apart. */
function stretchOf(links: Links, order: readonly number[]): number {
  const rank = new Map(order.map((variable, index) => [variable, index]));
  let [stretch, ties, farTies] = [0, 0, 0];
  for (const [index, variable] of order.entries()) {
    for (const [other, strength] of links.get(variable) ?? []) {
      const distance = Math.abs(index - (rank.get(other) ?? Infinity));
      if (distance === Infinity) return Infinity;
      stretch += Math.min(distance, WIDEST_WINDOW) * strength;
      ties += strength;
      if (distance >= WIDEST_WINDOW) farTies += strength;
    }
  }
  return farTies > MOST_FAR_TIES * ties ? Infinity : stretch;
}

/** `placeOf` is -1 for the variables that are still to be had. */
export function* findBands(problem: Problem, rules: Int32Array, placeOf: Int32Array): Steps<Int32Array[]> {
  const links = placeOf.includes(-1) ? yield* linkVariables(problem, rules, placeOf) : undefined;
  const pieces: Piece[] = [];
  const seen = new Set<number>();
  for (const start of links?.keys() ?? []) {
    if (links === undefined || seen.has(start)) continue;
    const component = sweep(links, start);
    for (const variable of component) seen.add(variable);
    yield;
    // People mostly declare a sequence in its order. Otherwise a sweep ends at one end, and another from there finds it.
    const declared = [...component].sort((first, second) => first - second);
    const swept = sweep(links, sweep(links, component[component.length - 1])[component.length - 1] ?? start);
    const [byDeclaration, bySweep] = [stretchOf(links, declared), stretchOf(links, swept)];
    const isLong = component.some((variable) => (links.get(variable)?.size ?? 0) < component.length - 1);
    const variables = byDeclaration <= 1.001 * bySweep ? declared : swept;
    if (Math.min(byDeclaration, bySweep) < Infinity)
      pieces.push({ variables, isBand: isLong && component.length >= SHORTEST_BAND });
  }
  if (!pieces.some(({ isBand }) => isBand)) return [];
  problem.domains.forEach(({ size }, variable) => {
    if (placeOf[variable] < 0 && !seen.has(variable) && size <= SMALL_DOMAIN)
      pieces.push({ variables: [variable], isBand: false });
  });
  return yield* joinPieces(problem, pieces);
}
