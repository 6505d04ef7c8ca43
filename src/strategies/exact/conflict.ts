// Finds a minimal set of groups of constraints and pins that cannot hold together. Each group holds under an assumed
// condition; a core of those is shrunk by trying it without one group at a time.
import { KINDS } from '../../constraints/registry.js';
import { Encoder } from '../../engines/propagation/encoder.js';
import { Searcher, type Outcome } from '../../engines/propagation/searcher.js';
import type { Solver } from '../../engines/propagation/solver.js';
import { TRUE } from '../../engines/propagation/trail.js';
import type { Random } from '../../engines/random.js';
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import { scatter } from './enumerate.js';
import { orient } from './prover.js';

/** In `ofConstraints`: it is never in question. */
export const NO_GROUP = -1;

export interface Groups {
  readonly count: number;
  readonly ofConstraints: Int32Array;
  readonly pins: readonly { readonly group: number; readonly variable: number; readonly value: number }[];
}

/** It is kept up to date, so that it serves if the work is cut short. */
export interface Finding {
  status: 'feasible' | 'infeasible' | 'unknown';
  /** Groups that cannot hold together. */
  conflict: number[];
  isMinimal: boolean;
}

/** A group whose test runs out of conflicts waits for the others, after which its test is smaller. */
const FIRST_PATIENCE = 1000;

export function* findConflict(
  problem: Problem,
  groups: Groups,
  solver: Solver,
  random: Random | undefined,
  finding: Finding,
): Steps {
  const encoder = new Encoder(problem, KINDS, solver);
  const guards: number[] = [];
  while (guards.length < groups.count) {
    guards.push(encoder.gates.condition());
    if (solver.isDue()) yield;
  }
  yield* encoder.encode(
    false,
    groups.ofConstraints.map((group) => (group === NO_GROUP ? TRUE : guards[group])),
  );
  for (const { group, variable, value } of groups.pins) {
    const view = encoder.views[variable];
    solver.addClause([guards[group] ^ 1, solver.literals.atLeast(view, value)]);
    solver.addClause([guards[group] ^ 1, solver.literals.atMost(view, value)]);
    if (solver.isDue()) yield;
  }
  const searcher = new Searcher(solver);
  yield* orient(encoder, searcher);
  if (random !== undefined) scatter(encoder, searcher, random);
  yield* shrink(searcher, guards, finding);
}

function* shrink(searcher: Searcher, guards: readonly number[], finding: Finding): Steps {
  const { solver } = searcher;
  const needed: number[] = [];
  let doubtful = [...guards.keys()];

  /** Tries the needed and the doubtful groups, but for one, and keeps only the core if they clash. */
  function* test(omitted: number | undefined, patience: number): Steps<Outcome> {
    for (const group of doubtful) searcher.assume(guards[group], 1);
    if (omitted !== undefined) searcher.assume(guards[omitted] ^ 1, 1);
    const outcome = yield* searcher.solve(patience);
    const core = new Set(outcome === 'refuted' ? searcher.core() : []);
    searcher.retract();
    solver.trail.work += 20 * doubtful.length;
    if (outcome === 'solution' || outcome === 'open') return outcome;
    for (const [index, group] of doubtful.entries()) if (!core.has(index)) solver.require(guards[group] ^ 1, 1);
    if (omitted !== undefined) solver.require(guards[omitted] ^ 1, 1);
    doubtful = doubtful.filter((_, index) => core.has(index));
    finding.status = 'infeasible';
    finding.conflict = [...needed, ...doubtful];
    return outcome;
  }

  if ((yield* test(undefined, Infinity)) === 'solution') {
    finding.status = 'feasible';
    doubtful = [];
  }
  for (let patience = FIRST_PATIENCE; doubtful.length > 0;) {
    const group = doubtful.pop() as number;
    const outcome = yield* test(group, patience);
    if (outcome === 'solution') {
      needed.push(group);
      solver.require(guards[group], 1);
    } else if (outcome === 'open') {
      doubtful.unshift(group);
      patience = Math.ceil(1.2 * patience);
    }
  }
  finding.isMinimal = true;
}
