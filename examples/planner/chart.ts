// The best cost against time, as a step line. Early costs dwarf late ones, so the scale is logarithmic.
import { svg } from './dom.js';

export interface Point {
  elapsedMs: number;
  cost: number;
}

const BOX = { width: 580, height: 160, left: 46, right: 566, top: 10, bottom: 138 };

export function drawChart(chart: SVGElement, points: readonly Point[], nowMs: number, limitMs: number): void {
  const logs = points.map(({ cost }) => Math.log1p(cost));
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  const x = (ms: number) => BOX.left + (BOX.right - BOX.left) * Math.min(1, ms / limitMs);
  const y = (log: number) =>
    BOX.bottom - 8 - (BOX.bottom - 8 - BOX.top) * (most > least ? (log - least) / (most - least) : 0.5);
  const marks: SVGElement[] = [];
  for (let ms = 0; ms <= limitMs; ms += 1000) {
    marks.push(svg('line', { x1: x(ms), x2: x(ms), y1: BOX.top, y2: BOX.bottom }));
    marks.push(svg('text', { x: x(ms), y: BOX.height - 4, 'text-anchor': 'middle' }, `${ms / 1000} s`));
  }
  if (points.length > 0) {
    const levels = Math.expm1(most) - Math.expm1(least) > 10 ? [least, (least + most) / 2, most] : [least, most];
    for (const log of new Set(levels)) {
      marks.push(svg('line', { x1: BOX.left, x2: BOX.right, y1: y(log), y2: y(log) }));
      marks.push(svg('text', { x: BOX.left - 8, y: y(log) + 4, 'text-anchor': 'end' }, Math.expm1(log).toFixed()));
    }
    const steps = points.map(
      ({ elapsedMs }, index) => `${index ? `H${x(elapsedMs)}V` : `M${x(elapsedMs)} `}${y(logs[index])}`,
    );
    marks.push(svg('path', { d: `${steps.join('')}H${x(Math.max(nowMs, points[points.length - 1].elapsedMs))}` }));
  }
  chart.setAttribute('viewBox', `0 0 ${BOX.width} ${BOX.height}`);
  chart.setAttribute(
    'aria-label',
    points.length > 0 ? `From ${points[0].cost} to ${points.at(-1)?.cost}` : 'No solution yet',
  );
  chart.replaceChildren(...marks);
}
