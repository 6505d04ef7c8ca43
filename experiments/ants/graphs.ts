// Random graphs that three colours can colour, and their model.
import { Model } from 'myrmex';
import { range } from '../../examples/range.js';
import { Random } from '../../src/engines/random.js';

export interface Graph {
  vertices: number;
  edges: [number, number][];
}

/** Filtered graphs are uniform ones that turned out colourable. Planted ones hide a balanced colouring, and are easier. */
export type Source = 'filtered' | 'planted';

const COLOURS = 3;

export function threeColouring({ vertices, edges }: Graph): { model: Model } {
  const model = new Model();
  const colours = range(vertices).map((vertex) => model.intVar(`v${vertex}`, 0, COLOURS - 1));
  for (const [first, second] of edges) model.constraint(colours[first].ne(colours[second]));
  return { model };
}

/** An edge that the graph lacks. A planted one joins vertices that differ modulo three. */
export function newEdge({ vertices, edges }: Graph, source: Source, random: Random): [number, number] {
  for (;;) {
    const [first, second] = [random.below(vertices), random.below(vertices)];
    if (first >= second || (source === 'planted' && first % COLOURS === second % COLOURS)) continue;
    if (!edges.some(([one, other]) => one === first && other === second)) return [first, second];
  }
}

/** Backtracking on the most saturated vertex. It shares nothing with the library, so the filter favours no strategy. */
export function isColourable({ vertices, edges }: Graph): boolean {
  const neighbours = range(vertices).map((): number[] => []);
  for (const [first, second] of edges) {
    neighbours[first].push(second);
    neighbours[second].push(first);
  }
  const extend = (banned: Uint8Array, open: number[], used: number): boolean => {
    if (open.length === 0) return true;
    const saturation = (vertex: number) => (banned[vertex] & 1) + ((banned[vertex] >> 1) & 1) + (banned[vertex] >> 2);
    const urgency = (vertex: number) => vertices * saturation(vertex) + neighbours[vertex].length;
    const vertex = open.reduce((one, other) => (urgency(other) > urgency(one) ? other : one));
    const rest = open.filter((other) => other !== vertex);
    return range(Math.min(COLOURS, used + 1)).some((colour) => {
      if (banned[vertex] & (1 << colour)) return false;
      const narrowed = banned.slice();
      for (const neighbour of neighbours[vertex]) narrowed[neighbour] |= 1 << colour;
      return extend(narrowed, rest, Math.max(used, colour + 1));
    });
  };
  return extend(new Uint8Array(vertices), coreOf(neighbours), 0);
}

/** What is left once vertices with fewer neighbours than colours, which can always be coloured last, are peeled off. */
function coreOf(neighbours: number[][]): number[] {
  const core = new Set(neighbours.keys());
  for (let size = Infinity; core.size < size;) {
    size = core.size;
    for (const vertex of core)
      if (neighbours[vertex].filter((other) => core.has(other)).length < COLOURS) core.delete(vertex);
  }
  return [...core];
}

/** `density` is edges per vertex. The same arguments give the same graph. */
export function colourableGraph(vertices: number, density: number, source: Source, seed: number): Graph {
  const random = new Random(`${vertices}/${density}/${source}/${seed}`);
  for (;;) {
    const graph: Graph = { vertices, edges: [] };
    while (graph.edges.length < Math.round(density * vertices)) graph.edges.push(newEdge(graph, source, random));
    if (source === 'planted' || isColourable(graph)) return graph;
  }
}
