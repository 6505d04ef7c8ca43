// The ways to state one problem. Each can translate its solutions back, so that the usual model can check them.
import type { Model, Solution, Values } from 'myrmex';
import { range } from '../../examples/range.js';
import type { Roster } from '../../examples/roster/problem.js';
import { plainFunctionRoster } from './plain-functions.js';
import { shuffledModel } from './shuffled.js';
import { zeroOneRoster } from './zero-one.js';

export interface Stated {
  model: Model;
  /** The solution as values of the usual model. Absent if this is the usual model. */
  toUsual?(solution: Solution): Values;
}

export type Statements<Problem> = Record<string, (problem: Problem, seed: number) => Stated>;

export function generalStatements<Problem>(
  build: (problem: Problem, model?: Model) => { model: Model },
): Statements<Problem> {
  return {
    usual: (problem) => build(problem),
    shuffled(problem, seed) {
      const { model, newNames } = shuffledModel((target) => build(problem, target), seed);
      const toUsual = ({ values }: Solution) =>
        Object.fromEntries([...newNames].map(([name, newName]) => [name, values[newName]]));
      return { model, toUsual };
    },
  };
}

function rosterStatement(build: (roster: Roster) => ReturnType<typeof zeroOneRoster>) {
  return (roster: Roster): Stated => {
    const { model, shiftOf } = build(roster);
    const cells = (solution: Solution) =>
      roster.staff.flatMap(({ id }, person) =>
        range(roster.days).map((day) => [`${id}/${day}`, shiftOf(solution, person, day)]),
      );
    return { model, toUsual: (solution) => Object.fromEntries(cells(solution)) };
  };
}

export const ROSTER_STATEMENTS: Statements<Roster> = {
  'zero-one': rosterStatement(zeroOneRoster),
  functions: rosterStatement(plainFunctionRoster),
  'one-function': rosterStatement((roster) => plainFunctionRoster(roster, true)),
};
