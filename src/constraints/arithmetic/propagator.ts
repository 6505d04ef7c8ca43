// Bounds reasoning on products. A quotient and a remainder are tied to their dividend by a product.
import type { Encoder } from '../../engines/propagation/encoder.js';
import type { PropagationForm } from '../../engines/propagation/form.js';
import { CHEAP, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { Sum } from '../../engines/propagation/sum.js';
import { FALSE, TRUE } from '../../engines/propagation/trail.js';
import { postReached } from '../extremum/propagator.js';
import { postFromInputs } from '../function/propagator.js';
import { postAtLeast, postAtMost, postEqual } from '../linear/propagator.js';

export class Product implements Propagator {
  readonly cost = CHEAP;

  constructor(
    readonly left: number,
    readonly right: number,
    readonly product: number,
  ) {}

  propagate(solver: Solver): boolean {
    const { left, right, product } = this;
    const { trail } = solver;
    const [low, high] = [trail.lower[left], trail.upper(left)];
    const [otherLow, otherHigh] = [trail.lower[right], trail.upper(right)];
    const least = Math.min(low * otherLow, low * otherHigh, high * otherLow, high * otherHigh);
    const most = Math.max(low * otherLow, low * otherHigh, high * otherLow, high * otherHigh);
    trail.work += 30;
    return (
      this.narrow(solver, product, least, left, right) &&
      this.narrow(solver, product ^ 1, 1 - most, left, right) &&
      this.divide(solver, left, right) &&
      this.divide(solver, right, left)
    );
  }

  private divide(solver: Solver, factor: number, divisor: number): boolean {
    const { product } = this;
    const { trail } = solver;
    const [low, high] = [trail.lower[divisor], trail.upper(divisor)];
    if (low <= 0 && high >= 0) return true;
    const [from, to] = [trail.lower[product], trail.upper(product)];
    const least = Math.ceil(Math.min(from / low, from / high, to / low, to / high));
    const most = Math.floor(Math.max(from / low, from / high, to / low, to / high));
    return (
      this.narrow(solver, factor, least, product, divisor) &&
      this.narrow(solver, factor ^ 1, 1 - most, product, divisor)
    );
  }

  private narrow(solver: Solver, view: number, bound: number, first: number, second: number): boolean {
    if (bound <= solver.trail.lower[view]) return true;
    solver.becauseOfBounds(first);
    solver.becauseOfBounds(second);
    return solver.imply(view, bound);
  }
}

function postProduct(solver: Solver, left: number, right: number, product: number): void {
  const { trail } = solver;
  const condition = [left, right].find((view) => trail.rootLower[view] === 0 && trail.rootLower[view ^ 1] === 0);
  if (condition === undefined) {
    const views = [left, right, product].flatMap((view) => [view, view ^ 1]);
    return solver.addPropagator(new Product(left, right, product), views);
  }
  const other = condition === left ? right : left;
  postEqual(solver, condition, product, other);
  postEqual(solver, condition ^ 1, product, FALSE);
  for (const side of [0, 1]) {
    postReached(solver, TRUE, product ^ side, [
      { condition, view: other ^ side, shift: 0 },
      { condition: condition ^ 1, view: FALSE ^ side, shift: 0 },
    ]);
  }
}

export const timesPropagation: PropagationForm = {
  size: () => 60,
  encode(encoder, node) {
    const [left, right] = encoder.inputViews(node);
    const product = encoder.resultOf(node);
    postProduct(encoder.solver, left, right, product);
    return product;
  },
};

/** Beyond this the sum of a dividend's parts might not be exact. */
const LARGEST_DIVIDEND = 2 ** 50;

/** `dividend = quotient * divisor + remainder`, where the remainder is smaller than the divisor and signed as the dividend. */
function encodeDivision(encoder: Encoder, node: number, isRemainder: boolean): number {
  const { solver, gates } = encoder;
  const { trail, literals } = solver;
  const [dividend, divisor] = encoder.inputViews(node);
  const [least, most] = [Math.min(0, trail.lower[dividend]), Math.max(0, trail.upper(dividend))];
  const reach = Math.max(-least, most);
  if (Math.max(reach, -trail.lower[divisor], trail.upper(divisor)) > LARGEST_DIVIDEND)
    return postFromInputs(encoder, node);
  const quotient = isRemainder ? solver.addVariable(-reach, reach) : encoder.resultOf(node);
  const remainder = isRemainder ? encoder.resultOf(node) : solver.addVariable(least, most);
  const multiple = solver.addVariable(least, most);
  postProduct(solver, quotient, divisor, multiple);
  const parts = new Sum().add(multiple, 1).add(remainder, 1).add(dividend, -1);
  postAtMost(solver, TRUE, parts, 0);
  postAtLeast(solver, TRUE, parts, 0);
  solver.addClause([literals.atMost(dividend, -1), literals.atLeast(remainder, 0)]);
  solver.addClause([literals.atLeast(dividend, 1), literals.atMost(remainder, 0)]);
  const isPositive = gates.any([literals.atLeast(divisor, 1)]);
  for (const sign of [1, -1]) {
    postAtMost(solver, isPositive, new Sum().add(remainder, sign).add(divisor, -1), -1);
    postAtMost(solver, isPositive ^ 1, new Sum().add(remainder, sign).add(divisor, 1), -1);
  }
  return isRemainder ? remainder : quotient;
}

export const divPropagation: PropagationForm = {
  size: () => 200,
  encode: (encoder, node) => encodeDivision(encoder, node, false),
};
export const modPropagation: PropagationForm = {
  size: () => 200,
  encode: (encoder, node) => encodeDivision(encoder, node, true),
};
