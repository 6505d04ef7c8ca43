// A colouring: neighbours differ, with as few colours as possible.
import { max, Model } from 'myrmex';
import { range } from '../range.js';
import type { Graph } from './read.js';

export function colouringModel({ vertices, edges }: Graph, model = new Model()) {
  const degrees = new Array<number>(vertices).fill(0);
  for (const vertex of edges.flat()) degrees[vertex]++;
  // One colour more than the greatest degree is always enough.
  const lastColour = degrees.reduce((most, degree) => Math.max(most, degree));

  const colours = range(vertices).map((vertex) => model.intVar(`v${vertex + 1}`, 0, lastColour));
  for (const [first, second] of edges) model.constraint(colours[first].ne(colours[second]));
  model.minimize(max(colours).plus(1));
  return { model, colours };
}
