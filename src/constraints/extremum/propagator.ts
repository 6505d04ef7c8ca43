// The greatest of some inputs is at least each of them, which differences enforce, and at most one of them.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, opposite, type PropagationForm } from '../../engines/propagation/form.js';
import { CHEAP, MODERATE, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { TRUE } from '../../engines/propagation/trail.js';
import { inputsOf } from '../../problem/problem.js';
import { viewOfSum } from '../linear/propagator.js';

/** A view plus a constant, which counts only if a condition holds. */
export interface Option {
  readonly condition: number;
  readonly view: number;
  readonly shift: number;
}

/** If the guard holds, then some option counts and is at least the result. */
export class Reached implements Propagator {
  readonly cost: number;

  constructor(
    readonly guard: number,
    readonly result: number,
    readonly options: readonly Option[],
  ) {
    this.cost = options.length <= 8 ? CHEAP : MODERATE;
  }

  propagate(solver: Solver): boolean {
    const { options, result } = this;
    const { trail } = solver;
    if (trail.lower[this.guard] < 1) return true;
    const least = trail.lower[result];
    let most = least - 1;
    let candidates = 0;
    let candidate = options[0];
    for (const option of options) {
      const reach = trail.upper(option.view) + option.shift;
      if (reach < least || trail.upper(option.condition) === 0) continue;
      candidates++;
      candidate = option;
      if (reach > most) most = reach;
    }
    trail.work += 6 + 2 * options.length;
    if (most < trail.upper(result)) {
      this.becauseOthersReach(solver, most, undefined);
      if (!solver.imply(result ^ 1, 1 - most)) return false;
    }
    if (candidates !== 1 || trail.lower[candidate.view] + candidate.shift >= least) return true;
    this.becauseOthersReach(solver, least - 1, candidate);
    solver.because(result, least);
    return solver.imply(candidate.view, least - candidate.shift);
  }

  private becauseOthersReach(solver: Solver, most: number, exception: Option | undefined): void {
    solver.because(this.guard, 1);
    for (const option of this.options) {
      if (option === exception) continue;
      if (solver.trail.upper(option.view) + option.shift > most) solver.because(option.condition ^ 1, 1);
      else solver.because(option.view ^ 1, 1 - most + option.shift);
    }
  }
}

export function postReached(solver: Solver, guard: number, result: number, options: readonly Option[]): void {
  const views = options.flatMap(({ condition, view }) => [condition ^ 1, view ^ 1]);
  solver.addPropagator(new Reached(guard, result, options), [guard, result, ...views]);
}

/** A node that is read as a sum, as a view plus a constant. */
export function shiftedView(encoder: Encoder, node: number): { view: number; shift: number } {
  if (encoder.views[node] >= 0) return { view: encoder.views[node], shift: 0 };
  const sum = encoder.sumOf(node);
  const shift = sum.constant;
  const [[variable, coefficient] = [TRUE, 0]] = sum.terms;
  if (sum.terms.size === 1 && coefficient === -1) return { view: variable ^ 1, shift: shift - 1 };
  sum.constant = 0;
  return { view: viewOfSum(encoder.solver, sum), shift };
}

/** A least value is a greatest one on the opposite views, which `side` 1 selects. */
function extremumPropagation(side: 0 | 1): PropagationForm {
  return {
    readsSums: true,
    slope: () => 1,
    encode(encoder, node, need) {
      const { solver } = encoder;
      const options = Array.from(inputsOf(encoder.problem, node), (input) => {
        const { view, shift } = shiftedView(encoder, input);
        return { condition: TRUE, view: view ^ side, shift: side === 0 ? shift : -shift };
      });
      const greatest = encoder.resultOf(node) ^ side;
      const sided = side === 0 ? need : opposite(need);
      if (sided & AT_LEAST) for (const { view, shift } of options) solver.addDifference(TRUE, view, greatest, shift);
      if (sided & AT_MOST) postReached(solver, TRUE, greatest, options);
      return greatest ^ side;
    },
  };
}

export const maxPropagation = extremumPropagation(0);
export const minPropagation = extremumPropagation(1);
