import { expect, test } from 'vitest';
import { colourableGraph, isColourable, newEdge } from '../../experiments/ants/graphs.js';
import { drawChart } from '../../experiments/plot.js';
import { boundedMean, meanInterval, wilson } from '../../experiments/statistics.js';
import { Random } from '../../src/engines/random.js';

test('the intervals agree with their textbook values', () => {
  expect(wilson(5, 10)).toEqual({ y: 0.5, low: expect.closeTo(0.2366, 3), high: expect.closeTo(0.7634, 3) });
  expect(wilson(0, 10).high).toBeCloseTo(0.2775, 3);
  // A standard deviation of 1 for three values, and of √11 for eleven.
  expect(meanInterval([1, 2, 3]).high).toBeCloseTo(2 + 4.303 / Math.sqrt(3), 3);
  expect(meanInterval([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]).high).toBeCloseTo(5 + 2.228, 2);
  expect(boundedMean([1, 2, 3], 4)).toEqual({ y: 2, low: 0, high: 4 });
});

test('the filter agrees with trying every colouring', () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const [graph, random] = [{ vertices: 7, edges: [] }, new Random(seed)];
    while (graph.edges.length < 12) graph.edges.push(newEdge(graph, 'filtered', random));
    const colour = (code, vertex) => Math.floor(code / 3 ** vertex) % 3;
    const codes = Array.from({ length: 3 ** 7 }, (_, code) => code);
    const truth = codes.some((code) => graph.edges.every(([one, other]) => colour(code, one) !== colour(code, other)));
    expect(isColourable(graph), `seed ${seed}`).toBe(truth);
    verdicts.add(truth);
  }
  expect(verdicts.size).toBe(2);
});

test('a planted graph has its edges, each once, and is colourable', () => {
  const graph = colourableGraph(50, 3, 'planted', 1);
  expect([new Set(graph.edges.map(String)).size, isColourable(graph)]).toEqual([150, true]);
});

test('a chart is one SVG, in which names stay text', () => {
  const points = [1, 2].map((x) => ({ series: '<b>', x, y: x, low: 0.5, high: 3 }));
  const svg = drawChart({ title: 'Title', x: 'work', y: 'share', points });
  expect(svg).toMatch(/^<svg [^>]*xmlns=/);
  expect(svg).toContain('&lt;b&gt;');
});
