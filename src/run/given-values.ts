// Reads stored values, as in `initial`, `fixed` and `evaluate()`, into assignments. NaN stands for no value.
import { refuse } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import { isDecision } from '../expressions/node.js';
import type { Statement } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';
import { describeDomain, fromStored, type Values } from '../expressions/stored-values.js';
import type { Variable } from '../expressions/variables.js';

function write(assignment: Float64Array, variable: Variable, stored: unknown): boolean {
  const numbers = fromStored(variable, stored);
  if (numbers === undefined) return false;
  variable.parts.forEach((part, index) => isDecision(part) && (assignment[part.data.index] = numbers[index] + 0));
  return true;
}

function writeOrRefuse(assignment: Float64Array, variable: Variable, stored: unknown, source: string): void {
  if (write(assignment, variable, stored)) return;
  const given = stored === undefined ? 'no value' : `the value ${describe(stored)}`;
  refuse(source, `gives "${variable.name}" ${given}. It must be ${describeDomain(variable)}.`);
}

const blank = (statement: Statement): Float64Array => new Float64Array(statement.decisions.length).fill(NaN);
const ownValue = (values: Values, name: string): unknown => (Object.hasOwn(values, name) ? values[name] : undefined);

export function readPins(statement: Statement, fixed: Values = {}): Float64Array {
  const pins = blank(statement);
  for (const name of Object.keys(fixed)) {
    const variable = statement.find(name);
    if (variable === undefined)
      refuse(
        'The option "fixed"',
        `names ${describe(name)}, which is no variable of this model. Check the name, or leave it out.`,
      );
    writeOrRefuse(pins, variable, fixed[name], 'The option "fixed"');
  }
  return pins;
}

/** Skips whatever is unknown or no longer possible. Pins prevail. */
export function* readHints(statement: Statement, initial: Values | undefined, pins: Float64Array): Steps<Float64Array> {
  if (initial === undefined) return pins;
  const hints = blank(statement);
  const pace = new Pace();
  for (const variable of statement.variables) {
    write(hints, variable, ownValue(initial, variable.name));
    if (pace.due(64)) yield;
  }
  return hints.map((hint, index) => (Number.isNaN(pins[index]) ? hint : pins[index]));
}

/** Names that the model lacks are skipped. */
export function readComplete(statement: Statement, values: Values): Float64Array {
  const assignment = blank(statement);
  for (const variable of statement.variables)
    writeOrRefuse(assignment, variable, ownValue(values, variable.name), 'The argument of evaluate()');
  return assignment;
}
