// Colouring problems for the agents' experiments and benchmarks.
import type { Random } from '../../src/engines/random.js';
import type { Model } from '../../src/index.js';
import { pairsOf, upTo } from './binary-problems.js';

export interface Edge {
  readonly first: number;
  readonly second: number;
  /** What equal colours cost. Absent on a hard edge. */
  readonly priority?: number;
}

export interface Colouring {
  readonly vertices: number;
  readonly colours: number;
  readonly edges: readonly Edge[];
}

/** Solvable, as every edge joins two classes of a hidden colouring. */
export function plantedColouring(random: Random, vertices: number, colours: number, edgeCount: number): Colouring {
  const hidden = random.shuffle(upTo(vertices));
  const edges = new Map<number, Edge>();
  while (edges.size < edgeCount) {
    const [first, second] = [random.below(vertices), random.below(vertices)];
    if (first < second && (hidden[first] - hidden[second]) % colours !== 0)
      edges.set(first * vertices + second, { first, second });
  }
  return { vertices, colours, edges: [...edges.values()] };
}

/** As in Mertens and Holvoet: 30 vertices, all joined, a share by hard edges and the rest at priorities 1 to 50. */
export function weightedColouring(random: Random, colours: number, hardShare: number): Colouring {
  const pairs = pairsOf(30);
  const { edges: hard } = plantedColouring(random, 30, colours, Math.round(hardShare * pairs.length));
  const edges = pairs.map(
    ([first, second]) =>
      hard.find((edge) => edge.first === first && edge.second === second) ?? {
        first,
        second,
        priority: 1 + random.below(50),
      },
  );
  return { vertices: 30, colours, edges };
}

/** Two cliques of soft edges, the even vertices and the odd ones, joined by one light edge. */
export function twoClusters(size: number, colours: number): Colouring {
  const within = pairsOf(2 * size).filter(([first, second]) => (second - first) % 2 === 0);
  const edges = within.map(([first, second]) => ({ first, second, priority: 10 }));
  return { vertices: 2 * size, colours, edges: [...edges, { first: 0, second: 1, priority: 1 }] };
}

/** States the problem in an empty model. The variables are called v0, v1 and so on. */
export function stateColouring(model: Model, { vertices, colours, edges }: Colouring): Model {
  const colour = upTo(vertices).map((vertex) => model.intVar(`v${vertex}`, 0, colours - 1));
  for (const { first, second, priority } of edges)
    (priority === undefined ? model : model.soft(priority)).constraint(colour[first].ne(colour[second]));
  return model;
}
