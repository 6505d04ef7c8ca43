// How one kind of node is stated to the solver.
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import type { Encoder } from './encoder.js';

/**
 * What a node's users need of its view. A condition that is only ever required needs `AT_MOST` (its view implies it),
 * and a cost needs `AT_LEAST`. Stating only that half saves work, and loses no solution.
 */
export const AT_MOST = 1;
export const AT_LEAST = 2;
export const EXACT = AT_MOST | AT_LEAST;

export function opposite(need: number): number {
  return need === EXACT || need === 0 ? need : need ^ EXACT;
}

export interface PropagationForm {
  /** Posts the node's constraints, as far as `need` asks, and returns its view. */
  encode(encoder: Encoder, node: number, need: number): number | Steps<number>;
  /** 1 if the node never falls as this edge's input rises, -1 if it never rises, and else (the default) 0. */
  slope?(problem: Problem, node: number, edge: number): number;
  /** Whether it reads its inputs by `sumOf`, so that a linear input needs no variable. */
  readonly readsSums?: boolean;
  /** Whether it reads the variables below it, and not its inputs. */
  readonly readsVariables?: boolean;
  /** Whether it asks for a condition for each value of this edge's input. */
  readsCases?(problem: Problem, edge: number): boolean;
  /** About how many literals it posts, if that is not a few for each edge. */
  size?(problem: Problem, node: number): number;
}
