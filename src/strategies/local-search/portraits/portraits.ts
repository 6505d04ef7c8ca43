// Lets the evaluator follow cost functions by their portraits, which need no call and show a move where to aim.
import { KINDS } from '../../../constraints/registry.js';
import { distanceShape, IDENTITY, type IncrementalForm } from '../../../engines/incremental/form.js';
import type { Network } from '../../../engines/incremental/network.js';
import type { Kind, Kinds } from '../../../engines/kind.js';
import type { Random } from '../../../engines/random.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { kindOf, type Problem } from '../../../problem/problem.js';
import { markBelow } from '../../../problem/scopes.js';
import { labelsOf, portray, type Portrait } from './probe.js';

/** Probing stops after so many calls, about, so that it does not hold up a large model. */
const MOST_SLOTS_IN_ALL = 100_000;

/** Gives a cell the curve as its response, apart from the constant that it returns. A valley gets a shape, which aims. */
function respondWith({ wiring }: Network, cell: number, curve: readonly number[]): number {
  const floor = Math.min(...curve);
  const [low, high] = [curve.indexOf(floor), curve.lastIndexOf(floor)];
  const [below, above] = [(curve[low - 1] ?? floor) - floor, (curve[high + 1] ?? floor) - floor];
  const isValley = curve.every(
    (cost, count) => cost - floor === below * Math.max(0, low - count) + above * Math.max(0, count - high),
  );
  if (isValley) wiring.setShape(cell, distanceShape(low, high, below, above));
  else
    wiring.setTable(
      cell,
      Float64Array.from(curve, (cost) => cost - floor),
    );
  return floor;
}

function paint(network: Network, cell: number, { variables, constant, tables, curves }: Portrait): boolean {
  const { wiring, problem } = network;
  wiring.setShape(cell, IDENTITY);
  wiring.addConstant(cell, constant);
  tables.forEach((table, index) => network.feedTable(cell, variables[index], table, 1));
  const counts = new Map<number, number>();
  for (const [label, curve] of curves) {
    const count = network.addCell();
    counts.set(label, count);
    wiring.addConstant(cell, respondWith(network, count, curve));
    network.link(cell, count, 1);
  }
  for (const variable of variables) {
    labelsOf(problem, variable).forEach((label, position) => {
      if (counts.has(label)) wiring.addEntry(counts.get(label) as number, variable, position, 1);
    });
  }
  return true;
}

/** The kinds with the portraits in place of their calls, or nothing if no function has one. */
export function* kindsWithPortraits(problem: Problem, random: Random): Steps<Kinds | undefined> {
  if (problem.functions.length === 0) return undefined;
  const isHard = yield* markBelow(problem, problem.constraints);
  const portraits = new Map<number, Portrait>();
  const pace = new Pace();
  let slots = 0;
  for (const node of new Set(problem.costs.nodes)) {
    if (pace.due()) yield;
    if (kindOf(problem, node) !== 'call' || isHard[node] === 1 || slots > MOST_SLOTS_IN_ALL) continue;
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++)
      slots += problem.domains[problem.inputs[edge]]?.size ?? 0;
    const portrait = yield* portray(problem, node, random, pace);
    if (portrait !== undefined) portraits.set(node, portrait);
  }
  if (portraits.size === 0) return undefined;
  const call = KINDS.get('call') as Kind;
  const incremental: IncrementalForm = {
    value: (network, node, cell) =>
      portraits.has(node)
        ? paint(network, cell, portraits.get(node) as Portrait)
        : !!call.incremental?.value?.(network, node, cell),
  };
  return new Map(KINDS).set('call', { ...call, incremental });
}
