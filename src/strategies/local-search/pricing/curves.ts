// Reads a cost that depends on one sum alone, however it is written, as hinges on that sum.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { mix } from '../../../problem/hash-index.js';
import { dataOf, inputsOf, isFixed, kindOf, type Problem } from '../../../problem/problem.js';

const MOST_NODES = 16;
const MOST_POINTS = 512;
const MOST_HINGES_A_SIDE = 4;

/** A cost of `slope` for each unit by which the sum lies outside a range that has one end. */
export interface Hinge {
  readonly low: number;
  readonly high: number;
  readonly slope: number;
}

export interface Curve {
  readonly sum: number;
  readonly hinges: readonly Hinge[];
  /** Whether the hinges add up to the cost, but for a constant. If not, they lie below it. */
  readonly isExact: boolean;
}

const greatestDivisor = (first: number, second: number): number =>
  second === 0 ? Math.abs(first) : greatestDivisor(second, first % second);

export class Curves {
  /** By a hash that sums share if one is a multiple of the other: the first of them. */
  private readonly leaders = new Map<number, number>();
  private readonly direct: DirectEvaluator;

  constructor(private readonly problem: Problem) {
    this.direct = new DirectEvaluator(problem, KINDS);
  }

  read(node: number, weight: number): Curve | undefined {
    const { problem, direct } = this;
    const { firstEdge, coefficients, lower, upper } = problem;
    const parts = this.partsOf(node);
    const sum = parts && this.leaderOf(parts.sums[0]);
    if (parts === undefined || sum === undefined || parts.sums.some((other) => !this.areAlike(sum, other)))
      return undefined;
    const step = coefficients.subarray(firstEdge[sum], firstEdge[sum + 1]).reduce(greatestDivisor, 0);
    const count = (upper[sum] - lower[sum]) / step + 1;
    if (count > MOST_POINTS) return undefined;
    const costs = Array.from({ length: count }, (_, point) => {
      const units = (lower[sum] + point * step - dataOf(problem, sum)[0]) / step;
      for (const other of parts.sums) {
        const otherStep = (step * coefficients[firstEdge[other]]) / coefficients[firstEdge[sum]];
        direct.values[other] = dataOf(problem, other)[0] + units * otherStep;
      }
      return weight * direct.updateAll(parts.above);
    });
    if (!costs.every(Number.isFinite)) return undefined;
    const { hinges, isExact } = hingesBelow(costs);
    const scaled = hinges.map(({ low, high, slope }) => ({
      low: lower[sum] + low * step,
      high: lower[sum] + high * step,
      slope: slope / step,
    }));
    return { sum, hinges: scaled, isExact };
  }

  /** The sums over variables below a node, and the nodes between, inputs first. */
  private partsOf(root: number): { sums: number[]; above: number[] } | undefined {
    const { problem } = this;
    const isLeaf = (node: number): boolean => node < problem.variableCount || kindOf(problem, node) === 'lookup';
    const seen = new Set([root]);
    const [sums, above]: number[][] = [[], []];
    for (const node of seen) {
      if (isFixed(problem, node)) continue;
      if (seen.size > MOST_NODES || isLeaf(node) || kindOf(problem, node) === 'call') return undefined;
      const inputs = inputsOf(problem, node);
      const isSum = kindOf(problem, node) === 'linear' && (inputs.length > MOST_NODES || inputs.some(isLeaf));
      (isSum ? sums : above).push(node);
      if (!isSum) for (const input of inputs) seen.add(input);
    }
    return sums.length > 0 && above.length > 0 ? { sums, above: above.sort((a, b) => a - b) } : undefined;
  }

  private leaderOf(sum: number): number {
    const { firstEdge, inputs, positions } = this.problem;
    let hash = 0;
    for (let edge = firstEdge[sum]; edge < firstEdge[sum + 1]; edge++)
      hash = mix(mix(hash, inputs[edge]), positions[edge]);
    const leader = this.leaders.get(hash);
    if (leader !== undefined && this.areAlike(leader, sum)) return leader;
    this.leaders.set(hash, sum);
    return sum;
  }

  /** Whether one sum's terms are a multiple of the other's. */
  private areAlike(first: number, second: number): boolean {
    const { firstEdge, inputs, positions, coefficients } = this.problem;
    const [from, otherFrom] = [firstEdge[first], firstEdge[second]];
    return (
      firstEdge[first + 1] - from === firstEdge[second + 1] - otherFrom &&
      inputsOf(this.problem, first).every(
        (input, offset) =>
          input === inputs[otherFrom + offset] &&
          positions[from + offset] === positions[otherFrom + offset] &&
          coefficients[from + offset] * coefficients[otherFrom] ===
            coefficients[otherFrom + offset] * coefficients[from],
      )
    );
  }
}

/** The greatest convex function below the costs at 0, 1, 2 and so on, as hinges that open away from its bottom. */
function hingesBelow(costs: readonly number[]): Pick<Curve, 'hinges' | 'isExact'> {
  const slopeOf = (from: number, to: number): number => (costs[to] - costs[from]) / (to - from);
  const corners: number[] = [];
  let isExact = true;
  for (let point = 0; point < costs.length; corners.push(point++)) {
    while (corners.length > 1) {
      const [before, last] = corners.slice(-2);
      if (slopeOf(before, last) < slopeOf(last, point)) break;
      isExact &&= slopeOf(before, last) === slopeOf(last, point);
      corners.pop();
    }
  }
  const slopes = corners.slice(1).map((corner, index) => slopeOf(corners[index], corner));
  const [falling, rising]: Hinge[][] = [[], []];
  slopes.forEach((slope, index) => {
    if (slope < 0)
      falling.unshift({ low: corners[index + 1], high: Infinity, slope: Math.min(0, slopes[index + 1] ?? 0) - slope });
    if (slope > 0)
      rising.push({ low: -Infinity, high: corners[index], slope: slope - Math.max(0, slopes[index - 1] ?? 0) });
  });
  const hinges = Array.from({ length: MOST_HINGES_A_SIDE }, (_, rank) => [falling[rank], rising[rank]]).flat();
  const kept = hinges.filter((hinge) => hinge !== undefined);
  return { hinges: kept, isExact: isExact && kept.length === falling.length + rising.length };
}
