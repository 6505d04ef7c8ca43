// One option is present just if the task is, and shares its start and duration.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { Sum } from '../../engines/propagation/sum.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { inputsOf, kindOf } from '../../problem/problem.js';
import { postReached } from '../extremum/propagator.js';
import { postOutside } from '../linear/propagator-forms.js';
import { postAtLeast, postAtMost, postEqual } from '../linear/propagator.js';

/** While an option is undecided its own start is unbounded, so resources reason on the start of its task instead. */
export class TaskStarts {
  private readonly starts = new Map<number, number>();

  constructor(encoder: Encoder) {
    const { problem } = encoder;
    for (const node of problem.constraints) {
      if (kindOf(problem, node) !== 'alternative' || !encoder.isRequired(node)) continue;
      const inputs = inputsOf(problem, node);
      for (let at = INTERVAL_PARTS; at < inputs.length; at += INTERVAL_PARTS) this.starts.set(inputs[at], inputs[0]);
    }
  }

  /** A node that equals an interval's start whenever the interval is present. */
  whenPresent(start: number): number {
    return this.starts.get(start) ?? start;
  }
}

export const alternativePropagation: PropagationForm = {
  size: ({ firstEdge }, node) => 20 * (firstEdge[node + 1] - firstEdge[node]),
  encode(encoder, node, need) {
    const { gates, solver } = encoder;
    const views = encoder.inputViews(node);
    const [task, ...options] = Array.from({ length: views.length / INTERVAL_PARTS }, (_, index) =>
      views.slice(INTERVAL_PARTS * index, INTERVAL_PARTS * (index + 1)),
    );
    const holds = encoder.resultOf(node);
    const surplus = options.reduce((sum, [, , present]) => sum.add(present, 1), new Sum()).add(task[2], -1);
    if (need & AT_MOST) {
      postAtMost(solver, holds, surplus, 0);
      postAtLeast(solver, holds, surplus, 0);
      for (const option of options) {
        const isChosen = gates.all([holds, option[2]]);
        for (const part of [0, 1]) postEqual(solver, isChosen, task[part], option[part]);
      }
      const isPlaced = gates.all([holds, task[2]]);
      for (const [part, side] of options.length === 0 ? [] : SIDES_OF_PARTS) {
        const sided = options.map((option) => ({ condition: option[2], view: option[part] ^ side, shift: 0 }));
        postReached(solver, isPlaced, task[part] ^ side, sided);
      }
    }
    if (need & AT_LEAST) {
      const faults = [gates.condition()];
      postOutside(gates, faults[0], surplus, 0, 0);
      for (const option of options) {
        for (const part of [0, 1]) {
          const differs = gates.condition();
          solver.addClause([differs ^ 1, option[2]]);
          postOutside(gates, differs, new Sum().add(task[part], 1).add(option[part], -1), 0, 0);
          faults.push(differs);
        }
      }
      solver.addClause([holds, ...faults]);
    }
    return holds;
  },
};

const SIDES_OF_PARTS = [
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
];
