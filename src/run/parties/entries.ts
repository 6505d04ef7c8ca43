// Matches one party's variables, by name, with those that all the parties decide.
import { refuse } from '../../expressions/arguments.js';
import { EnumVar } from '../../expressions/enums.js';
import { describe } from '../../expressions/errors.js';
import { INTERVAL_PARTS, IntervalVar } from '../../expressions/intervals.js';
import { isDecision } from '../../expressions/node.js';
import type { Statement } from '../../expressions/rules.js';
import { BoolVar, type Variable } from '../../expressions/variables.js';
import type { Agenda, Entry } from './protocol.js';

function shapeOf(variable: Variable): unknown {
  if (variable instanceof EnumVar) return { values: variable.choices.stored };
  if (variable instanceof BoolVar) return 'boolean';
  const parts = variable.parts.map((part) => {
    const listed = isDecision(part) ? part.data.domain.values : undefined;
    return listed === undefined ? { from: part.lower, to: part.upper } : [...listed];
  });
  return variable instanceof IntervalVar ? { parts, latestEnd: variable.latestEnd } : parts[0];
}

export function entryOf(variable: Variable): Entry {
  const { name, parts } = variable;
  try {
    return { name, shape: JSON.stringify(shapeOf(variable)), width: parts.filter(isDecision).length };
  } catch {
    return refuse(`Variable ${describe(name)}`, 'has values that JSON cannot carry to other parties. Give it a key.');
  }
}

/** `places` has each of the statement's decisions' place in an ant's values, and `owners` each place's party. */
export function locate(statement: Statement, { entries }: Agenda): { places: number[]; owners: number[] } {
  const owners: number[] = [];
  const decided = new Map<string, { shape: string; first: number }>();
  entries.forEach((list, seat) => {
    for (const { name, shape, width } of list) {
      decided.set(name, { shape, first: owners.length });
      for (let part = 0; part < Math.min(width, INTERVAL_PARTS); part++) owners.push(seat);
    }
  });
  const places = statement.variables.flatMap((variable) => {
    const { name, shape, width } = entryOf(variable);
    const what = `Variable ${describe(name)}`;
    const entry = decided.get(name) ?? refuse(what, 'is decided by no party. List it in the "decides" of one.');
    if (entry.shape !== shape)
      refuse(what, 'has other values at the party that decides it. Declare it alike in both, in the same order.');
    return Array.from({ length: width }, (_, part) => entry.first + part);
  });
  return { places, owners };
}
