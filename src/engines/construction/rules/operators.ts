// The bounds of lookups, connectives and arithmetic that is not linear.
import { firstAtLeast, positionFrom } from '../../../expressions/domain.js';
import { dataOf } from '../../../problem/problem.js';
import { CELLS_PER_NODE, OPEN, stateless, whenFixed, type Bounds, type Rule } from '../bounds.js';

/** An extremum of more inputs than this follows only the bound that needs no scan. */
const MOST_SCANNED = 16;

export function lookupRule(bounds: Bounds): Rule {
  const { problem } = bounds;
  return stateless((node) => {
    const variable = problem.inputs[problem.firstEdge[node]];
    if (!bounds.isFixed(variable)) return;
    const value = dataOf(problem, node)[positionFrom(problem.domains[variable], bounds.lower(variable))];
    bounds.narrow(node, value, value);
  }, true);
}

export function notRule(bounds: Bounds): Rule {
  const { firstEdge, inputs } = bounds.problem;
  return stateless((node) => {
    const input = inputs[firstEdge[node]];
    bounds.narrow(node, 1 - bounds.upper(input), 1 - bounds.lower(input));
  }, true);
}

/** One input with the `deciding` value settles it: 1 for `any`, 0 for `all`. */
export function connectiveRule(bounds: Bounds, deciding: number): Rule {
  const { firstEdge, inputs } = bounds.problem;
  const isDeciding = (edge: number): boolean => bounds.isFixed(inputs[edge]) && bounds.lower(inputs[edge]) === deciding;
  const settle = (node: number, isDecided: boolean): void => {
    if (isDecided) bounds.narrow(node, deciding, deciding);
    else if (bounds.cells[CELLS_PER_NODE * node + OPEN] === 0 && bounds.isQueued[node] === 0 && !bounds.isFixed(node))
      bounds.narrow(node, 1 - deciding, 1 - deciding);
  };
  return {
    isExact: true,
    readsOpen: true,
    start(node) {
      let isDecided = false;
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) isDecided ||= isDeciding(edge);
      settle(node, isDecided);
    },
    change: (node, edge) => settle(node, isDeciding(edge)),
  };
}

export function timesRule(bounds: Bounds): Rule {
  const { firstEdge, inputs } = bounds.problem;
  return stateless((node) => {
    const left = inputs[firstEdge[node]];
    const right = inputs[firstEdge[node] + 1];
    const lowLow = bounds.lower(left) * bounds.lower(right);
    const lowHigh = bounds.lower(left) * bounds.upper(right);
    const highLow = bounds.upper(left) * bounds.lower(right);
    const highHigh = bounds.upper(left) * bounds.upper(right);
    bounds.narrow(
      node,
      Math.min(lowLow, lowHigh, highLow, highHigh) + 0,
      Math.max(lowLow, lowHigh, highLow, highHigh) + 0,
    );
  }, true);
}

/** By a fixed positive divisor, a quotient rises with its dividend. */
export function divRule(bounds: Bounds): Rule {
  const { firstEdge, inputs } = bounds.problem;
  return stateless((node) => {
    const dividend = inputs[firstEdge[node]];
    const divisor = bounds.lower(inputs[firstEdge[node] + 1]);
    if (divisor <= 0 || !bounds.isFixed(inputs[firstEdge[node] + 1])) return;
    const quotient = (value: number): number => (value - (value % divisor)) / divisor + 0;
    bounds.narrow(node, quotient(bounds.lower(dividend)), quotient(bounds.upper(dividend)));
  });
}

export function extremumRule(bounds: Bounds, isMax: boolean): Rule {
  const { firstEdge, inputs } = bounds.problem;
  const pick = isMax ? Math.max : Math.min;
  const scan = (node: number): void => {
    let lower = isMax ? -Infinity : Infinity;
    let upper = lower;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      lower = pick(lower, bounds.lower(inputs[edge]));
      upper = pick(upper, bounds.upper(inputs[edge]));
    }
    bounds.narrow(node, lower, upper);
  };
  const change = (node: number, edge: number): void => {
    if (firstEdge[node + 1] - firstEdge[node] <= MOST_SCANNED) scan(node);
    else if (isMax) bounds.narrow(node, bounds.lower(inputs[edge]), Infinity);
    else bounds.narrow(node, -Infinity, bounds.upper(inputs[edge]));
  };
  return { isExact: false, start: scan, change };
}

export function elementRule(bounds: Bounds): Rule {
  const { firstEdge, inputs } = bounds.problem;
  return stateless((node) => {
    const index = inputs[firstEdge[node]];
    if (!bounds.isFixed(index)) return;
    const item = inputs[firstEdge[node] + 1 + bounds.lower(index)];
    bounds.narrow(node, bounds.lower(item), bounds.upper(item));
  }, true);
}

export function memberRule(bounds: Bounds): Rule {
  const { problem } = bounds;
  return stateless((node) => {
    const members = dataOf(problem, node);
    const input = problem.inputs[problem.firstEdge[node]];
    const first = firstAtLeast(members, bounds.lower(input));
    if (first === members.length || members[first] > bounds.upper(input)) bounds.narrow(node, 0, 0);
  });
}

/** It breaks once no row fits the inputs' bounds. */
export function tableRule(bounds: Bounds): Rule {
  const { problem, meter } = bounds;
  const { firstEdge, inputs } = problem;
  return whenFixed(bounds, (node) => {
    const cells = dataOf(problem, node);
    const width = firstEdge[node + 1] - firstEdge[node];
    for (let row = 0; row < cells.length; row += width) {
      let column = 0;
      for (; column < width; column++) {
        const input = inputs[firstEdge[node] + column];
        if (cells[row + column] < bounds.lower(input) || cells[row + column] > bounds.upper(input)) break;
      }
      meter.work++;
      if (column === width) return;
    }
    bounds.narrow(node, 0, 0);
  });
}
