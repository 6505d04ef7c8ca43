// Gives a sequence values that its grammar accepts, by depth-first search.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import type { Random } from '../../../engines/random.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { SMALL_DOMAIN } from '../../../problem/problem.js';
import type { Menu } from '../moves/menu.js';
import type { Sequences } from './find.js';
import { advance, type Grammar } from './grammar.js';

/** Rewrites the sequence's part of `values`, keeping each value where it can. Returns false if none is accepted. */
export function* spell(
  grammar: Grammar,
  sequences: Sequences,
  sequence: number,
  menu: Menu,
  random: Random,
  values: Float64Array,
): Steps<boolean> {
  const from = sequences.first[sequence];
  const variables = sequences.variables.subarray(from, sequences.first[sequence + 1]);
  const firstTry = variables.map((variable) => menu.optionWith(variable, values[variable], random));
  const tried = new Int32Array(variables.length + 1);
  const states = new Int32Array(variables.length + 1).fill(grammar.firstStates[from]);
  const positions = new Int32Array(variables.length);
  const deadEnds = new Set<number>();
  const pace = new Pace();
  for (let offset = 0; offset < variables.length;) {
    if (pace.due(8)) yield;
    const count = menu.optionCount(variables[offset]);
    if (tried[offset] === count) {
      if (offset === 0) return false;
      deadEnds.add(states[offset] * SMALL_DOMAIN + positions[--offset]);
      continue;
    }
    positions[offset] = menu.option(variables[offset], (firstTry[offset] + tried[offset]++) % count);
    const state = advance(
      grammar,
      from + offset,
      states[offset],
      offset > 0 ? positions[offset - 1] : 0,
      positions[offset],
    );
    if (state === REJECT || deadEnds.has(state * SMALL_DOMAIN + positions[offset])) continue;
    states[++offset] = state;
    tried[offset] = 0;
  }
  variables.forEach((variable, offset) => (values[variable] = menu.valueAt(variable, positions[offset])));
  return true;
}
