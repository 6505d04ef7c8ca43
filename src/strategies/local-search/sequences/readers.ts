// Restates a hard rule on a stretch of a sequence as a reader: an automaton that takes one place at a time.
import { REJECT, transitionsOf } from '../../../constraints/automaton/transitions.js';
import type { DirectEvaluator } from '../../../engines/direct.js';
import { nextTuple, valueAt } from '../../../expressions/domain.js';
import { CALL_WORK, Pace, type Steps } from '../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, valuesOf, type Problem } from '../../../problem/problem.js';
import { viewedVariable, type Sequences } from './find.js';

export interface Reader {
  /** The first and last place that it reads. It starts in state 0. */
  readonly from: number;
  readonly to: number;
  /** For each of those places: what it makes of each position there. */
  readonly symbols: readonly ArrayLike<number>[];
  /** The next state or `REJECT`; at the last place, whether the whole is accepted decides. */
  step(state: number, place: number, symbol: number): number;
}

/** Reads the input with this index. */
type Step = (state: number, index: number, symbol: number) => number;

const MOST_WINDOW_TUPLES = 1024;

/** A state is the length of the current run; without a longest run, lengths from the shortest on are alike. */
function runStep(data: Float64Array, last: number): Step {
  const [least, most, openEnds] = data;
  const ceiling = most > last ? least : Infinity;
  return (run, index, symbol) => {
    const isExempt = openEnds === 1 && run === index;
    if (symbol === 0) return run === 0 || run >= least || isExempt ? 0 : REJECT;
    if (run >= most || (index === last && run + 1 < least && openEnds === 0)) return REJECT;
    return Math.min(run + 1, ceiling);
  };
}

function automatonStep(data: Float64Array, last: number): Step {
  const { symbolCount, accepting, next } = transitionsOf(data);
  return (state, index, symbol) => {
    const target = next[state * symbolCount + symbol];
    return index === last && target !== REJECT && accepting[target] === 0 ? REJECT : target;
  };
}

/** For `runLength` and `automaton` over consecutive places, with any constants between them. */
export function sequenceReader(problem: Problem, { placeOf, sequenceAt }: Sequences, node: number): Reader | undefined {
  const kind = kindOf(problem, node);
  if (kind !== 'runLength' && kind !== 'automaton') return undefined;
  const inputs = inputsOf(problem, node);
  const indices = [...inputs.keys()].filter((index) => kindOf(problem, inputs[index]) !== 'constant');
  const places = indices.map((index) => placeOf[viewedVariable(problem, inputs[index])] ?? -1);
  const [from, to] = [places[0], places[0] + places.length - 1];
  if (!(from >= 0) || places.some((place, index) => place !== from + index) || sequenceAt[from] !== sequenceAt[to])
    return undefined;
  const read = (kind === 'runLength' ? runStep : automatonStep)(dataOf(problem, node), inputs.length - 1);
  const step: Reader['step'] = (state, place, symbol) => {
    const own = indices[place - from];
    const end = indices[place - from + 1] ?? inputs.length;
    let reached = state;
    for (let index = place === from ? 0 : own; index < end && reached !== REJECT; index++)
      reached = read(reached, index, index === own ? symbol : problem.lower[inputs[index]]);
    return reached;
  };
  return { from, to, symbols: indices.map((index) => valuesOf(problem, inputs[index])), step };
}

/** Numbers the positions of a variable so that those which a cone of nodes cannot tell apart are equal. */
export function classify(problem: Problem, cone: Int32Array, variable: number): number[] {
  const { size } = problem.domains[variable];
  const traits = new Array<string>(size).fill('');
  for (const node of cone) {
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++) {
      if (problem.inputs[edge] !== variable) continue;
      if (problem.positions[edge] !== WHOLE_VALUE)
        traits[problem.positions[edge]] += `${node}:${problem.coefficients[edge]} `;
      else if (kindOf(problem, node) === 'lookup')
        dataOf(problem, node).forEach((value, position) => (traits[position] += `${value} `));
      else return [...traits.keys()];
    }
  }
  const classes = [...new Set(traits)];
  return traits.map((trait) => classes.indexOf(trait));
}

/** A rule's nodes, and the first and last of the nearby places that it reads. */
export interface Window {
  readonly cone: Int32Array;
  readonly from: number;
  readonly to: number;
}

/** A reader apart from where it stands. Its state is what it has read so far. */
interface Shape {
  readonly symbols: number[][];
  readonly sizes: number[];
  /** By place, then by the state and symbol there. */
  readonly next: number[][];
}

/** Makes a reader of any rule on a few nearby places. A rule that slides along its sequence is worked out once. */
export class WindowReaders {
  private readonly shapes = new Map<string, Shape | undefined>();

  constructor(
    private readonly problem: Problem,
    private readonly sequences: Sequences,
    private readonly direct: DirectEvaluator,
  ) {}

  /** The rule holds if its cone's value is `wanted`. */
  *create(window: Window, wanted: number): Steps<Reader | undefined> {
    const key = `${wanted} ${this.describe(window)}`;
    if (!this.shapes.has(key)) this.shapes.set(key, yield* this.shapeOf(window, wanted));
    const shape = this.shapes.get(key);
    if (shape === undefined) return undefined;
    const { from, to } = window;
    const { symbols, sizes, next } = shape;
    return {
      from,
      to,
      symbols,
      step: (state, place, symbol) => next[place - from][state * sizes[place - from] + symbol],
    };
  }

  /** All that decides a rule's shape. */
  private describe({ cone, from, to }: Window): string {
    const { problem, sequences } = this;
    const { firstEdge, inputs, variableCount } = problem;
    let text = '';
    for (let place = from; place <= to; place++) {
      const { lower, size, values } = problem.domains[sequences.variables[place]];
      text += `${lower} ${size} ${values?.join()};`;
    }
    for (const node of cone) {
      if (node < variableCount) continue;
      text += `|${problem.kinds[node]} ${problem.tableOf[node]} ${problem.lower[node]} ${problem.upper[node]}`;
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        const input =
          inputs[edge] < variableCount ? ~(sequences.placeOf[inputs[edge]] - from) : cone.indexOf(inputs[edge]);
        text += `,${input} ${problem.coefficients[edge]} ${problem.positions[edge]}`;
      }
    }
    return text;
  }

  private *shapeOf({ cone, from, to }: Window, wanted: number): Steps<Shape | undefined> {
    const { problem, direct } = this;
    const variables = [...this.sequences.variables.subarray(from, to + 1)];
    const symbols = variables.map((variable) => classify(problem, cone, variable));
    const sizes = symbols.map((classes) => Math.max(...classes) + 1);
    const tuplesFrom = (first: number): number => sizes.slice(first).reduce((tuples, size) => tuples * size, 1);
    if (tuplesFrom(0) > MOST_WINDOW_TUPLES) return undefined;
    const holds = new Uint8Array(tuplesFrom(0));
    const classes = sizes.map(() => 0);
    const pace = new Pace();
    for (let tuple = 0; tuple < holds.length; tuple++, nextTuple(classes, sizes)) {
      variables.forEach(
        (variable, index) =>
          (direct.values[variable] = valueAt(problem.domains[variable], symbols[index].indexOf(classes[index]))),
      );
      holds[tuple] = +(direct.updateAll(cone) === wanted);
      if (pace.due(16 * cone.length + (problem.functions.length > 0 ? CALL_WORK : 0))) yield;
    }
    // Prefixes that leave the same tuples open are one state, which keeps a product of many readers small.
    const next = sizes.map((_, index) => {
      const width = tuplesFrom(index + 1);
      const futures = Array.from({ length: holds.length / width }, (_, prefix) =>
        holds.subarray(prefix * width, (prefix + 1) * width).join(''),
      );
      return futures.map((future) => (future.includes('1') ? futures.indexOf(future) : REJECT));
    });
    return { symbols, sizes, next };
  }
}
