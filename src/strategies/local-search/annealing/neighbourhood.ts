// Reads a problem's structure, and sets up the evaluator, the guards and the moves that suit it.
import { KINDS } from '../../../constraints/registry.js';
import { Evaluator } from '../../../engines/incremental/evaluator.js';
import { findSources } from '../../../engines/incremental/sources.js';
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import { inputsOf, type Problem } from '../../../problem/problem.js';
import { Aim } from '../moves/aim.js';
import { generalMoves } from '../moves/general.js';
import { Menu } from '../moves/menu.js';
import { Board, type Guard, type Move } from '../moves/move.js';
import { Occupancy } from '../moves/occupancy.js';
import { tupleMoves } from '../moves/relocate.js';
import { Screen } from '../moves/screen.js';
import { findTuples, type Tuples } from '../moves/tuples.js';
import { blockMoves } from '../sequences/blocks.js';
import { buildGrammar } from '../sequences/build-grammar.js';
import { findColumns } from '../sequences/columns.js';
import { findSequences, isBlind, subjectOf, type Sequences } from '../sequences/find.js';
import type { Grammar } from '../sequences/grammar.js';
import { SequenceGuard } from '../sequences/guard.js';
import { Hunches } from '../sequences/hunches.js';
import { LONGEST_WINDOW, Planner, Replan } from '../sequences/replan.js';
import { Sketch } from '../sequences/sketch.js';
import { spell } from '../sequences/spell.js';
import { findTotals } from '../sequences/totals.js';

/** Fewer tuples than this are too easily locked in by a guard. */
const FEWEST_GUARDED_TUPLES = 20;

export interface Neighbourhood {
  readonly board: Board;
  readonly aim: Aim;
  readonly moves: readonly Move[];
  /** By move: its claim on the steps before anything is measured. */
  readonly promises: readonly number[];
  /** The move that gets most turns while rules are broken, or -1. */
  readonly rescue: number;
  readonly guards: readonly Guard[];
  readonly hunches: Hunches | undefined;
  readonly sequences: Sequences;
  readonly grammar: Grammar | undefined;
  /** Those that a guard keeps apart. */
  readonly tuples: Tuples | undefined;
  /** By constraint: 1 if a guard keeps it. */
  readonly isKept: Uint8Array;

  /** Starts from an assignment, changed as far as the guards need. */
  load(values: Float64Array): Steps;
}

/** Values that keep all the tuples apart, if a guard can take over their constraint. */
function* spareSeparation(
  problem: Problem,
  tuples: Tuples,
  sequences: Sequences,
  menu: Menu,
  random: Random,
): Steps<Float64Array | undefined> {
  const isWhole = tuples.count === inputsOf(problem, problem.constraints[tuples.constraint]).length;
  if (
    !isWhole ||
    tuples.count < FEWEST_GUARDED_TUPLES ||
    tuples.variables.some((variable) => sequences.placeOf[variable] >= 0)
  )
    return undefined;
  const values = new Float64Array(problem.variableCount).fill(NaN);
  return (yield* tuples.separate(menu, random, values)) ? values : undefined;
}

export function* buildNeighbourhood(problem: Problem, random: Random): Steps<Neighbourhood> {
  const menu = yield* Menu.create(problem);
  const tuples = yield* findTuples(problem);
  const sequences = yield* findSequences(problem, tuples === undefined);
  const isKept = new Uint8Array(problem.constraints.length);
  const grammar = sequences.count > 0 ? yield* buildGrammar(problem, sequences, menu, isKept) : undefined;
  const spare = tuples && (yield* spareSeparation(problem, tuples, sequences, menu, random));
  if (tuples && spare) isKept[tuples.constraint] = 1;

  const evaluator = yield* Evaluator.create(problem, KINDS, isKept);
  const sources = yield* findSources(evaluator.layout, (variable) => problem.domains[variable].size);
  const board = new Board(
    problem,
    evaluator,
    menu,
    random,
    grammar === undefined ? yield* Screen.create(evaluator, sources) : undefined,
  );
  const aim = new Aim(board, sources);
  const moves = generalMoves(board, aim);
  const generalCount = moves.length;
  const guards: Guard[] = [];
  if (grammar !== undefined) {
    const guard = new SequenceGuard(board, sequences, grammar);
    guards.push(guard);
    moves.push(...blockMoves(board, aim, sequences, yield* findColumns(problem, sequences)));
    // Pricing would call the users' functions for every value, without a pause.
    if (problem.functions.length === 0) {
      const planner = new Planner(board, sequences, grammar, guard, yield* findTotals(problem, sequences, evaluator));
      moves.push(
        new Replan('replan', board, aim, planner, LONGEST_WINDOW, 200),
        new Replan('short replan', board, aim, planner, 8, 40),
      );
    }
  }
  if (tuples !== undefined) {
    const occupancy = new Occupancy(board, tuples, spare !== undefined);
    guards.push(occupancy);
    moves.push(...tupleMoves(board, aim, occupancy));
  }

  const isGuessed =
    sequences.count > 0 &&
    problem.constraints.some((node, index) => isKept[index] === 0 && isBlind(problem, subjectOf(problem, node)));
  const hunches = isGuessed ? new Hunches(board, sequences) : undefined;
  const rescue = isGuessed ? moves.push(new Sketch(board, aim, sequences)) - 1 : -1;

  // A change to half of a tuple seldom finds its new place free.
  const tied = (tuples?.variables.length ?? 0) / problem.variableCount;
  const inSequence = sequences.variables.length / problem.variableCount;
  const promises = moves.map(
    (move, index) =>
      (move.promise ?? 1) * (index < generalCount ? Math.max(0.1, 1 - tied) : Math.min(1, tied + inSequence)),
  );

  function* load(given: Float64Array): Steps {
    const values = given.map((value, variable) => menu.allowedValue(variable, value, random));
    for (let sequence = 0; grammar !== undefined && sequence < sequences.count; sequence++) {
      yield* spell(grammar, sequences, sequence, menu, random, values);
    }
    if (tuples && spare && !(yield* tuples.separate(menu, random, values))) {
      for (const variable of tuples.variables) values[variable] = spare[variable];
    }
    yield* evaluator.load(values);
    for (const guard of guards) guard.reset();
    board.screen?.reset();
    aim.survey();
  }
  return {
    board,
    aim,
    moves,
    promises,
    rescue,
    guards,
    hunches,
    sequences,
    grammar,
    tuples: spare && tuples,
    isKept,
    load,
  };
}
