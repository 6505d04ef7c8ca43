// `allDifferent` and `countDistinct`, from a tally of the values that the fixed inputs have.
import { CELLS_PER_NODE, OPEN, whenFixed, type Bounds, type Rule } from '../bounds.js';

/** A tally has a cell for each value if that takes at most so many for each input. If not, it scans the inputs. */
const CELLS_PER_INPUT = 32;
/** An open input with at most so many values is checked for having none free. */
const NARROW = 16;

class Tallies {
  /** By node: the first of its cells. One for each edge says whether it was counted; the rest are its tally. */
  private readonly firstCells: Int32Array;
  /** By node: the cell that the value 0 would have, or NaN if it scans. */
  private readonly origins: Float64Array;

  constructor(private readonly bounds: Bounds) {
    this.firstCells = new Int32Array(bounds.problem.nodeCount);
    this.origins = new Float64Array(bounds.problem.nodeCount);
  }

  prepare(node: number): void {
    const { bounds } = this;
    const { firstEdge, inputs } = bounds.problem;
    const count = firstEdge[node + 1] - firstEdge[node];
    let least = Infinity;
    let most = -Infinity;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      least = Math.min(least, bounds.lower(inputs[edge]));
      most = Math.max(most, bounds.upper(inputs[edge]));
    }
    const isTallied = count > 2 && most - least < CELLS_PER_INPUT * count && Math.abs(least) < 2 ** 40;
    this.firstCells[node] = bounds.allocate(1 + count + (isTallied ? most - least + 1 : 0));
    this.origins[node] = isTallied ? this.firstCells[node] + 1 + count - least : NaN;
  }

  /** A cell for the rule's own use. */
  spareCell(node: number): number {
    return this.firstCells[node];
  }

  edgeCell(node: number, edge: number): number {
    return this.firstCells[node] + 1 + edge - this.bounds.problem.firstEdge[node];
  }

  /** Enters a fixed input, and says whether its value was there already. */
  enter(node: number, edge: number): boolean {
    const { bounds } = this;
    const { firstEdge, inputs } = bounds.problem;
    const value = bounds.lower(inputs[edge]);
    bounds.write(this.edgeCell(node, edge), ENTERED);
    if (!Number.isNaN(this.origins[node])) return bounds.add(this.origins[node] + value, 1) > 1;
    bounds.meter.work += (firstEdge[node + 1] - firstEdge[node]) >> 2;
    for (let other = firstEdge[node]; other < firstEdge[node + 1]; other++) {
      if (
        other !== edge &&
        bounds.cells[this.edgeCell(node, other)] === ENTERED &&
        bounds.lower(inputs[other]) === value
      )
        return true;
    }
    return false;
  }

  /** Whether every value within an input's bounds is known to be taken. */
  isCrowdedOut(node: number, input: number): boolean {
    const { bounds } = this;
    if (Number.isNaN(this.origins[node]) || bounds.upper(input) - bounds.lower(input) >= NARROW) return false;
    for (let value = bounds.lower(input); value <= bounds.upper(input); value++) {
      if (bounds.cells[this.origins[node] + value] === 0) return false;
    }
    return true;
  }
}

const ENTERED = 1;
const DOOMED = 2;

export function allDifferentRule(bounds: Bounds): Rule {
  const tallies = new Tallies(bounds);
  const { firstEdge, inputs } = bounds.problem;
  const change = (node: number, edge: number): void => {
    const isCharged = bounds.cells[tallies.edgeCell(node, edge)] === DOOMED;
    if (bounds.isFixed(inputs[edge])) {
      if (tallies.enter(node, edge) && !isCharged) bounds.addFault(node, 1);
    } else if (!isCharged && tallies.isCrowdedOut(node, inputs[edge])) {
      bounds.write(tallies.edgeCell(node, edge), DOOMED);
      bounds.addFault(node, 1);
    }
  };
  const start = (node: number): void => {
    tallies.prepare(node);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) change(node, edge);
  };
  return { isExact: false, start, change };
}

export function countDistinctRule(bounds: Bounds): Rule {
  const tallies = new Tallies(bounds);
  const { firstEdge } = bounds.problem;
  const fixed = (node: number, edge: number): void => {
    const repeats = bounds.add(tallies.spareCell(node), +tallies.enter(node, edge));
    bounds.narrow(node, -Infinity, firstEdge[node + 1] - firstEdge[node] - repeats);
  };
  const raiseLower = (node: number): void => {
    const fixedCount = firstEdge[node + 1] - firstEdge[node] - bounds.cells[CELLS_PER_NODE * node + OPEN];
    bounds.narrow(node, fixedCount - bounds.cells[tallies.spareCell(node)], Infinity);
  };
  const tally = whenFixed(bounds, fixed, (node) => tallies.prepare(node));
  return {
    isExact: true,
    readsOpen: true,
    start(node) {
      tally.start(node);
      raiseLower(node);
    },
    change(node, edge, oldLower, oldUpper) {
      tally.change(node, edge, oldLower, oldUpper);
      raiseLower(node);
    },
  };
}
