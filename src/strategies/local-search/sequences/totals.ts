// Finds each sequence's totals: hard bounds on a sum whose every term reads one place, or two neighbours.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import { FARTHEST } from '../../../engines/incremental/network.js';
import { valueAt } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import type { Sequences } from './find.js';
import { classify } from './readers.js';

const LARGEST_TERM = 16;
const MOST_PAIR_CLASSES = 256;

/** A term on a place and the one before it, by the classes of their positions. */
interface PairTerm {
  readonly earlierClasses: readonly number[];
  readonly classes: readonly number[];
  readonly width: number;
  readonly table: readonly number[];
}

export class Total {
  /** By offset in the sequence. */
  readonly pairTerms: (PairTerm[] | undefined)[];
  /** By offset in the sequence: the edges of the sum that read its variable, as `firstEdge .. lastEdge - 1`. */
  readonly firstEdge: Int32Array;
  readonly lastEdge: Int32Array;
  /** The share of the sequence's changes that would move it, roughly. */
  density = 0;

  constructor(
    private readonly problem: Problem,
    /** Its cell in the evaluator, whose sum it is. */
    readonly cell: number,
    readonly low: number,
    readonly high: number,
    length: number,
  ) {
    this.pairTerms = new Array<PairTerm[] | undefined>(length).fill(undefined);
    this.firstEdge = new Int32Array(length);
    this.lastEdge = new Int32Array(length);
  }

  /** What a place adds on its own. */
  singleUse(offset: number, position: number): number {
    const { inputs, positions, coefficients, domains } = this.problem;
    for (let edge = this.firstEdge[offset]; edge < this.lastEdge[offset]; edge++) {
      if (positions[edge] === position) return coefficients[edge];
      if (positions[edge] === WHOLE_VALUE) return coefficients[edge] * valueAt(domains[inputs[edge]], position);
    }
    return 0;
  }

  /** What a place adds together with the one before it. */
  pairUse(offset: number, earlier: number, position: number): number {
    let use = 0;
    const terms = this.pairTerms[offset];
    if (terms !== undefined)
      for (const term of terms) use += term.table[term.earlierClasses[earlier] * term.width + term.classes[position]];
    return use;
  }
}

class TotalReader {
  private readonly scopes: Scopes;
  private readonly direct: DirectEvaluator;

  constructor(
    private readonly problem: Problem,
    private readonly sequences: Sequences,
  ) {
    this.scopes = new Scopes(problem);
    this.direct = new DirectEvaluator(problem, KINDS);
  }

  read(node: number, cell: number): { sequence: number; total: Total } | undefined {
    const { problem } = this;
    const { placeOf, sequenceAt, first } = this.sequences;
    const [sum] = inputsOf(problem, node);
    if (
      kindOf(problem, node) !== 'within' ||
      kindOf(problem, sum) !== 'linear' ||
      problem.upper[sum] - problem.lower[sum] > FARTHEST
    )
      return undefined;
    const sequence = sequenceAt[placeOf[this.scopes.variables(inputsOf(problem, sum)[0], LARGEST_TERM)?.[0] ?? -1]];
    if (sequence === undefined) return undefined;
    const length = first[sequence + 1] - first[sequence];
    const total = new Total(problem, cell, dataOf(problem, node)[0], dataOf(problem, node)[1], length);
    for (let edge = problem.firstEdge[sum]; edge < problem.firstEdge[sum + 1]; edge++) {
      const input = problem.inputs[edge];
      if (input >= problem.variableCount) {
        if (!this.readPairTerm(total, sequence, input, problem.coefficients[edge])) return undefined;
        continue;
      }
      if (sequenceAt[placeOf[input]] !== sequence) return undefined;
      const offset = placeOf[input] - first[sequence];
      if (total.lastEdge[offset] === 0) total.firstEdge[offset] = edge;
      total.lastEdge[offset] = edge + 1;
      const weight = Math.abs(problem.coefficients[edge]) > 1 ? 1 : 1 / problem.domains[input].size;
      total.density += weight / length;
    }
    return { sequence, total };
  }

  private readPairTerm(total: Total, sequence: number, node: number, coefficient: number): boolean {
    const { problem, direct } = this;
    const { placeOf, sequenceAt, first, variables } = this.sequences;
    const cone = this.scopes.cone(node, LARGEST_TERM);
    const places =
      cone &&
      this.scopes
        .variablesIn(cone)
        .map((variable) => placeOf[variable])
        .sort();
    if (cone === undefined || places === undefined || places.length !== 2 || places[1] !== places[0] + 1) return false;
    if (
      sequenceAt[places[0]] !== sequence ||
      sequenceAt[places[1]] !== sequence ||
      cone.some((part) => kindOf(problem, part) === 'call')
    )
      return false;
    const [earlier, later] = [variables[places[0]], variables[places[1]]];
    const [earlierClasses, classes] = [classify(problem, cone, earlier), classify(problem, cone, later)];
    const [height, width] = [Math.max(...earlierClasses) + 1, Math.max(...classes) + 1];
    if (height * width > MOST_PAIR_CLASSES) return false;
    const table = Array.from({ length: height * width }, (_, tuple) => {
      direct.values[earlier] = valueAt(problem.domains[earlier], earlierClasses.indexOf(Math.floor(tuple / width)));
      direct.values[later] = valueAt(problem.domains[later], classes.indexOf(tuple % width));
      return coefficient * direct.updateAll(cone);
    });
    (total.pairTerms[places[1] - first[sequence]] ??= []).push({ earlierClasses, classes, width, table });
    total.density += 4 / total.pairTerms.length;
    return true;
  }
}

/** By sequence, the densest first. */
export function* findTotals(problem: Problem, sequences: Sequences, { layout }: Evaluator): Steps<Total[][]> {
  const totals = Array.from({ length: sequences.count }, (): Total[] => []);
  const reader = new TotalReader(problem, sequences);
  const pace = new Pace();
  for (const cell of layout.hardCells) {
    const found = reader.read(problem.constraints[layout.constraintOf[cell]], cell);
    if (found !== undefined) totals[found.sequence].push(found.total);
    if (pace.due(found === undefined ? 32 : 16 * found.total.firstEdge.length)) yield;
  }
  return totals.map((list) => list.sort((first, second) => second.density - first.density));
}
