// Reads a problem's structure, and sets up the evaluator, the guards and the moves that suit it.
import { KINDS } from '../../../constraints/registry.js';
import { Evaluator } from '../../../engines/incremental/evaluator.js';
import { findSources } from '../../../engines/incremental/sources.js';
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import { Aim } from '../moves/aim.js';
import { generalMoves } from '../moves/general.js';
import { Menu } from '../moves/menu.js';
import { Board, type Guard, type Move } from '../moves/move.js';
import { findTuples, tupleMoves } from '../moves/tuples.js';
import { blockMoves } from '../sequences/blocks.js';
import { buildGrammar } from '../sequences/build-grammar.js';
import { findSequences } from '../sequences/find.js';
import { SequenceGuard } from '../sequences/guard.js';
import { LONGEST_WINDOW, Planner, Replan } from '../sequences/replan.js';
import { spell } from '../sequences/spell.js';
import { findTotals } from '../sequences/totals.js';

export interface Neighbourhood {
  readonly board: Board;
  readonly aim: Aim;
  readonly moves: readonly Move[];
  readonly guards: readonly Guard[];
  /** Starts from an assignment, changed as far as the guards need. */
  load(values: Float64Array): Steps;
}

export function* buildNeighbourhood(problem: Problem, random: Random): Steps<Neighbourhood> {
  const menu = yield* Menu.create(problem);
  const sequences = yield* findSequences(problem);
  const rules = sequences.count > 0 ? yield* buildGrammar(problem, sequences, menu) : undefined;
  const evaluator = yield* Evaluator.create(problem, KINDS, rules?.isKept);
  const board = new Board(problem, evaluator, menu, random);
  const aim = new Aim(board, yield* findSources(evaluator.layout, (variable) => problem.domains[variable].size));
  const moves = generalMoves(board, aim);
  const guards: Guard[] = [];

  if (rules !== undefined) {
    const guard = new SequenceGuard(board, sequences, rules.grammar);
    const planner = new Planner(
      board,
      sequences,
      rules.grammar,
      guard,
      yield* findTotals(problem, sequences, evaluator),
    );
    guards.push(guard);
    moves.push(...blockMoves(board, aim, sequences));
    // Pricing calls the functions once for every value, without a pause.
    if (problem.functions.length === 0) {
      moves.push(
        new Replan('replan', board, aim, planner, LONGEST_WINDOW, 200),
        new Replan('short replan', board, aim, planner, 8, 40),
      );
    }
  }
  const tuples = yield* findTuples(board);
  if (tuples !== undefined) {
    guards.push(tuples);
    moves.push(...tupleMoves(board, aim, tuples));
  }

  function* load(given: Float64Array): Steps {
    const values = given.slice();
    for (let sequence = 0; rules !== undefined && sequence < sequences.count; sequence++) {
      yield* spell(rules.grammar, sequences, sequence, menu, random, values);
    }
    yield* evaluator.load(values);
    for (const guard of guards) guard.reset();
    aim.survey();
  }
  return { board, aim, moves, guards, load };
}
