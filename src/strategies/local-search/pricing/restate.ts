// Restates a problem for pricing: rows, the ways through each, and sums over their choices.
import type { Steps } from '../../../expressions/steps.js';
import type { Neighbourhood } from '../annealing/neighbourhood.js';
import type { Scale } from '../annealing/scale.js';
import { buildLedger, type Ledger } from './ledger.js';
import { PathBuilder } from './paths.js';
import { listRows } from './rows.js';
import { readSums } from './sums.js';
import { Terms } from './terms.js';

/** A unit off a hard rule costs this many large changes. */
const HARD_WEIGHT = 30;
/** The part of the rules that pricing may be blind to. */
const MOST_OMITTED = 0.1;
const MOST_EDGES = 16_000_000;

export interface Restated {
  readonly ledger: Ledger;
  readonly paths: PathBuilder;
  /** Whether its costs are the problem's own, with no rule left out or approximated. */
  readonly isExact: boolean;
}

/** Gives nothing unless the problem is mostly sequences and sums over them. */
export function* restate(neighbourhood: Neighbourhood, scale: Scale): Steps<Restated | undefined> {
  const { board, sequences, grammar, isKept } = neighbourhood;
  const { problem, menu } = board;
  if (grammar === undefined || problem.inputs.length > MOST_EDGES) return undefined;
  if (2 * sequences.variables.length < menu.free.length) return undefined;
  const rows = listRows(problem, sequences, menu);
  const terms = new Terms(problem, rows);
  const ruleCount = isKept.reduce((count, kept) => count + 1 - kept, problem.costs.nodes.length);
  const weighting = { factors: scale.factors, hard: HARD_WEIGHT * scale.large, isKept };
  const read = yield* readSums(problem, terms, weighting, MOST_OMITTED * ruleCount);
  if (read === undefined) return undefined;
  const ledger = yield* buildLedger(problem, rows, terms, read.sums);
  return { ledger, paths: new PathBuilder(problem, menu, grammar, ledger), isExact: read.isExact };
}
