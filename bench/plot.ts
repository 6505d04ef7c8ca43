// The mean gap against time, as an SVG with a panel for each family.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { range } from '../examples/range.js';
import { mean } from './figures.js';
import type { FamilyRuns } from './gaps.js';

const SAMPLES = 80;
const FIRST_SECOND = 0.1;
const PANELS_A_ROW = 3;

/** A curve begins once every run of its family has a solution. The last sample takes in each run's final cost. */
function curveOf({ traces }: FamilyRuns, seconds: number): { time: number; gap: number }[] {
  return range(SAMPLES + 1).flatMap((sample) => {
    const time = FIRST_SECOND * (seconds / FIRST_SECOND) ** (sample / SAMPLES);
    const limitMs = sample === SAMPLES ? Infinity : 1000 * time;
    const gap = mean(traces.map((trace) => trace.findLast(({ ms }) => ms <= limitMs)?.gap ?? Infinity));
    return Number.isFinite(gap) ? [{ time, gap }] : [];
  });
}

export function plotGaps(families: readonly FamilyRuns[], seconds: number): string {
  const panels = families.map((runs, index) => {
    const curve = curveOf(runs, seconds);
    const ending =
      curve.length > 0
        ? `${curve[curve.length - 1].gap.toFixed(1)}${runs.unit === '%' ? '' : ' '}${runs.unit}`
        : 'unsolved';
    return {
      fx: index % PANELS_A_ROW,
      fy: Math.floor(index / PANELS_A_ROW),
      title: `${runs.family}: ${ending}`,
      curve,
    };
  });
  const points = panels.flatMap(({ fx, fy, curve }) => curve.map((point) => ({ fx, fy, ...point })));
  const facets = { fx: 'fx', fy: 'fy' };
  const svg = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: 60 + 280 * Math.min(PANELS_A_ROW, panels.length),
    height: 80 + 200 * Math.ceil(panels.length / PANELS_A_ROW),
    marginTop: 36,
    marginBottom: 40,
    marginLeft: 48,
    fx: { axis: null },
    fy: { axis: null },
    x: {
      type: 'log',
      domain: [FIRST_SECOND, seconds],
      label: 'seconds',
      ticks: [0.1, 0.3, 1, 3, 10, 30, 100],
      tickFormat: String,
      grid: true,
    },
    y: {
      type: 'symlog',
      zero: true,
      insetTop: 24,
      label: 'mean gap to the best known cost',
      ticks: [0, 1, 3, 10, 30, 100, 300, 1000],
      tickFormat: String,
      grid: true,
    },
    marks: [
      Plot.frame({ stroke: '#ccc' }),
      Plot.line(points, { ...facets, x: 'time', y: 'gap', stroke: '#b4441c', strokeWidth: 2, curve: 'step-after' }),
      Plot.text(panels, { ...facets, text: 'title', frameAnchor: 'top-right', dx: -8, dy: 8, fontWeight: 'bold' }),
    ],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('style', 'background: white; color: #222; font-size: 12px');
  return `${svg.outerHTML}\n`;
}
