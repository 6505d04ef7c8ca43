// Lines parallel sequences up: places that one sum reads, one from each sequence, form a column.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import type { Sequences } from './find.js';

export interface Columns {
  /** By place. */
  readonly columnAt: Int32Array;
  readonly count: number;
  /** At `sequence * count + column`: the place, or -1. */
  readonly places: Int32Array;
}

/** A table with more gaps than this for each place means that the sequences are not parallel. */
const MOST_CELLS_PER_PLACE = 3;

function tabulate({ count: sequenceCount, sequenceAt }: Sequences, keys: Int32Array): Columns | undefined {
  const numbers = new Map<number, number>();
  const columnAt = keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
  if (sequenceCount * numbers.size > MOST_CELLS_PER_PLACE * keys.length) return undefined;
  const places = new Int32Array(sequenceCount * numbers.size).fill(-1);
  for (const [place, column] of columnAt.entries()) {
    if (places[sequenceAt[place] * numbers.size + column] >= 0) return undefined;
    places[sequenceAt[place] * numbers.size + column] = place;
  }
  return { columnAt, count: numbers.size, places };
}

function* joinBySums(problem: Problem, { placeOf, sequenceAt, count }: Sequences): Steps<Int32Array> {
  const leaders = sequenceAt.map((_, place) => place);
  const leaderOf = (place: number): number => {
    let leader = place;
    while (leaders[leader] !== leader) leader = leaders[leader] = leaders[leaders[leader]];
    return leader;
  };
  const seenIn = new Int32Array(count);
  const pace = new Pace();
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    if (pace.due()) yield;
    if (kindOf(problem, node) !== 'linear') continue;
    const inputs = inputsOf(problem, node);
    const isColumn = inputs.every((input, index) => {
      const sequence = input < problem.variableCount && placeOf[input] >= 0 ? sequenceAt[placeOf[input]] : -1;
      const isFirst = sequence >= 0 && (seenIn[sequence] !== node || input === inputs[index - 1]);
      if (isFirst) seenIn[sequence] = node;
      return isFirst;
    });
    if (isColumn) for (const input of inputs) leaders[leaderOf(placeOf[input])] = leaderOf(placeOf[inputs[0]]);
    if (isColumn && pace.due(4 * inputs.length)) yield;
  }
  return leaders.map((_, place) => leaderOf(place));
}

/** Sequences that a rule lists at equal length line up as listed. Others may have gaps, or run backwards. */
export function* findColumns(problem: Problem, sequences: Sequences): Steps<Columns | undefined> {
  const { count, first, sequenceAt, isListed } = sequences;
  if (count < 2) return undefined;
  const byOffset = (): Columns | undefined =>
    tabulate(
      sequences,
      sequenceAt.map((sequence, place) => place - first[sequence]),
    );
  if (isListed && count * first[1] === sequenceAt.length) return byOffset();
  const keys = yield* joinBySums(problem, sequences);

  const sizes = new Int32Array(keys.length);
  for (const key of keys) sizes[key]++;
  const isMostlyTied = keys.filter((key) => sizes[key] > 1).length > keys.length / 2;
  return (isMostlyTied ? tabulate(sequences, keys) : undefined) ?? byOffset();
}
