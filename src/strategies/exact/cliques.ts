// Bounds from cliques: inputs that must all differ need as many values, which bounds their greatest, their least
// and their number of distinct values.
import type { Encoder } from '../../engines/propagation/encoder.js';
import type { Random } from '../../engines/random.js';
import type { Steps } from '../../expressions/steps.js';
import { inputsOf, kindOf } from '../../problem/problem.js';

type Neighbours = Map<number, Set<number>>;

const MOST_PAIRS = 500_000;
/** The search for cliques gets this many ticks for each pair that differs. */
const WORK_PER_PAIR = 400;

function* findNeighbours(encoder: Encoder): Steps<{ neighbours: Neighbours; pairs: number }> {
  const { problem, solver } = encoder;
  const neighbours: Neighbours = new Map();
  let pairs = 0;
  for (const node of problem.constraints) {
    if (kindOf(problem, node) !== 'allDifferent') continue;
    const inputs = inputsOf(problem, node);
    if (pairs + inputs.length ** 2 / 2 > MOST_PAIRS) continue;
    pairs += inputs.length ** 2 / 2;
    for (const input of inputs) {
      const others = neighbours.get(input) ?? new Set();
      neighbours.set(input, others);
      for (const other of inputs) if (other !== input) others.add(other);
      solver.trail.work += 15 * inputs.length;
      if (solver.isDue()) yield;
    }
  }
  return { neighbours, pairs };
}

/** Grows a clique greedily from each node in turn, taking the best connected of a few candidates at each step. */
function* findClique(
  { solver }: Encoder,
  nodes: readonly number[],
  neighbours: Neighbours,
  effort: number,
  random: Random,
): Steps<number[]> {
  const around = (node: number): Set<number> => neighbours.get(node) as Set<number>;
  const members = new Set(nodes);
  const seeds = [...nodes].sort((first, second) => around(second).size - around(first).size);
  const stop = solver.trail.work + effort;
  let largest: number[] = [];
  for (let turn = 0; turn < 20 * seeds.length && solver.trail.work < stop && largest.length < nodes.length; turn++) {
    const clique = [seeds[turn % seeds.length]];
    let candidates = [...around(clique[0])].filter((node) => members.has(node));
    solver.trail.work += 20 + 6 * around(clique[0]).size;
    while (candidates.length > 0 && clique.length + candidates.length > largest.length) {
      let [chosen, kept]: [number, number[] | undefined] = [0, undefined];
      for (let tries = Math.min(4, candidates.length); tries > 0; tries--) {
        const node = candidates[random.below(candidates.length)];
        const common = candidates.filter((other) => around(node).has(other));
        if (kept === undefined || common.length > kept.length) [chosen, kept] = [node, common];
        solver.trail.work += 20 + 8 * candidates.length;
      }
      clique.push(chosen);
      candidates = kept as number[];
      if (solver.isDue()) yield;
    }
    if (clique.length > largest.length) largest = clique;
  }
  return largest;
}

/** The least that the greatest of some different integers can be, given a lower bound on each. */
function leastGreatest(lowers: number[]): number {
  return lowers.sort((first, second) => first - second).reduce((reached, lower) => Math.max(reached + 1, lower));
}

export function* requireCliqueBounds(encoder: Encoder, random: Random): Steps {
  const { problem, solver, views } = encoder;
  const kinds = ['max', 'min', 'countDistinct'].map((name) => problem.kindNames.indexOf(name));
  const bounded: number[] = [];
  problem.kinds.forEach((kind, node) => kinds.includes(kind) && views[node] >= 0 && bounded.push(node));
  if (bounded.length === 0) return;
  const { neighbours, pairs } = yield* findNeighbours(encoder);
  for (const node of pairs === 0 ? [] : bounded) {
    const nodes = [...inputsOf(problem, node)].filter((input) => neighbours.has(input));
    const clique = yield* findClique(encoder, nodes, neighbours, (WORK_PER_PAIR * pairs) / bounded.length, random);
    if (clique.length < 2) continue;
    const kind = kindOf(problem, node);
    if (kind === 'countDistinct') solver.require(views[node], clique.length);
    else if (kind === 'max') solver.require(views[node], leastGreatest(clique.map((input) => problem.lower[input])));
    else solver.require(views[node] ^ 1, leastGreatest(clique.map((input) => 1 - problem.upper[input])));
  }
}
