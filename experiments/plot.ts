// A chart of estimates as SVG: a line for each series, in a band that shows its 95% intervals.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Chart } from './experiment.js';

const WIDTH = 760;
const LEGEND_WIDTH = 190;

export function drawChart({ title, x, y, points, logX, logY }: Chart): string {
  const names = [...new Set(points.map(({ series }) => series))];
  // A logarithmic axis has no 0, so a band that reaches it runs to the foot of the chart.
  const foot = logY ? Math.min(...points.flatMap(({ y, low }) => [y, low]).filter((value) => value > 0)) : -Infinity;
  const shown = points.map((point) => ({ ...point, low: Math.max(foot, point.low) }));
  // The library's own legend and title are HTML, which an SVG file cannot hold.
  const legend = names.map((name, index) =>
    Plot.text([name], {
      text: () => `● ${name}`,
      fill: () => name,
      frameAnchor: 'top-right',
      textAnchor: 'start',
      dx: 16,
      dy: 18 * index,
    }),
  );
  const svg = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: WIDTH,
    height: 400,
    marginTop: 64,
    marginRight: LEGEND_WIDTH,
    marginBottom: 44,
    marginLeft: 60,
    color: { domain: names },
    x: { label: x, type: logX ? 'log' : 'linear', grid: true },
    y: { label: y, type: logY ? 'log' : 'linear', zero: !logY, grid: true },
    marks: [
      Plot.areaY(shown, { x: 'x', y1: 'low', y2: 'high', fill: 'series', fillOpacity: 0.12 }),
      Plot.line(shown, { x: 'x', y: 'y', stroke: 'series', strokeWidth: 2, marker: 'dot' }),
      Plot.text([title], { frameAnchor: 'top-left', dx: -52, dy: -56, fontWeight: 'bold', fontSize: 14 }),
      ...legend,
    ],
  });
  svg.setAttribute('style', 'background: white; color: #222; font-size: 12px');
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML}\n`;
}
