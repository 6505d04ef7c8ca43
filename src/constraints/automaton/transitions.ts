// Turns a user's automaton into a table of transitions, by following it along its scope.
import { byDistance, type Kind } from '../../engines/kind.js';
import { rangeOfValues } from '../../expressions/arithmetic.js';
import { FunctionFault } from '../../expressions/function-fault.js';
import type { Node } from '../../expressions/node.js';
import { CALL_WORK, Pace, type Steps } from '../../expressions/steps.js';
import { TRUTH, type ProblemBuilder } from '../../problem/builder.js';

import { isAccepted, nextState, type Machine, type State } from './definition.js';

export const REJECT = -1;

/** An automaton node's data. The start is state 0. */
export interface Transitions {
  readonly stateCount: number;
  readonly symbolCount: number;
  /** By state: 1 if it may be the last. */
  readonly accepting: Float64Array;
  /** At `state * symbolCount + symbol`: the next state, or `REJECT`. */
  readonly next: Float64Array;
}

export function transitionsOf(data: Float64Array): Transitions {
  const [stateCount, symbolCount] = data;
  return { stateCount, symbolCount, accepting: data.subarray(2, 2 + stateCount), next: data.subarray(2 + stateCount) };
}

const MOST_TRANSITIONS = 2 ** 20;
const MOST_VISITS = 2 ** 25;
const WIDEST_RANGE = 256;

/** Numbers things in the order that they are first seen. */
class Numbering<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<Item, number>();

  numberOf(item: Item): number {
    if (!this.numbers.has(item)) this.numbers.set(item, this.items.push(item) - 1);
    return this.numbers.get(item) as number;
  }
}

interface Alphabet {
  /** The user's value for each symbol. */
  readonly values: unknown[];
  /** For each cell, a node that gives its symbol, and the symbols that it can give. */
  readonly cells: { node: number; symbols: number[] }[];
}

function* readAlphabet(
  builder: ProblemBuilder,
  inputs: readonly number[],
  { scope }: Machine,
): Steps<Alphabet | undefined> {
  if (inputs.length !== scope.length) return undefined;
  const alphabet = new Numbering<unknown>();
  const cells: Alphabet['cells'] = [];
  const pace = new Pace();
  for (const [index, input] of inputs.entries()) {
    const symbols = new Set<number>();
    const symbolOf = (value: number): number => {
      const symbol = alphabet.numberOf(scope[index].decode([value], 0));
      symbols.add(symbol);
      return symbol;
    };
    const view = builder.viewOf(input);
    const { lower, upper } = builder.rangeOf(input);
    if (view === undefined && upper - lower >= WIDEST_RANGE) return undefined;
    const node = view === undefined ? addRecoding(builder, input, symbolOf) : builder.mapView(view, symbolOf);
    cells.push({ node, symbols: [...symbols] });
    if (pace.due(32 * symbols.size)) yield;
  }
  return { values: alphabet.items, cells };
}

function addRecoding(builder: ProblemBuilder, input: number, recode: (value: number) => number): number {
  const { lower, upper } = builder.rangeOf(input);
  const codes = Array.from({ length: upper - lower + 1 }, (_, offset) => recode(lower + offset));
  return lower === upper ? builder.constant(codes[0]) : builder.add('tabulated', [input], codes, rangeOfValues(codes));
}

/** Asks the user's functions only about what can happen. Gives nothing if the table would be too large. */
function* explore(stated: Node<Machine>, { values, cells }: Alphabet): Steps<Float64Array | undefined> {
  const states = new Numbering<State>();
  const known = new Map<number, number>();
  const pace = new Pace();
  let layer = new Set([states.numberOf(stated.data.start)]);
  let visits = 0;
  for (const { symbols } of cells) {
    const following = new Set<number>();
    for (const state of layer) {
      for (const symbol of symbols) {
        let target = known.get(state * values.length + symbol);
        if (target === undefined) {
          const reached = nextState(stated, states.items[state], values[symbol]);
          target = reached === undefined ? REJECT : states.numberOf(reached);
          known.set(state * values.length + symbol, target);
          if (pace.due(CALL_WORK)) yield;
        }
        if (target !== REJECT) following.add(target);
      }
      visits += symbols.length;
      if (states.items.length * values.length > MOST_TRANSITIONS || visits > MOST_VISITS) return undefined;
      if (pace.due(4 * symbols.length)) yield;
    }
    layer = following;
  }
  const data = new Float64Array(2 + states.items.length * (1 + values.length));
  data.set([states.items.length, values.length]);
  const { accepting, next } = transitionsOf(data);
  next.fill(REJECT);
  for (const [transition, target] of known) {
    next[transition] = target;
    if (pace.due()) yield;
  }
  for (const state of layer) {
    accepting[state] = +isAccepted(stated, states.items[state]);
    if (pace.due(CALL_WORK)) yield;
  }
  return data;
}

/** Its inputs are symbols. Data: see `transitionsOf`. Its distance counts the symbols that had to be skipped. */
export const automatonKind: Kind = {
  name: 'automaton',
  *lower(builder, inputs, stated: Node<Machine>) {
    const alphabet = yield* readAlphabet(builder, inputs, stated.data);
    try {
      const data = alphabet && (yield* explore(stated, alphabet));
      if (alphabet && data)
        return builder.add(
          'automaton',
          alphabet.cells.map(({ node }) => node),
          data,
        );
    } catch (fault) {
      // Unless the cells are independent, the values that it failed on may never come together.
      const variables = new Set(inputs.map((input) => builder.viewOf(input)?.variable ?? -1));
      if (!(fault instanceof FunctionFault) || (variables.size === inputs.length && !variables.has(-1))) throw fault;
    }
    return builder.callMeaning(inputs, stated, TRUTH);
  },
  ...byDistance((symbols, data) => {
    const next = 2 + data[0];
    let state = 0;
    let skipped = 0;
    for (let index = 0; index < symbols.length; index++) {
      const target = data[next + state * data[1] + symbols[index]];
      if (target === REJECT) skipped++;
      else state = target;
    }
    return skipped + 1 - data[2 + state];
  }),
};
