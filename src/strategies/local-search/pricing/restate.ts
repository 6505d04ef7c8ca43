// Restates a problem for pricing: rows, the ways through each, and sums over their choices.
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import type { Neighbourhood } from '../annealing/neighbourhood.js';
import type { Scale } from '../annealing/scale.js';
import { buildGrammar } from '../sequences/build-grammar.js';
import type { Sequences } from '../sequences/find.js';
import { isPattern } from '../sequences/local-rules.js';
import { buildLedger, type Ledger } from './ledger.js';
import { PathBuilder } from './paths.js';
import { Rambler } from './rambler.js';
import { RowFunctions } from './row-functions.js';
import { listRows } from './rows.js';
import { readSums } from './sums.js';
import { Terms } from './terms.js';

/** A unit off a hard rule costs this many large changes. */
const HARD_WEIGHT = 30;
/** The part of the rules that pricing may be blind to. */
const MOST_OMITTED = 0.1;
/** In large changes. */
const HEAVY = 0.25;
const MOST_EDGES = 16_000_000;

export interface Restated {
  readonly ledger: Ledger;
  readonly paths: PathBuilder;
  /** If users' functions bear on single rows. */
  readonly rambler: Rambler | undefined;
  /** Whether its costs are the problem's own, with no rule left out or approximated. */
  readonly isExact: boolean;
}

/** The cost terms about patterns that are heavy, and either paid or not. */
function* heavyWishes(problem: Problem, sequences: Sequences, scale: Scale): Steps<number[]> {
  const { costs, lower, upper } = problem;
  const scopes = new Scopes(problem);
  const pace = new Pace();
  const terms: number[] = [];
  for (const [term, node] of costs.nodes.entries()) {
    const weight = costs.weights[term] * scale.factors[costs.levels[term]];
    if (lower[node] !== 0 || upper[node] !== 1 || weight < HEAVY * scale.large) continue;
    if (isPattern(problem, sequences, scopes, node)) terms.push(term);
    if (pace.due(256)) yield;
  }
  return terms;
}

/** Gives nothing unless the problem is mostly sequences and sums over them. */
export function* restate(neighbourhood: Neighbourhood, scale: Scale): Steps<Restated | undefined> {
  const { board, sequences } = neighbourhood;
  const { problem, menu } = board;
  let { grammar, isKept } = neighbourhood;
  if (grammar === undefined || problem.inputs.length > MOST_EDGES) return undefined;
  if (2 * sequences.variables.length < menu.free.length) return undefined;
  // Paths carry no cost for a pattern, so heavy wishes about patterns are granted outright. The polish may sell them.
  const wishes = yield* heavyWishes(problem, sequences, scale);
  if (wishes.length > 0) {
    isKept = new Uint8Array(isKept.length + wishes.length);
    grammar = yield* buildGrammar(
      problem,
      sequences,
      menu,
      isKept,
      wishes.map((term) => problem.costs.nodes[term]),
    );
  }
  const granted = new Set(wishes.filter((_, index) => isKept[problem.constraints.length + index] === 1));
  const rows = listRows(problem, sequences, menu);
  const terms = new Terms(problem, rows);
  const ruleCount = isKept.reduce((count, kept) => count + 1 - kept, problem.costs.nodes.length);
  const weighting = { factors: scale.factors, hard: HARD_WEIGHT * scale.large, isKept: isKept.slice(), granted };
  const grantsWishes = granted.size > 0;
  const functions = yield* RowFunctions.find(problem, menu, rows, weighting);
  const read = yield* readSums(problem, terms, weighting, MOST_OMITTED * ruleCount);
  if (read === undefined) return undefined;
  const ledger = yield* buildLedger(problem, rows, terms, read.sums);
  // With nothing to price, a walk through a row is only a weaker annealing.
  if (functions !== undefined && ledger.links.length === 0) return undefined;
  return {
    ledger,
    paths: new PathBuilder(problem, menu, grammar, ledger),
    rambler: functions && new Rambler(board, ledger, grammar, functions),
    isExact: read.isExact && !grantsWishes,
  };
}
