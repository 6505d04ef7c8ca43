// A job shop's schedule: a lane for each machine, and a colour and a number for each job.
import type { JobShop } from '../job-shop/read.js';
import { range } from '../range.js';
import { svg } from './dom.js';

const BOX = { width: 1200, left: 84, right: 1176, lane: 46, bar: 34 };
/** Steps of the golden angle keep neighbouring jobs' hues apart. */
const colourOf = (job: number) => `oklch(${job % 2 ? 0.87 : 0.78} 0.1 ${(job * 137.5) % 360})`;

/** The axis runs to `horizon`, so that the schedule is seen to shrink. */
export function drawGantt(
  chart: SVGElement,
  { machines, jobs }: JobShop,
  starts: number[][],
  finish: number,
  horizon: number,
): void {
  const bottom = machines * BOX.lane;
  const x = (time: number) => BOX.left + ((BOX.right - BOX.left) * time) / horizon;
  const ticks = range(Math.floor(horizon / 60) + 1).flatMap((hour) => [
    svg('line', { x1: x(60 * hour), x2: x(60 * hour), y1: 0, y2: bottom }),
    svg('text', { x: x(60 * hour), y: bottom + 18, 'text-anchor': 'middle' }, `${hour} h`),
  ]);
  const lanes = range(machines).map((machine) =>
    svg('text', { x: 0, y: (machine + 0.5) * BOX.lane + 4 }, `Machine ${machine + 1}`),
  );
  const bars = jobs.flatMap((steps, job) =>
    steps.map(({ machine, duration }, step) => {
      const start = starts[job][step];
      const [width, middle] = [x(start + duration) - x(start), (machine + 0.5) * BOX.lane];
      return svg(
        'g',
        {},
        svg('title', {}, `Order ${job + 1}, step ${step + 1}: minutes ${start} to ${start + duration}`),
        svg('rect', {
          x: x(start),
          y: middle - BOX.bar / 2,
          width: width - 1,
          height: BOX.bar,
          rx: 3,
          fill: colourOf(job),
        }),
        svg(
          'text',
          { x: x(start) + width / 2, y: middle + 4, 'text-anchor': 'middle' },
          width > 14 ? String(job + 1) : '',
        ),
      );
    }),
  );
  chart.setAttribute('viewBox', `0 0 ${BOX.width} ${bottom + 24}`);
  chart.setAttribute('aria-label', `${jobs.length} orders on ${machines} machines, finished in ${finish} minutes`);
  chart.replaceChildren(
    ...ticks,
    ...lanes,
    ...bars,
    svg('line', { class: 'finish', x1: x(finish), x2: x(finish), y1: 0, y2: bottom }),
  );
}
