// The job shop's view. Each set of orders gets a new worker, and the old one is ended.
import type { JobShop } from '../job-shop/read.js';
import { range } from '../range.js';
import { drawChart, type Point } from './chart.js';
import { byId, oncePerFrame, showFigures, showStatus } from './dom.js';
import { drawGantt } from './gantt.js';
import { SEARCH_MS, type ShopNews } from './messages.js';

const ORDERS = 14;
const MACHINES = 10;

function randomOrders(): JobShop {
  const below = (limit: number) => Math.floor(Math.random() * limit);
  const jobs = range(ORDERS).map(() => {
    const left = range(MACHINES);
    return range(MACHINES).map(() => ({ machine: left.splice(below(left.length), 1)[0], duration: 12 + below(45) }));
  });
  return { machines: MACHINES, jobs };
}

function machineUse({ machines, jobs }: JobShop, finish: number): [string, string][] {
  return range(machines).map((index) => {
    const busy = jobs.flat().reduce((total, { machine, duration }) => total + (machine === index ? duration : 0), 0);
    return [`Machine ${index + 1}`, `${Math.round((100 * busy) / finish)}%`];
  });
}

export class ShopView {
  private worker: Worker | undefined;

  constructor() {
    byId('new-orders').onclick = () => this.solve(randomOrders());
    this.solve(randomOrders());
  }

  private solve(shop: JobShop): void {
    const status = byId('shop-status');
    const points: Point[] = [];
    let starts: number[][] = [];
    let elapsedMs = 0;
    let verdict: string | undefined;
    const redraw = oncePerFrame(() => {
      if (points.length === 0) return;
      const finish = points[points.length - 1].cost;
      drawGantt(byId('gantt'), shop, starts, finish, Math.min(points[0].cost, 1.1 * finish));
      drawChart(byId('shop-chart'), points, elapsedMs, SEARCH_MS);
      showFigures(byId('machines'), machineUse(shop, finish));
      showStatus(status, verdict ? 'done' : 'solving', `${verdict ?? 'Improving'} · all done in ${finish} minutes`);
      status.ariaBusy = String(verdict === undefined);
    });

    showStatus(status, 'solving', 'Looking for a schedule…');
    this.worker?.terminate();
    this.worker = new Worker(new URL('./shop-worker.ts', import.meta.url), { type: 'module' });
    this.worker.onerror = ({ message }) => showStatus(status, 'failed', `The solver stopped: ${message}`);
    this.worker.onmessage = ({ data: news }: MessageEvent<ShopNews>) => {
      if (news.kind === 'solution') {
        starts = news.starts;
        points.push({ elapsedMs: news.elapsedMs, cost: news.cost });
      } else if (news.kind === 'progress') elapsedMs = news.elapsedMs;
      else verdict = news.isOptimal ? 'Best possible' : 'Best found';
      redraw();
    };
    this.worker.postMessage(shop);
  }
}
