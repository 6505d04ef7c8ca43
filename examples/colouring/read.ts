// Reads graphs in the DIMACS format.
import { linesOf, quote, requireCount } from '../input/lines.js';

export interface Graph {
  vertices: number;
  /** Each edge once, with no loops. Vertices count from 0. */
  edges: [number, number][];
}

const MOST_VERTICES = 1_000_000;

export function readGraph(text: string): Graph {
  const [header, ...rows] = linesOf(text, { comment: /^[c#]/ });
  if (header.optionalWord() !== 'p')
    header.fail(`a graph begins with "p edge VERTICES EDGES", not ${quote(header.text)}.`);
  header.word('the format');
  const [vertices, promised] = header.whole(() => [
    header.integer('the number of vertices', 1, MOST_VERTICES),
    header.integer('the number of edges'),
  ]);
  const edges = new Map<number, [number, number]>();
  for (const line of rows) {
    if (line.optionalWord() !== 'e') line.fail(`an edge must look like "e 1 2", but is ${quote(line.text)}.`);
    const vertex = () => line.integer('a vertex', 1, vertices) - 1;
    const [low, high] = line.whole(() => [vertex(), vertex()]).sort((first, second) => first - second);
    if (low !== high) edges.set(low * vertices + high, [low, high]);
  }
  // Published files list an edge once or in both directions, and count it either way.
  if (promised !== edges.size && promised !== 2 * edges.size) requireCount(header, promised, rows.length, 'edges');
  return { vertices, edges: [...edges.values()] };
}
