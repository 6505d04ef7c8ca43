// A value that one input takes is removed from the others. Edge finding on unit tasks adds reasoning on Hall intervals.
import type { Encoder } from '../../engines/propagation/encoder.js';
import { AT_LEAST, AT_MOST, type PropagationForm } from '../../engines/propagation/form.js';
import { caseOf, type Cases } from '../../engines/propagation/gates.js';
import type { Premises } from '../../engines/propagation/lists.js';
import { CHEAP, type Propagator } from '../../engines/propagation/propagator.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { Sum } from '../../engines/propagation/sum.js';
import { TRUE } from '../../engines/propagation/trail.js';
import { valueAt } from '../../expressions/domain.js';
import type { Steps } from '../../expressions/steps.js';
import { inputsOf } from '../../problem/problem.js';
import { distinctCount, distinctCountSize, holdersOf } from '../count-distinct/propagator.js';
import { shiftedView } from '../extremum/propagator.js';
import { postOutside } from '../linear/propagator-forms.js';
import { postAtMost, viewOfSum } from '../linear/propagator.js';
import { postEdgeFinding } from '../no-overlap/propagator-edges.js';
import { postCumulative } from '../cumulative/propagator.js';

interface Member {
  readonly view: number;
  readonly shift: number;
  readonly cases: Cases;
}

/** One view's place in a group whose members differ if the guard holds. */
interface Membership {
  readonly guard: number;
  readonly own: Member;
  readonly members: readonly Member[];
}

/** One for each view, over all the groups that it is in: a clause for each pair and value would be far larger. */
export class Distinct implements Propagator {
  readonly cost = CHEAP;
  readonly groups: Membership[] = [];

  constructor(
    readonly view: number,
    readonly cases: Cases,
  ) {}

  propagate(solver: Solver): boolean {
    const { trail } = solver;
    const { lower } = trail;
    trail.work += 4;
    if (!trail.isFixed(this.view)) return true;
    const value = lower[this.view];
    const taken = caseOf(this.cases, value);
    for (const { guard, own, members } of this.groups) {
      if (lower[guard ^ 1] === 1) continue;
      trail.work += 4 + 3 * members.length;
      for (const other of members) {
        if (other === own) continue;
        const clash = caseOf(other.cases, value + own.shift - other.shift);
        if (lower[clash ^ 1] === 1) continue;
        if (guard === TRUE) {
          if (!solver.implyLazily(clash ^ 1, 1, taken)) return false;
        } else if (lower[guard] === 1 || lower[clash] === 1) {
          const [known, refuted] = lower[guard] === 1 ? [guard, clash] : [clash, guard];
          solver.because(taken, 1);
          solver.because(known, 1);
          if (!solver.imply(refuted ^ 1, 1)) return false;
        }
      }
    }
    return true;
  }

  explain(_: Solver, taken: number, __: number, ___: number, into: Premises): void {
    into.push(taken, 1);
  }
}

class Distincts {
  private readonly byView = new Map<number, { propagator: Distinct; index: number }>();

  constructor(private readonly encoder: Encoder) {}

  add(guard: number, members: readonly Member[]): void {
    const { solver } = this.encoder;
    for (const own of members) {
      let known = this.byView.get(own.view);
      if (known === undefined) {
        this.byView.set(
          own.view,
          (known = { propagator: new Distinct(own.view, own.cases), index: solver.propagators.length }),
        );
        solver.addPropagator(known.propagator, own.cases.conditions);
      }
      known.propagator.groups.push({ guard, own, members });
      solver.subscribe(known.index, guard);
    }
  }
}

type Shifted = Omit<Member, 'cases'>;

function* postDifferent(encoder: Encoder, guard: number, inputs: readonly Shifted[]): Steps {
  const { gates, solver } = encoder;
  const tasks = inputs.map(({ view, shift }) => ({ start: view, shift, length: 1, present: TRUE }));
  if (inputs.length > 2) postEdgeFinding(solver, guard, tasks);
  if (!inputs.every(({ view }) => gates.isSmall(view))) {
    const [first, second] = inputs;
    if (inputs.length > 2)
      return postCumulative(
        solver,
        guard,
        tasks.map((task) => ({ ...task, duration: TRUE, demand: TRUE })),
        TRUE,
      );
    return postOutside(gates, guard, new Sum(first.shift - second.shift).add(first.view, 1).add(second.view, -1), 0, 0);
  }
  const members: Member[] = [];
  for (const input of inputs) {
    members.push({ view: input.view, shift: input.shift, cases: gates.casesOf(input.view) });
    if (solver.isDue()) yield;
  }
  encoder.share(Distincts).add(guard, members);
  if (inputs.length === 2) return;
  const holders = yield* holdersOf(
    gates,
    inputs.map(({ view }) => view),
    inputs.map(({ shift }) => shift),
  );
  if (holders.size < inputs.length) solver.addClause([guard ^ 1]);
  // With no value to spare, each must be taken.
  if (holders.size === inputs.length)
    for (const conditions of holders.values()) solver.addClause([guard ^ 1, ...conditions]);
}

function postSame({ gates, solver }: Encoder, guard: number, first: Shifted, second: Shifted): void {
  for (const [one, other] of [
    [first, second],
    [second, first],
  ]) {
    solver.addDifference(guard, one.view, other.view, one.shift - other.shift);
    if (!gates.isSmall(one.view) || !gates.isSmall(other.view)) continue;
    const { domain, conditions } = gates.casesOf(one.view);
    conditions.forEach((condition, position) => {
      const match = gates.equals(other.view, valueAt(domain, position) + one.shift - other.shift);
      solver.addClause([guard ^ 1, condition ^ 1, match]);
    });
  }
}

export const allDifferentPropagation: PropagationForm = {
  readsSums: true,
  readsCases: () => true,
  size: (problem, node) =>
    inputsOf(problem, node).length === 2 ? 12 : Math.min(distinctCountSize(problem, node), 1e6),
  *encode(encoder, node, need) {
    const { solver } = encoder;
    const inputs = Array.from(inputsOf(encoder.problem, node), (input) => shiftedView(encoder, input));
    const holds = encoder.resultOf(node);
    if (need & AT_MOST) yield* postDifferent(encoder, holds, inputs);
    if (!(need & AT_LEAST)) return holds;
    if (inputs.length === 2) postSame(encoder, holds ^ 1, inputs[0], inputs[1]);
    else {
      const views = inputs.map(({ view, shift }) => viewOfSum(solver, new Sum(shift).add(view, 1)));
      postAtMost(solver, holds ^ 1, yield* distinctCount(encoder, views), inputs.length - 1);
    }
    return holds;
  },
};
