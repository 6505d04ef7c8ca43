// Guesses the form of a user's cost function from its results: a sum over its arguments, or over how often each value
// occurs. A guess that passes every probe may still be wrong, so it only steers the search.
import type { Random } from '../../../engines/random.js';
import { valueAt } from '../../../expressions/domain.js';
import { CALL_WORK, Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, isFixed, labelOf, SMALL_DOMAIN, type Problem } from '../../../problem/problem.js';

const PROBES = 24;
/** Learning takes a call for each value of each argument. */
const MOST_SLOTS = 4096;
const LARGEST_RESULT = 2 ** 32;

export interface Portrait {
  readonly variables: readonly number[];
  readonly constant: number;
  /** By variable and position: what it adds. */
  readonly tables: readonly (readonly number[])[];
  /** By label, and by how many variables have it: what they add. */
  readonly curves: ReadonlyMap<number, readonly number[]>;
}

/** By position. */
export function labelsOf(problem: Problem, variable: number): number[] {
  const domain = problem.domains[variable];
  return Array.from({ length: domain.size }, (_, position) => labelOf(problem, variable, valueAt(domain, position)));
}

/** Gives nothing if the function has neither form, or its arguments are not distinct small variables. */
export function* portray(problem: Problem, node: number, random: Random, pace: Pace): Steps<Portrait | undefined> {
  const variables = [...inputsOf(problem, node)].filter((input) => !isFixed(problem, input));
  const sizes = variables.map((variable) => problem.domains[variable]?.size ?? Infinity);
  const isSmall =
    sizes.every((size) => size <= SMALL_DOMAIN) && sizes.reduce((all, size) => all + size, 0) <= MOST_SLOTS;
  if (!isSmall || variables.length < 2 || new Set(variables).size < variables.length) return undefined;
  const sitter = new Sitter(problem, node, variables, pace);
  for (const guess of [sitter.byCounts(), sitter.byArguments()]) {
    const portrait = yield* guess;
    if (portrait !== undefined && (yield* sitter.resembles(portrait, random))) return portrait;
  }
  return undefined;
}

class Sitter {
  /** By variable and position. */
  private readonly labels: number[][];
  private readonly inputs: Float64Array;
  /** By variable: its index among the inputs. */
  private readonly places: number[];

  constructor(
    private readonly problem: Problem,
    private readonly node: number,
    private readonly variables: readonly number[],
    private readonly pace: Pace,
  ) {
    const nodes = inputsOf(problem, node);
    this.labels = variables.map((variable) => labelsOf(problem, variable));
    this.inputs = Float64Array.from(nodes, (input) => problem.lower[input]);
    this.places = [...nodes.keys()].filter((index) => !isFixed(problem, nodes[index]));
  }

  *byArguments(): Steps<Portrait> {
    const positions = this.variables.map(() => 0);
    const constant = yield* this.call(positions);
    const tables: number[][] = [];
    for (const [index, { length }] of this.labels.entries()) {
      const table = [0];
      for (positions[index] = 1; positions[index] < length; positions[index]++)
        table.push((yield* this.call(positions)) - constant);
      positions[index] = 0;
      tables.push(table);
    }
    return { variables: this.variables, constant, tables, curves: new Map() };
  }

  /** It needs a ground: a value that all can take, and whose own count costs nothing. */
  *byCounts(): Steps<Portrait | undefined> {
    const { labels } = this;
    const ground = labels[0].find((label) => labels.every((own) => own.includes(label)));
    if (ground === undefined) return undefined;
    const grounded = labels.map((own) => own.indexOf(ground));
    const constant = yield* this.call(grounded);
    const curves = new Map<number, number[]>();
    for (const label of new Set(labels.flat())) {
      const positions = [...grounded];
      const curve = [0];
      for (let index = 0; label !== ground && index < labels.length; index++) {
        if (!labels[index].includes(label)) continue;
        positions[index] = labels[index].indexOf(label);
        curve.push((yield* this.call(positions)) - constant);
      }
      if (curve.some((cost) => cost !== 0)) curves.set(label, curve);
    }
    return { variables: this.variables, constant, tables: [], curves };
  }

  /** Each probe leans to one label by its own chance, so that large counts are tried too. */
  *resembles({ constant, tables, curves }: Portrait, random: Random): Steps<boolean> {
    const { labels } = this;
    const isModest = (numbers: readonly number[]): boolean =>
      numbers.every((number) => Math.abs(number) <= LARGEST_RESULT);
    if (![[constant], ...tables, ...curves.values()].every(isModest)) return false;
    for (let probe = 0; probe < PROBES; probe++) {
      const [favourite, leaning] = [labels[0][random.below(labels[0].length)], random.next()];
      const positions = labels.map((own) =>
        random.next() < leaning && own.includes(favourite) ? own.indexOf(favourite) : random.below(own.length),
      );
      let guess = tables.reduce((sum, table, index) => sum + table[positions[index]], constant);
      for (const [label, curve] of curves)
        guess += curve[positions.filter((position, index) => labels[index][position] === label).length];
      if (guess !== (yield* this.call(positions))) return false;
    }
    return true;
  }

  private *call(positions: readonly number[]): Steps<number> {
    const { problem, inputs } = this;
    this.variables.forEach(
      (variable, index) => (inputs[this.places[index]] = valueAt(problem.domains[variable], positions[index])),
    );
    if (this.pace.due(CALL_WORK + inputs.length)) yield;
    return problem.functions[dataOf(problem, this.node)[0]](inputs);
  }
}
