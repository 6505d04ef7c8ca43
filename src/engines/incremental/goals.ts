// Picks the cells that stand for a problem's constraints and costs.
import { Pace, type Steps } from '../../expressions/steps.js';
import { dataOf, inputsOf, kindOf } from '../../problem/problem.js';
import { distanceShape } from './form.js';
import { FARTHEST, type Network } from './network.js';

export interface Goals {
  /** The constraint of each hard cell. */
  readonly hard: Map<number, number>;
  readonly priced: Map<number, { level: number; price: number }>;
  readonly offsets: Float64Array;
}

/** A penalty for falling short and one for exceeding, on one input, which become one cell. */
interface Valley {
  readonly input: number;
  readonly level: number;
  low: number;
  high: number;
  below: number;
  above: number;
  nodes: number;
}

/** `isOmitted` marks, by constraint, those that the caller keeps true itself. */
export function* chooseGoals(network: Network, isOmitted: Uint8Array | undefined): Steps<Goals> {
  const { problem } = network;
  const goals: Goals = { hard: new Map(), priced: new Map(), offsets: problem.costs.offsets.slice() };
  const seen = new Uint8Array(problem.nodeCount);
  const pace = new Pace();
  for (const [constraint, node] of problem.constraints.entries()) {
    if (pace.due(32)) yield;
    if (isOmitted?.[constraint] || seen[node] === 1) continue;
    seen[node] = 1;
    const cells = network.kindOf(node).incremental?.parts?.(network, node) ?? [network.distanceCell(node, true)];
    for (const cell of cells) goals.hard.set(cell, constraint);
    if (pace.due(cells.length * inputsOf(problem, node).length)) yield;
  }
  yield* priceCosts(network, goals);
  return goals;
}

function* priceCosts(network: Network, goals: Goals): Steps {
  const { problem } = network;
  const { nodes, weights, levels } = problem.costs;
  const unaryCells = new Map<number, number>();
  const valleys = new Map<string, Valley>();
  const pace = new Pace();
  for (let term = 0; term < nodes.length; term++) {
    if (pace.due(64)) yield;
    let [node, weight] = [nodes[term], weights[term]];
    const level = levels[term];
    const isModest = Math.abs(weight) * Math.max(-problem.lower[node], problem.upper[node]) <= FARTHEST;
    if (kindOf(problem, node) === 'not' && isModest) {
      goals.offsets[level] += weight;
      [node, weight] = [inputsOf(problem, node)[0], -weight];
    }
    if (isModest && (node < problem.variableCount || kindOf(problem, node) === 'lookup')) {
      if (!unaryCells.has(level)) unaryCells.set(level, network.addCell());
      network.feed(unaryCells.get(level) as number, node, weight);
    } else if (!(isModest && joinValley(network, valleys, node, weight, level))) {
      price(network, goals, network.valueCell(node), level, weight);
    }
  }
  for (const [level, cell] of unaryCells) price(network, goals, cell, level, 1);
  for (const { input, level, low, high, below, above, nodes: merged } of valleys.values()) {
    const cell = network.addCell(distanceShape(low, high, below, above));
    network.uses[input] -= merged - 1;
    network.feed(cell, input, 1);
    price(network, goals, cell, level, 1);
    if (pace.due(64 + inputsOf(problem, input).length)) yield;
  }
}

function joinValley(
  network: Network,
  valleys: Map<string, Valley>,
  node: number,
  weight: number,
  level: number,
): boolean {
  const { problem } = network;
  if (kindOf(problem, node) !== 'outside' || network.uses[node] > 1) return false;
  const [input] = inputsOf(problem, node);
  const [low, high] = dataOf(problem, node);
  if (network.isHuge(input)) return false;
  const key = `${input} ${level}`;
  const valley = valleys.get(key) ?? { input, level, low: -Infinity, high: Infinity, below: 0, above: 0, nodes: 0 };
  const [hasLow, hasHigh] = [low > -Infinity, high < Infinity];
  if (
    (hasLow && (valley.low > -Infinity || low > valley.high)) ||
    (hasHigh && (valley.high < Infinity || high < valley.low))
  )
    return false;
  if (hasLow) [valley.low, valley.below] = [low, weight];
  if (hasHigh) [valley.high, valley.above] = [high, weight];
  valley.nodes++;
  valleys.set(key, valley);
  return true;
}

/** A cell serves one level, so another level gets a copy. */
function price(network: Network, { priced }: Goals, cell: number, level: number, weight: number): void {
  const known = priced.get(cell);
  if (known === undefined) priced.set(cell, { level, price: weight });
  else if (known.level === level) known.price += weight;
  else {
    const copy = network.addCell();
    network.trackCells(copy, [cell], (inputs) => ({ output: () => inputs[0] }));
    priced.set(copy, { level, price: weight });
  }
}
