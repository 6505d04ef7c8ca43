// "Another time or another place", stated for every two items, becomes one `allDifferent` over tuples.
import { addAllDifferent } from '../../../constraints/all-different/definition.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { LinearSum } from '../../../problem/linear-sum.js';
import { inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import { viewedVariable } from '../sequences/find.js';
import { Draft } from './draft.js';
import { withSameVariables, type Restater } from './restatement.js';

const FEWEST_TUPLES = 4;
const MOST_TUPLES = 4096;
const WIDEST_SPAN = 2 ** 20;

/** The inputs of one of its two differences, and then those of the other. */
interface Clash {
  readonly rule: number;
  readonly nodes: readonly number[];
}

function* findClashes(problem: Problem): Steps<Clash[]> {
  const isPair = (node: number, kind: string): boolean =>
    problem.firstEdge[node + 1] - problem.firstEdge[node] === 2 && kindOf(problem, node) === kind;
  const clashes: Clash[] = [];
  const pace = new Pace();
  for (const rule of problem.constraints) {
    if (pace.due(8)) yield;
    if (!isPair(rule, 'any') || !isPair(problem.inputs[problem.firstEdge[rule]], 'allDifferent')) continue;
    const [one, other] = inputsOf(problem, rule);
    if (!isPair(other, 'allDifferent')) continue;
    const nodes = [...inputsOf(problem, one), ...inputsOf(problem, other)];
    if (nodes.every((node) => viewedVariable(problem, node) >= 0)) clashes.push({ rule, nodes });
    if (pace.due(256)) yield;
  }
  return clashes;
}

/** Gives nothing unless the nodes fall into two sides, with each node tied to one of the other side. */
function* pairUp(clashes: readonly Clash[]): Steps<number[][] | undefined> {
  // A node's partner lies across from it in every clash.
  const partners = new Map<number, readonly number[]>();
  const sides = new Map<number, number>([[clashes[0].nodes[0], 0]]);
  const pace = new Pace();
  for (let known = 0; known < sides.size;) {
    known = sides.size;
    for (const { nodes } of clashes) {
      if (pace.due(256)) yield;
      const anchor = nodes.findIndex((node) => sides.has(node));
      for (const [at, node] of nodes.entries()) {
        const across = at < 2 ? nodes.slice(2) : nodes.slice(0, 2);
        partners.set(node, partners.get(node)?.filter((partner) => across.includes(partner)) ?? across);
        if (anchor < 0) continue;
        const side = (sides.get(nodes[anchor]) as number) ^ (at >> 1) ^ (anchor >> 1);
        if ((sides.get(node) ?? side) !== side) return undefined;
        sides.set(node, side);
      }
    }
  }
  const isTied = ([node, [partner, ...more]]: [number, readonly number[]]): boolean =>
    sides.has(node) && more.length === 0 && partners.get(partner)?.[0] === node;
  if (![...partners].every(isTied)) return undefined;
  return [...partners].filter(([node]) => sides.get(node) === 0).map(([node, [partner]]) => [node, partner]);
}

/** Whether every two tuples are kept apart: by a clash, by a rule on one side alone, or by their values. */
function* areAllApart(problem: Problem, tuples: readonly number[][], clashes: readonly Clash[]): Steps<boolean> {
  const count = tuples.length;
  const isApart = new Uint8Array(count * count);
  const numbers = [0, 1].map((side) => new Map(tuples.map((tuple, number) => [tuple[side], number])));
  const pace = new Pace();
  function* separate(nodes: readonly number[]): Steps {
    for (const numberOf of numbers) {
      const members = nodes.flatMap((node) => numberOf.get(node) ?? []);
      for (const one of members) for (const other of members) isApart[one * count + other] = 1;
      if (pace.due(64 * nodes.length + members.length ** 2)) yield;
    }
  }
  for (const { nodes } of clashes) yield* separate(nodes.slice(0, 2));
  for (const rule of problem.constraints)
    if (kindOf(problem, rule) === 'allDifferent') yield* separate([...inputsOf(problem, rule)]);
  const areDisjoint = (one: number, other: number): boolean =>
    problem.upper[one] < problem.lower[other] || problem.upper[other] < problem.lower[one];
  for (const [one, tuple] of tuples.entries()) {
    if (pace.due(count)) yield;
    for (let other = 0; other < one; other++) {
      if (isApart[one * count + other] === 0 && !tuple.some((node, side) => areDisjoint(node, tuples[other][side])))
        return false;
    }
  }
  return true;
}

export const gatherClashes: Restater = function* (problem) {
  const clashes = yield* findClashes(problem);
  const tuples = clashes.length > 0 ? yield* pairUp(clashes) : undefined;
  if (tuples === undefined || tuples.length < FEWEST_TUPLES || tuples.length > MOST_TUPLES) return undefined;
  const spans = [0, 1].map(
    (side) =>
      Math.max(...tuples.map((tuple) => problem.upper[tuple[side]])) -
      Math.min(...tuples.map((tuple) => problem.lower[tuple[side]])) +
      1,
  );
  const isFar = (node: number): boolean => Math.max(-problem.lower[node], problem.upper[node]) > WIDEST_SPAN;
  if (tuples.flat().some(isFar) || !(yield* areAllApart(problem, tuples, clashes))) return undefined;
  const coarse = +(spans[1] > spans[0]);
  const draft = yield* Draft.create(problem);
  const places: number[] = [];
  for (const tuple of tuples) {
    places.push(
      yield* new LinearSum(draft.builder)
        .add(tuple[coarse], spans[1 - coarse])
        .add(tuple[1 - coarse], 1)
        .build(),
    );
    yield;
  }
  for (const { rule } of clashes) draft.rules.set(rule, []);
  draft.rules.set(clashes[0].rule, [addAllDifferent(draft.builder, places)]);
  return withSameVariables(yield* draft.finish());
};
