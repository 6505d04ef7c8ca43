// The values of a wide variable at which one of its rules begins or ceases to hold, given what is assigned so far.
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { floatColumn } from '../../problem/columns.js';
import { dataOf, kindOf, WHOLE_VALUE } from '../../problem/problem.js';
import type { Random } from '../random.js';
import type { Network } from './network.js';
import { isPlaced } from './rules/intervals.js';

/** How many nodes above the variable are followed, and how many of a rule's own numbers are drawn. */
const MOST_FOLLOWED = 256;
const MOST_DRAWN = 8;

export class Breakpoints {
  readonly points = floatColumn();
  /** Below this, a hard rule is certain to break. */
  floor = 0;
  /** The node being followed is `slope` times the variable, plus between `least` and `most`. */
  private slope = 1;
  private least = 0;
  private most = 0;

  constructor(
    private readonly network: Network,
    private readonly random: Random,
  ) {}

  clear(): void {
    this.points.length = 0;
    this.floor = -Infinity;
  }

  collect(variable: number): void {
    const { bounds, uses } = this.network;
    const { problem } = bounds;
    /** Each node that moves with the variable, then its slope. */
    const moving = [variable, 1];
    for (let at = 0; at < moving.length && at < 2 * MOST_FOLLOWED; at += 2) {
      const node = moving[at];
      const slope = (this.slope = moving[at + 1]);
      this.least = bounds.lower(node) - slope * (slope > 0 ? bounds.lower(variable) : bounds.upper(variable));
      this.most = bounds.upper(node) - slope * (slope > 0 ? bounds.upper(variable) : bounds.lower(variable));
      for (let use = uses.first[node]; use < uses.first[node + 1]; use++) {
        const user = uses.users[use];
        const edge = uses.items[use];
        const kind = kindOf(problem, user);
        if (kind === 'linear') {
          if (problem.positions[edge] === WHOLE_VALUE) moving.push(user, slope * problem.coefficients[edge]);
        } else if (kind === 'times') {
          const factor = problem.inputs[2 * problem.firstEdge[user] + 1 - edge];
          if (bounds.isFixed(factor) && bounds.lower(factor) !== 0) moving.push(user, slope * bounds.lower(factor));
        } else this.read(kind, user, edge);
      }
      bounds.meter.work += 4 * (uses.first[node + 1] - uses.first[node]);
    }
    bounds.meter.work += 2 * this.points.length;
  }

  private read(kind: string, node: number, edge: number): void {
    const { bounds } = this.network;
    const { firstEdge } = bounds.problem;
    const data = dataOf(bounds.problem, node);
    const index = edge - firstEdge[node];
    const width = firstEdge[node + 1] - firstEdge[node];
    if (kind === 'within' || kind === 'outside') this.readRange(data, bounds.hardness[node] > 0 && kind === 'within');
    else if (kind === 'in') this.draw(data, 0, 1);
    else if (kind === 'table') this.draw(data, index, width);
    else if (kind === 'allDifferent' || kind === 'countDistinct') this.readPeers(node, 0, 1);
    else if (kind === 'alternative') this.readPeers(node, index % INTERVAL_PARTS, INTERVAL_PARTS);
    else if (index % INTERVAL_PARTS !== 0) return;
    else if (kind === 'noOverlap') this.readResource(node, edge, width / INTERVAL_PARTS);
    else if (kind === 'cumulative') this.readResource(node, edge, (width - 1) / (INTERVAL_PARTS + 1));
    else if (kind === 'avoids') {
      const duration = bounds.lower(bounds.problem.inputs[edge + 1]);
      for (let at = 0; at < data.length; at++) this.meet(at % 2 === 0 ? data[at] - duration : data[at]);
    }
  }

  /** Adds the value at which the followed node could be `target`. */
  private meet(target: number): void {
    this.points.push(Math.round((target - this.least) / this.slope));
  }

  private readRange(range: Float64Array, isHard: boolean): void {
    const fromLeast = (range[0] - this.most) / this.slope;
    const fromMost = (range[1] - this.least) / this.slope;
    const first = Math.ceil(this.slope > 0 ? fromLeast : fromMost);
    const last = Math.floor(this.slope > 0 ? fromMost : fromLeast);
    this.points.push(first);
    this.points.push(last);
    if (isHard) this.floor = Math.max(this.floor, first);
    else {
      // The condition may be negated.
      this.points.push(first - 1);
      this.points.push(last + 1);
    }
  }

  private draw(data: Float64Array, column: number, width: number): void {
    const rows = data.length / width;
    for (let drawn = 0; drawn < Math.min(rows, MOST_DRAWN); drawn++)
      this.meet(data[column + width * (rows <= MOST_DRAWN ? drawn : this.random.below(rows))]);
  }

  private readPeers(node: number, offset: number, stride: number): void {
    const { bounds } = this.network;
    const { firstEdge, inputs } = bounds.problem;
    for (let edge = firstEdge[node] + offset; edge < firstEdge[node + 1]; edge += stride) {
      if (!bounds.isFixed(inputs[edge])) continue;
      this.meet(bounds.lower(inputs[edge]));
      if (stride === 1) this.meet(bounds.lower(inputs[edge]) + 1);
    }
  }

  /** Just after each interval that is placed. */
  private readResource(node: number, own: number, count: number): void {
    const { bounds } = this.network;
    const { firstEdge, inputs } = bounds.problem;
    const setups = dataOf(bounds.problem, node);
    const index = (own - firstEdge[node]) / INTERVAL_PARTS;
    for (let other = 0, at = firstEdge[node]; other < count; other++, at += INTERVAL_PARTS) {
      if (!isPlaced(bounds, at)) continue;
      const end = bounds.lower(inputs[at]) + bounds.lower(inputs[at + 1]);
      this.meet(end + (setups.length > 0 ? setups[other * count + index] : 0));
    }
  }
}
